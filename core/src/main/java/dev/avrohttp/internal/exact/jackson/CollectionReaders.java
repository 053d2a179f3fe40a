package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.jsontype.TypeDeserializer;

/** Makes the readers of collections, arrays and maps. Jackson's own instantiator chooses their classes. */
final class CollectionReaders {
    private final ReadPlan plan;

    CollectionReaders(ReadPlan plan) {
        this.plan = plan;
    }

    /** Returns null for any other deserializer, and for one with a setting that is not known here. */
    @Nullable
    ValueReader find(Shape shape, ValueDeserializer<?> deserializer) {
        if (shape instanceof Shape.Entries entries) {
            return JacksonInternals.is(deserializer, "MapDeserializer") ? entries(entries.value(), deserializer) : null;
        }
        Shape item = ((Shape.Items) shape).item();
        if (JacksonInternals.is(deserializer, "CollectionDeserializer", "StringCollectionDeserializer")) {
            ValueReader items = content(item, deserializer, "_valueDeserializer", "_valueTypeDeserializer");
            ValueInstantiator instantiator = JacksonInternals.get(deserializer, "_valueInstantiator");
            if (items == null || !JacksonInternals.lacks(deserializer, "_delegateDeserializer")) {
                return null;
            }
            boolean list = JacksonInternals.isJacksons(instantiator) && instantiator.getValueClass() == ArrayList.class;
            return list
                    ? new ListItems(JitUnit.of(items), footprint(item))
                    : new AnyItems(
                            in -> instantiator.createUsingDefault(in.context()),
                            items,
                            footprint(item) + Footprint.MAP_ENTRY);
        }
        if (JacksonInternals.is(deserializer, "IntDeser", "LongDeser", "FloatDeser", "DoubleDeser")) {
            return NumberArrays.reader(item, deserializer.handledType());
        }
        if (JacksonInternals.is(deserializer, "EnumSetDeserializer")) {
            ValueReader items = content(item, deserializer, "_enumDeserializer", null);
            Class<?> constants =
                    JacksonInternals.<JavaType>get(deserializer, "_enumType").getRawClass();
            return items == null ? null : new AnyItems(in -> noneOf(constants), items, 0);
        }
        if (JacksonInternals.is(deserializer, "ObjectArrayDeserializer", "StringArrayDeserializer")) {
            ValueReader items = content(item, deserializer, "_elementDeserializer", "_elementTypeDeserializer");
            Object[] none =
                    (Object[]) Array.newInstance(deserializer.handledType().getComponentType(), 0);
            ListItems list =
                    items == null ? null : new ListItems(JitUnit.of(items), footprint(item) + Footprint.LIST_ITEM);
            return list == null ? null : in -> list.read(in).toArray(none.clone());
        }
        return null;
    }

    private @Nullable ValueReader content(
            Shape shape, Object container, String deserializerField, @Nullable String typesField) {
        ValueDeserializer<?> deserializer = JacksonInternals.find(container, deserializerField);
        deserializer = deserializer == null ? StringItem.INSTANCE : deserializer;
        if (!JacksonInternals.lacks(container, "_skipNullValues")
                || deserializer.getObjectIdReader(plan.mapper._deserializationContext()) != null) {
            return null;
        }
        TypeDeserializer types =
                typesField == null || container.getClass().getSimpleName().startsWith("String")
                        ? null
                        : JacksonInternals.find(container, typesField);
        return plan.reader(
                shape, new ReadSite(deserializer, types, JacksonInternals.get(container, "_nullProvider"), false));
    }

    /** The memory that a value takes itself. An object and a collection's items are charged as they are read. */
    static int footprint(Shape shape) {
        if (shape instanceof Shape.Choice choice) {
            return choice.branches().stream()
                    .mapToInt(CollectionReaders::footprint)
                    .max()
                    .orElse(0);
        }
        if (shape instanceof Scalar scalar) {
            return Footprint.LIST_ITEM + (scalar.compareTo(Scalar.STRING) < 0 ? 16 : Footprint.STRING);
        }
        return Footprint.LIST_ITEM + (shape instanceof Shape.Items ? 40 : shape instanceof Shape.Entries ? 80 : 0);
    }

    private record ListItems(MethodHandle items, int footprint) implements ValueReader {
        @Override
        public List<@Nullable Object> read(ExactInput in) throws Throwable {
            in.enter();
            int count = in.readBlock(1, footprint);
            ArrayList<@Nullable Object> list = new ArrayList<>(count);
            for (; count > 0; count = in.readBlock(1, footprint)) {
                for (int i = 0; i < count; i++) {
                    list.add((Object) items.invokeExact(in));
                }
            }
            in.depth++;
            return list;
        }
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private static Object noneOf(Class<?> constants) {
        return EnumSet.noneOf((Class) constants);
    }

    private record AnyItems(Function<ExactInput, Object> empty, ValueReader items, int footprint)
            implements ValueReader {
        @Override
        @SuppressWarnings("unchecked")
        public Object read(ExactInput in) throws Throwable {
            in.enter();
            Collection<@Nullable Object> all = (Collection<@Nullable Object>) empty.apply(in);
            for (int count = in.readBlock(1, footprint); count > 0; count = in.readBlock(1, footprint)) {
                for (int i = 0; i < count; i++) {
                    all.add(items.read(in));
                }
            }
            in.depth++;
            return all;
        }
    }

    private @Nullable ValueReader entries(Shape value, ValueDeserializer<?> deserializer) {
        ValueReader values = content(value, deserializer, "_valueDeserializer", "_valueTypeDeserializer");
        KeyDeserializer keys = JacksonInternals.lacks(deserializer, "_standardStringKey")
                ? JacksonInternals.get(deserializer, "_keyDeserializer")
                : null;
        if (values == null
                || !JacksonInternals.lacks(
                        deserializer, "_propertyBasedCreator", "_delegateDeserializer", "_inclusionChecker")
                || (keys != null && !JacksonInternals.isJacksons(keys))) {
            return null;
        }
        return new MapEntries(
                JacksonInternals.get(deserializer, "_valueInstantiator"),
                keys,
                values,
                footprint(value) + Footprint.MAP_ENTRY + Footprint.STRING);
    }

    private record MapEntries(
            ValueInstantiator instantiator, @Nullable KeyDeserializer keys, ValueReader values, int footprint)
            implements ValueReader {
        @Override
        @SuppressWarnings("unchecked")
        public Object read(ExactInput in) throws Throwable {
            in.enter();
            Map<Object, @Nullable Object> map =
                    (Map<Object, @Nullable Object>) instantiator.createUsingDefault(in.context());
            for (int count = in.readBlock(2, footprint); count > 0; count = in.readBlock(2, footprint)) {
                for (int i = 0; i < count; i++) {
                    String name = in.readString();
                    Object key = keys == null ? name : keys.deserializeKey(name, in.context());
                    if (key == null
                            || 3L * name.length() > in.bounds.getMaxNameLength()
                            || map.put(key, values.read(in)) != null) {
                        throw JsonReason.CONTEXT.exception();
                    }
                }
            }
            in.depth++;
            return map;
        }
    }
}
