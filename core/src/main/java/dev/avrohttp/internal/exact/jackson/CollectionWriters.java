package dev.avrohttp.internal.exact.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.jdk.StringSerializer;
import tools.jackson.databind.ser.std.ReferenceTypeSerializer;
import tools.jackson.databind.ser.std.StdContainerSerializer;
import tools.jackson.databind.util.Converter;
import tools.jackson.databind.util.StdConverter;

/** Makes the writers of values that hold others: collections, arrays, maps, and those that Jackson writes as another value. */
final class CollectionWriters {
    private final WritePlan plan;

    CollectionWriters(WritePlan plan) {
        this.plan = plan;
    }

    /** Returns null for any other serializer, and for one with a setting that is not known here. */
    @Nullable
    ValueWriter find(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        if (!JacksonInternals.isKnown(serializer) || shiftsShape(serializer)) {
            return null;
        }
        return switch (serializer.getClass().getSimpleName()) {
            case "CollectionSerializer", "IndexedListSerializer", "EnumSetSerializer", "ObjectArraySerializer" ->
                items(
                        place,
                        type,
                        serializer,
                        JacksonInternals.get(serializer, "_elementType"),
                        JacksonInternals.find(serializer, "_valueTypeSerializer"),
                        JacksonInternals.find(serializer, "_elementSerializer"));
            case "IndexedStringListSerializer", "StringCollectionSerializer" ->
                items(
                        place,
                        type,
                        serializer,
                        plan.mapper.constructType(String.class),
                        null,
                        StringSerializer.instance);
            case "StringArraySerializer" ->
                JacksonInternals.lacks(serializer, "_elementSerializer")
                        ? items(
                                place,
                                type,
                                serializer,
                                plan.mapper.constructType(String.class),
                                null,
                                StringSerializer.instance)
                        : null;
            case "IntArraySerializer", "LongArraySerializer", "FloatArraySerializer", "DoubleArraySerializer" ->
                NumberArrays.writer(plan.probes, place, type, serializer);
            case "MapSerializer" -> entries(place, serializer);
            case "Jdk8OptionalSerializer" ->
                JacksonInternals.lacks(serializer, "_unwrapper")
                        ? standIn(
                                place,
                                type,
                                serializer,
                                "_referredType",
                                "_valueSerializer",
                                (out, value) -> ((Optional<?>) value).orElse(null))
                        : null;
            case "JsonValueSerializer" -> jsonValue(place, type, serializer);
            case "StdConvertingSerializer", "StdDelegatingSerializer" -> {
                Converter<Object, ?> converter = JacksonInternals.get(serializer, "_converter");
                yield converter instanceof StdConverter<Object, ?> plain && ignoresContext(plain)
                        ? standIn(
                                place,
                                type,
                                serializer,
                                "_delegateType",
                                "_delegateSerializer",
                                (out, value) -> plain.convert(value))
                        : null;
            }
            default -> null;
        };
    }

    /** With a shape on the property, the serializer that Jackson makes for a content depends on what it has written before. */
    private boolean shiftsShape(ValueSerializer<Object> serializer) {
        BeanProperty property = (Object) serializer instanceof StdContainerSerializer<?>
                        || (Object) serializer instanceof ReferenceTypeSerializer<?>
                ? JacksonInternals.find(serializer, "_property")
                : null;
        JsonFormat.Value format =
                property == null ? null : property.findFormatOverrides(plan.mapper.serializationConfig());
        return format != null && format.hasShape();
    }

    private interface Replacement {
        @Nullable
        Object of(ExactOutput out, Object value);
    }

    /** A converter that takes the context may ask it for the generator, so its value is a leaf. */
    private static boolean ignoresContext(StdConverter<?, ?> converter) {
        try {
            return converter
                            .getClass()
                            .getMethod("convert", SerializationContext.class, Object.class)
                            .getDeclaringClass()
                    == StdConverter.class;
        } catch (NoSuchMethodException ex) {
            return false;
        }
    }

    private @Nullable ValueWriter jsonValue(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        AnnotatedMember member = JacksonInternals.get(serializer, "_accessor");
        Accessor accessor = Accessor.of(member, member.getName() + "()");
        return JacksonInternals.lacks(serializer, "_ignoredProperties")
                ? standIn(place, type, serializer, "_valueType", "_valueSerializer", accessor::get)
                : null;
    }

    /** The other value takes this one's position, and so its union. Only a serializer that is fixed is sure to be Jackson's choice. */
    private @Nullable ValueWriter standIn(
            WriteSite place,
            Class<?> type,
            ValueSerializer<Object> serializer,
            String typeField,
            String serializerField,
            Replacement replacement) {
        JavaType declared = JacksonInternals.get(serializer, typeField);
        ValueSerializer<Object> fixed = JacksonInternals.find(serializer, serializerField);
        boolean converts = serializerField.equals("_delegateSerializer");
        BeanProperty property = JacksonInternals.find(serializer, "_property");
        Function<Class<?>, ValueSerializer<Object>> finder;
        if (fixed != null) {
            finder = any -> fixed;
        } else if (serializer instanceof ReferenceTypeSerializer<?>) {
            finder = held -> plan.context().findPrimaryPropertySerializer(specialized(declared, held), property);
        } else {
            return null;
        }
        WriteSite inner =
                place.inside(type, converts ? null : JacksonInternals.find(serializer, "_valueTypeSerializer"), finder);
        if (inner == null) {
            return null;
        }
        WriteSite.AnyValue values = inner.open(declared);
        return (out, value) -> values.write(out, replacement.of(out, value));
    }

