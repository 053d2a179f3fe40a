package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.node.ObjectNode;

/**
 * Writes the entries of a map as Jackson's serializer of that map would. They may be a whole object, or the further properties of a bean.
 *
 * @param takesStrings whether a key that is a string is its own name
 * @param keys gives the serializer for a class of key, if that can be run for the name alone
 * @param omitted equals the values that are left out, or is Jackson's mark for the empty ones
 */
record MapEntries(
        boolean takesStrings,
        Function<Class<?>, Optional<ValueSerializer<Object>>> keys,
        boolean sorts,
        boolean omitsNulls,
        @Nullable Object omitted,
        WriteSite.AnyValue values) {

    private static final int MAX_KEY_CLASSES = 16;

    /** Gives the place's union a map. Returns null if it has no room, or the serializer has a setting that is not known here. */
    static @Nullable MapEntries of(WritePlan plan, WriteSite place, Object serializer) {
        ValueSerializer<Object> keyWriter = JacksonInternals.get(serializer, "_keySerializer");
        boolean dynamic = JacksonInternals.is(keyWriter, "Dynamic");
        if (!(dynamic || TokenGenerator.suits(keyWriter))
                || !JacksonInternals.lacks(serializer, "_inclusionChecker", "_filterId")) {
            return null;
        }
        JavaType declared = JacksonInternals.get(serializer, "_valueType");
        WriteSite inner = place.contents(
                SiteKey.VALUES,
                declared,
                JacksonInternals.find(serializer, "_valueTypeSerializer"),
                JacksonInternals.find(serializer, "_valueSerializer"),
                JacksonInternals.find(serializer, "_property"));
        if (inner == null || place.union.branch(new Shape.Entries(inner.union.choice)) == Union.LEAF) {
            return null;
        }
        Optional<ValueSerializer<Object>> fixed = Optional.of(keyWriter);
        Function<Class<?>, Optional<ValueSerializer<Object>>> keys = dynamic ? byClass(plan) : any -> fixed;
        return new MapEntries(
                JacksonInternals.is(keys.apply(String.class).orElse(null), "StringKeySerializer"),
                keys,
                plan.mapper.isEnabled(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
                        || !JacksonInternals.lacks(serializer, "_sortKeys"),
                !JacksonInternals.lacks(serializer, "_suppressNulls"),
                JacksonInternals.find(serializer, "_suppressableValue"),
                inner.open(declared));
    }

    private static Function<Class<?>, Optional<ValueSerializer<Object>>> byClass(WritePlan plan) {
        Map<Class<?>, Optional<ValueSerializer<Object>>> known = new ConcurrentHashMap<>();
        return type -> {
            boolean fits = known.containsKey(type)
                    || (known.size() < MAX_KEY_CLASSES
                            && type != Object.class
                            && ClassPath.isLasting(type, Object.class));
            return fits
                    ? known.computeIfAbsent(
                            type,
                            key -> Optional.of(plan.context().findKeySerializer(key, null))
                                    .filter(TokenGenerator::suits))
                    : Optional.empty();
        };
    }

    /**
     * Returns the entries of a map or of an object node in Jackson's order, with their names as keys. Returns null if only Jackson knows one of
     * the names.
     */
    @Nullable
    Collection<? extends Map.Entry<?, ?>> named(ExactOutput out, Object owner) {
        Collection<? extends Map.Entry<?, ?>> entries =
                owner instanceof ObjectNode node ? node.properties() : inOrder((Map<?, ?>) owner);
        return entries == null || (takesStrings && isAsItStands(entries)) ? entries : renamed(out, entries);
    }

    private @Nullable List<Map.Entry<?, ?>> renamed(ExactOutput out, Collection<? extends Map.Entry<?, ?>> entries) {
        List<Map.Entry<?, ?>> named = new ArrayList<>();
        for (Map.Entry<?, ?> entry : entries) {
            Object key = entry.getKey();
            ValueSerializer<Object> serializer =
                    key == null ? null : keys.apply(key.getClass()).orElse(null);
            String name =
                    key == null || serializer == null ? null : TokenGenerator.nameOf(key, serializer, out.context());
            if (name == null) {
                return null;
            }
            if (!omitsNulls || entry.getValue() != null) {
                named.add(new AbstractMap.SimpleImmutableEntry<>(name, entry.getValue()));
            }
        }
        return named;
    }

    private @Nullable Collection<? extends Map.Entry<?, ?>> inOrder(Map<?, ?> map) {
        if (!sorts || map instanceof SortedMap) {
            return map.entrySet();
        }
        try {
            return new TreeMap<>(map).entrySet();
        } catch (NullPointerException | ClassCastException noOrder) {
            return null;
        }
    }

    private boolean isAsItStands(Collection<? extends Map.Entry<?, ?>> entries) {
        for (Map.Entry<?, ?> entry : entries) {
            if (!(entry.getKey() instanceof String key && Scalar.STRING.holds(key))
                    || (omitsNulls && entry.getValue() == null)) {
                return false;
            }
        }
        return true;
    }

    /** Writes a whole object. {@code leaf} takes one with a name that only Jackson knows. */
    record Whole(int branch, MapEntries entries, MethodHandle values, ValueWriter leaf) implements ValueWriter {

        @Override
        public void write(ExactOutput out, Object owner) throws Throwable {
            if (owner.getClass() == LinkedHashMap.class && ((Map<?, ?>) owner).isEmpty()) {
                out.writeEmpty(branch);
                return;
            }
            Collection<? extends Map.Entry<?, ?>> named = entries.named(out, owner);
            if (named == null) {
                leaf.write(out, owner);
            } else if (entries.omitted() != null) {
                out.beginEntries(branch, owner);
                entries.writeEach(out, named);
                out.endEntries();
            } else {
                int count = Math.max(0, named.size());
                int written = 0;
                out.beginItems(branch, owner, count);
                for (Map.Entry<?, ?> entry : named) {
                    Object value = entry.getValue();
                    if (value != null || !entries.omitsNulls()) {
                        count = out.announce(count, written++);
                        out.writeKey((String) entry.getKey());
                        values.invokeExact(out, value);
                    }
                }
                out.endItems(count, written, true);
            }
        }
    }

    /** Adds entries to an object whose size is not known beforehand. */
    void writeEach(ExactOutput out, Collection<? extends Map.Entry<?, ?>> named) throws Throwable {
        for (Map.Entry<?, ?> entry : named) {
            Object value = entry.getValue();
            if (value == null ? !omitsNulls : omitted == null || !values.isOmitted(out, value, omitted)) {
                out.beginEntry((String) entry.getKey());
                values.write(out, value);
            }
        }
    }
}
