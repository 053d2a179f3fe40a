package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ser.BeanPropertyWriter;

/**
 * The beans of one plan. A bean that has come out as it would in any plan is shared with the mapper's other plans, so a class that many types
 * of body hold is planned and compiled once.
 */
final class BeanPlans {
    /** These keep a schema well within the default limits. What lies beyond them goes in a leaf. */
    private static final int MAX_PARTS = 4000;

    private static final int MAX_NESTING = 24;

    /** The memory that the writer of one property takes, with its share of compiled code. */
    private static final int PROPERTY_FOOTPRINT = 2000;

    private final BoundedCache<Key, Bean> shared;

    /** The classes in whose properties this type of body has learned something, which other types must not list. */
    private final Set<Class<?>> particular;

    private final Map<Key, Bean> beans = new HashMap<>();
    private final List<Bean> made = new ArrayList<>();
    private final Set<Shape.Symbols> enums = new HashSet<>();
    private final Deque<Bean> open = new ArrayDeque<>();
    private int parts;

    record Key(Class<?> type, List<String> typeId, List<BeanPropertyWriter> properties) {}

    /** One class's shape and writer. It does not change once its plan is finished. */
    static final class Bean {
        final Key key;
        final Shape.Members shape = new Shape.Members();

        /** One for each member of the shape. */
        final List<ValueWriter> writers;

        MethodHandle properties;

        private final List<Bean> held = new ArrayList<>();
        private final int parts;

        /** Whether one of its parts is a leaf only because its plan had no more room. */
        private boolean cut;

        private Bean(Key key) {
            List<ValueWriter> planned = new ArrayList<>();
            this.key = key;
            this.writers = planned;
            this.properties = JitUnit.writing(new JitUnit(() -> JitUnit.sequence(planned)));
            this.parts = key.properties().size() + 1;
        }

        long weight() {
            return (long) PROPERTY_FOOTPRINT * parts;
        }
    }

    BeanPlans(BoundedCache<Key, Bean> shared, Set<SiteKey> learnedAt) {
        this.shared = shared;
        this.particular = learnedAt.stream().map(SiteKey::owner).collect(Collectors.toSet());
    }

    /** Returns the bean that this plan has for a key. Until the plan is finished, it may take one over from another plan. */
    @Nullable
    Bean find(Key key, boolean mayAdopt) {
        Bean bean = beans.get(key);
        Bean other = bean == null && mayAdopt ? shared.get(key) : null;
        Map<Key, Bean> added = new LinkedHashMap<>();
        if (other != null && collect(other, open.size(), added)) {
            int size = added.values().stream().mapToInt(one -> one.parts).sum();
            if (parts + size <= MAX_PARTS) {
                parts += size;
                beans.putAll(added);
                bean = other;
            }
        }
        if (bean != null && !open.isEmpty()) {
            open.element().held.add(bean);
        }
        return bean;
    }

    /** Collects a bean and all that it holds. Returns false if this plan would have made any of them otherwise. */
    @SuppressWarnings("ReferenceEquality")
    private boolean collect(Bean bean, int nesting, Map<Key, Bean> added) {
        Bean known = beans.getOrDefault(bean.key, added.get(bean.key));
        if (known != null) {
            return known == bean;
        }
        added.put(bean.key, bean);
        return nesting < MAX_NESTING
                && !particular.contains(bean.key.type())
                && bean.held.stream().allMatch(inner -> collect(inner, nesting + 1, added));
    }

    /** Adds a bean whose properties are planned next, until {@link #end}. Returns null if there is no room. */
    @Nullable
    Bean begin(Key key) {
        if (open.size() == MAX_NESTING || parts + key.properties().size() > MAX_PARTS) {
            markCut();
            return null;
        }
        Bean bean = new Bean(key);
        if (!open.isEmpty()) {
            open.element().held.add(bean);
        }
        parts += bean.parts;
        beans.put(key, bean);
        made.add(bean);
        open.push(bean);
        return bean;
    }

    void end() {
        open.pop();
    }

    private void markCut() {
        if (!open.isEmpty()) {
            open.element().cut = true;
        }
    }

    boolean hasRoomFor(Shape.Symbols symbols) {
        int size = symbols.texts().size();
        if (!enums.contains(symbols) && parts + size > MAX_PARTS) {
            markCut();
            return false;
        }
        if (enums.add(symbols)) {
            parts += size;
        }
        return true;
    }

    /** Is called as the plan finishes. */
    void share() {
        Set<Bean> own = new HashSet<>();
        for (int known = -1; known < own.size(); ) {
            known = own.size();
            made.stream()
                    .filter(bean -> bean.cut
                            || particular.contains(bean.key.type())
                            || bean.held.stream().anyMatch(own::contains))
                    .toList()
                    .forEach(own::add);
        }
        for (Bean bean : made) {
            if (!own.contains(bean) && shared.get(bean.key) == null) {
                shared.put(bean.key, bean);
            }
        }
    }

    /** Those that this plan has made, and those that it has taken over. */
    List<Bean> all() {
        return List.copyOf(beans.values());
    }

    /** The memory of the beans that this plan has made, and not taken over. */
    long weight() {
        return made.stream().mapToLong(Bean::weight).sum();
    }
}