    private JavaType specialized(JavaType declared, Class<?> type) {
        return declared.hasGenericTypes()
                ? plan.context().constructSpecializedType(declared, type)
                : plan.mapper.constructType(type);
    }

    @SuppressWarnings("unchecked")
    private Function<Class<?>, ValueSerializer<Object>> contents(
            Object container, JavaType declared, @Nullable ValueSerializer<?> fixed) {
        if (fixed != null) {
            return any -> (ValueSerializer<Object>) fixed;
        }
        BeanProperty property = JacksonInternals.find(container, "_property");
        return type -> plan.context().findContentValueSerializer(specialized(declared, type), property);
    }

    private @Nullable ValueWriter items(
            WriteSite place,
            Class<?> type,
            Object serializer,
            JavaType declared,
            @Nullable TypeSerializer types,
            @Nullable ValueSerializer<?> fixed) {
        WriteSite inner = place.inside(SiteKey.ITEMS, types, contents(serializer, declared, fixed));
        if (inner == null
                || !JacksonInternals.lacks(serializer, "_unwrapSingle")
                || (types != null && EnumSet.class.isAssignableFrom(type))) {
            return null;
        }
        int branch = place.union.branch(new Shape.Items(inner.union.choice));
        if (branch == Union.LEAF) {
            return null;
        }
        WriteSite.AnyValue items = inner.open(declared);
        if (type == ArrayList.class) {
            return new IndexedItems(branch, items);
        }
        return new AnyItems(branch, items);
    }

    private record IndexedItems(int branch, WriteSite.AnyValue items) implements ValueWriter {
        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            ArrayList<?> list = (ArrayList<?>) value;
            int count = list.size();
            out.beginItems(branch, list, count);
            for (int i = 0; i < count; i++) {
                items.write(out, list.get(i));
            }
            out.endItems(count, count, false);
        }
    }

    private record AnyItems(int branch, WriteSite.AnyValue items) implements ValueWriter {
        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            Collection<?> all = value instanceof Object[] array ? Arrays.asList(array) : (Collection<?>) value;
            int count = Math.max(0, all.size());
            int written = 0;
            out.beginItems(branch, value, count);
            for (Object item : all) {
                count = out.announce(count, written++);
                items.write(out, item);
            }
            out.endItems(count, written, false);
        }
    }

    /** A map of any values is one leaf, which is quicker than one for each value. */
    private @Nullable ValueWriter entries(WriteSite place, ValueSerializer<Object> serializer) {
        JavaType declared = JacksonInternals.get(serializer, "_valueType");
        Class<?> keys = JacksonInternals.<JavaType>get(serializer, "_keyType").getRawClass();
        Object keyWriter = JacksonInternals.get(serializer, "_keySerializer");
        boolean plainKeys = keys == String.class
                ? JacksonInternals.is(keyWriter, "StringKeySerializer")
                : (keys == Long.class || keys == Integer.class || keys == UUID.class)
                        && JacksonInternals.is(keyWriter, "Default");
        WriteSite inner = place.inside(
                SiteKey.VALUES,
                JacksonInternals.find(serializer, "_valueTypeSerializer"),
                contents(serializer, declared, JacksonInternals.find(serializer, "_valueSerializer")));
        if (inner == null
                || !plainKeys
                || declared.isJavaLangObject()
                || plan.mapper.isEnabled(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
                || !JacksonInternals.lacks(serializer, "_inclusionChecker", "_filterId", "_sortKeys")
                || JacksonInternals.find(serializer, "_suppressableValue") != null) {
            return null;
        }
        int branch = place.union.branch(new Shape.Entries(inner.union.choice));
        return branch == Union.LEAF
                ? null
                : new MapEntries(
                        branch,
                        keys,
                        inner.open(declared),
                        !JacksonInternals.lacks(serializer, "_suppressNulls"),
                        place.leaf(serializer));
    }

    /** {@code leaf} takes a map with a key that only Jackson knows the text of. */
    private record MapEntries(
            int branch, Class<?> keys, WriteSite.AnyValue values, boolean omitsNulls, ValueWriter leaf)
            implements ValueWriter {
        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            Map<?, ?> map = (Map<?, ?>) value;
            int count = 0;
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                Object key = entry.getKey();
                if (key == null || key.getClass() != keys || (keys == String.class && !Scalar.STRING.holds(key))) {
                    leaf.write(out, map);
                    return;
                }
                count += omitsNulls && entry.getValue() == null ? 0 : 1;
            }
            int written = 0;
            out.beginItems(branch, map, count);
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                Object held = entry.getValue();
                if (held != null || !omitsNulls) {
                    count = out.announce(count, written++);
                    out.writeKey(entry.getKey().toString());
                    values.write(out, held);
                }
            }
            out.endItems(count, written, true);
        }
    }
}
