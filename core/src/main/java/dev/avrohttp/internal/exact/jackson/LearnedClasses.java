package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.support.ClassPath;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DoubleNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** The classes that one type of body has shown where another was declared. The next plan gives each a branch. */
final class LearnedClasses {

    /** After this many classes, or this many plans, any other class stays in a leaf. */
    private static final int MAX_CLASSES = 512;

    private static final int MAX_PLANS = 64;

    /** So many values are looked at ahead of the walk, for each plan. */
    private static final int MAX_VALUES = 100_000;

    /** Where free-form data has one of JSON's scalars, it will have the others. They are learned together, which saves schemas. */
    private static final List<Class<?>> SCALARS =
            List.of(String.class, Integer.class, Long.class, Double.class, Boolean.class);

    private static final List<Class<?>> NODES =
            List.of(StringNode.class, IntNode.class, LongNode.class, DoubleNode.class, BooleanNode.class);

    private final Map<SiteKey, Set<Class<?>>> bySite = new HashMap<>();
    private volatile int size;
    private volatile int plans;
    private int looksLeft = MAX_VALUES;

    /** It only grows, so it tells whether a plan is out of date. */
    int size() {
        return size;
    }

    /** Learns a value's class, and those of what it holds. Returns whether the next plan will have that class at this site. */
    boolean add(SiteKey site, Object value) {
        boolean learned = addClass(site, value.getClass());
        if (learned) {
            addContents(site, List.of(value));
        }
        return learned;
    }

    boolean addClass(SiteKey site, Class<?> type) {
        if (size >= MAX_CLASSES || plans >= MAX_PLANS) {
            return false;
        }
        Class<?> first = SCALARS.contains(type) ? SCALARS.get(0) : NODES.contains(type) ? NODES.get(0) : type;
        synchronized (this) {
            size += bySite.computeIfAbsent(site, key -> new HashSet<>()).add(first) ? 1 : 0;
        }
        return true;
    }

    /** The JDK's containers and Jackson's nodes show what they hold with no call to a getter, so that need not wait for a later body. */
    void addContents(SiteKey site, List<?> holders) {
        if (site.isDeep()) {
            return;
        }
        Map<Object, List<Object>> byStep = new HashMap<>();
        for (Object holder : holders) {
            try {
                look(holder, byStep);
            } catch (RuntimeException unreadable) {
                // The walk meets the same failure, and reports it as Jackson does.
            }
        }
        byStep.forEach((step, values) -> {
            SiteKey inner = site.inside(step);
            values.stream()
                    .map(Object::getClass)
                    .distinct()
                    .filter(type -> ClassPath.isLasting(type, Object.class))
                    .forEach(type -> addClass(inner, type));
            addContents(inner, values);
        });
    }

    private void look(Object holder, Map<Object, List<Object>> byStep) {
        Class<?> type = holder.getClass();
        if (type.getClassLoader() != null && type != ObjectNode.class && type != ArrayNode.class) {
            return;
        }
        if (holder instanceof Map<?, ?> map) {
            take(map.values(), SiteKey.VALUES, byStep);
        } else if (holder instanceof Collection<?> items) {
            take(items, SiteKey.ITEMS, byStep);
        } else if (holder instanceof Optional<?> optional) {
            take(optional.stream().toList(), Optional.class, byStep);
        } else if (holder instanceof JsonNode node) {
            take(node.values(), node.isObject() ? SiteKey.VALUES : SiteKey.ITEMS, byStep);
        }
    }

    /** One long collection does not use up all looks. Threads may race for them, which only moves the bound a little. */
    private void take(Collection<?> values, Object step, Map<Object, List<Object>> byStep) {
        Iterator<?> each = values.iterator();
        for (int left = MAX_VALUES / 100; left > 0 && looksLeft > 0 && each.hasNext(); left--, looksLeft--) {
            Object value = each.next();
            if (value != null) {
                byStep.computeIfAbsent(step, key -> new ArrayList<>()).add(value);
            }
        }
    }

    /** Is called for each plan. The order of each list does not depend on that of the bodies, so instances come to one schema. */
    synchronized Map<SiteKey, List<Class<?>>> snapshot() {
        plans++;
        looksLeft = MAX_VALUES;
        return bySite.entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, entry -> withScalars(entry.getValue())));
    }

    private static List<Class<?>> withScalars(Set<Class<?>> classes) {
        Stream<Class<?>> scalars = classes.stream()
                .flatMap(type -> (JsonNode.class.isAssignableFrom(type) ? NODES : SCALARS).stream())
                .sorted(Comparator.comparing(Class::getName));
        return Stream.concat(classes.stream().sorted(Comparator.comparing(Class::getName)), scalars)
                .distinct()
                .toList();
    }
}
