package dev.avrohttp.internal.exact.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.ser.jdk.StringSerializer;
import tools.jackson.databind.ser.std.ReferenceTypeSerializer;
import tools.jackson.databind.ser.std.StdContainerSerializer;
import tools.jackson.databind.ser.std.StdDynamicSerializer;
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
            case "JacksonSerializableSerializer" -> NodeWriters.find(plan, place, type, serializer);
            case "PersistentCollectionSerializer" -> JacksonModules.collection(plan, place, type, serializer);
            case "Hibernate7ProxySerializer" -> JacksonModules.proxy(plan, place, type, serializer);
            case "Jdk8OptionalSerializer", "JsonNullableJackson3Serializer" -> reference(place, type, serializer);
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
                        || ((Object) serializer instanceof StdDynamicSerializer<?>
                                && JacksonInternals.lacks(serializer, "_valueSerializer"))
                        || (Object) serializer instanceof ReferenceTypeSerializer<?>
                ? JacksonInternals.find(serializer, "_property")
                : null;
        JsonFormat.Value format =
                property == null ? null : property.findFormatOverrides(plan.mapper.serializationConfig());
        return format != null && format.hasShape();
    }

    private interface Replacement {
        @Nullable
        Object of(ExactOutput out, Object value) throws Throwable;
    }

    private @Nullable ValueWriter reference(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        MethodHandle method = JacksonInternals.method(serializer, "_getReferencedIfPresent");
        MethodHandle held = method.asType(method.type().generic());
        return JacksonInternals.lacks(serializer, "_unwrapper")
                ? standIn(place, type, serializer, "_referredType", "_valueSerializer", (out, value) ->
                        (Object) held.invokeExact(value))
                : null;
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

    /** The other value takes this one's position, and so its union. Unless the serializer is fixed, Jackson's choice is known only for a reference and for a container. */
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
            finder = held -> plan.context().findPrimaryPropertySerializer(plan.specialized(declared, held), property);
        } else if (!converts && declared.isContainerType()) {
            finder = held -> plan.context().findContentValueSerializer(plan.specialized(declared, held), property);
        } else {
            return null;
        }
        WriteSite inner = place.standIn(
                type, converts ? null : JacksonInternals.find(serializer, "_valueTypeSerializer"), finder);
        if (inner == null) {
            return null;
        }
        WriteSite.AnyValue values = inner.open(declared);
        return (out, value) -> values.write(out, replacement.of(out, value));
    }

    private @Nullable ValueWriter items(
            WriteSite place,
            Class<?> type,
            Object serializer,
            JavaType declared,
            @Nullable TypeSerializer types,
            @Nullable ValueSerializer<?> fixed) {
        WriteSite inner = place.contents(
                SiteKey.ITEMS,
                declared,
                types,
                fixed,
                fixed == null ? JacksonInternals.find(serializer, "_property") : null);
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
            return Specializer.writer(new IndexedItems(branch, items.writer()));
        }
        return Specializer.writer(new AnyItems(branch, items.writer()));
    }

    private record IndexedItems(int branch, MethodHandle items) implements ValueWriter {
        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            ArrayList<?> list = (ArrayList<?>) value;
            int count = list.size();
            if (count == 0) {
                out.writeEmpty(branch);
                return;
            }
            out.beginItems(branch, list, count);
            for (int i = 0; i < count; i++) {
                items.invokeExact(out, (Object) list.get(i));
            }
            out.endItems(count, count, false);
        }
    }

    /** Writes a collection, an array of objects, or an array node. */
    record AnyItems(int branch, MethodHandle items) implements ValueWriter {

        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            Collection<?> all = itemsOf(value);
            int count = Math.max(0, all.size());
            int written = 0;
            out.beginItems(branch, value, count);
            for (Object item : all) {
                count = out.announce(count, written++);
                items.invokeExact(out, item);
            }
            out.endItems(count, written, false);
        }

        private static Collection<?> itemsOf(Object value) {
            if (value instanceof Object[] array) {
                return Arrays.asList(array);
            }
            return value instanceof ArrayNode node ? node.values() : (Collection<?>) value;
        }
    }

    private @Nullable ValueWriter entries(WriteSite place, ValueSerializer<Object> serializer) {
        MapEntries entries = MapEntries.of(plan, place, serializer);
        if (entries == null) {
            return null;
        }
        int branch = place.union.branch(new Shape.Entries(place.union.values().choice));
        return Specializer.writer(
                new MapEntries.Whole(branch, entries, entries.values().writer(), place.leaf(serializer)));
    }
}
