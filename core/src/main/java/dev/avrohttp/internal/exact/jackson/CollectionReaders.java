package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.ObjectMapper;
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
        if (!(shape instanceof Shape.Items array)) {
            return JacksonInternals.is(deserializer, "MapDeserializer", "EnumMapDeserializer")
                    ? map(shape, deserializer)
                    : null;
        }
        Shape item = array.item();
        if (JacksonInternals.is(deserializer, "CollectionDeserializer", "StringCollectionDeserializer")) {
            ValueReader items = content(item, deserializer, "_valueDeserializer", "_valueTypeDeserializer");
            ValueInstantiator instantiator = JacksonInternals.get(deserializer, "_valueInstantiator");
            if (items == null || !JacksonInternals.lacks(deserializer, "_delegateDeserializer")) {
                return null;
            }
            boolean list = JacksonInternals.isJacksons(instantiator) && instantiator.getValueClass() == ArrayList.class;
            return list
                    ? plan.specialized(new ListItems(JitUnit.of(items), footprint(item)))
                    : new AnyItems(
                            in -> instantiator.createUsingDefault(in.context()),
                            items,
                            footprint(item) + Footprint.MAP_ENTRY);
        }
        if (JacksonInternals.is(deserializer, "IntDeser", "LongDeser", "FloatDeser", "DoubleDeser")) {
            ValueReader numbers = NumberArrays.reader(item, deserializer.handledType());
            return numbers == null ? null : plan.specialized(numbers);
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
            return list == null ? null : in -> ((List<?>) list.read(in)).toArray(none.clone());
        }
        return null;
    }

    private @Nullable ValueReader content(
            Shape shape, Object container, String deserializerField, @Nullable String typesField) {
        ReadSite site = site(plan.mapper, container, deserializerField, typesField);
        return site == null ? null : plan.reader(shape, site);
    }

    /** Returns what reads each item of an array, or each value of an object. It is null unless the deserializer does nothing else with them. */
    static @Nullable ReadSite contents(ObjectMapper mapper, Shape shape, ValueDeserializer<?> deserializer) {
        boolean array = shape instanceof Shape.Items;
        if (array && JacksonInternals.is(deserializer, "ObjectArrayDeserializer")) {
            return site(mapper, deserializer, "_elementDeserializer", "_elementTypeDeserializer");
        }
        boolean plain = array
                ? JacksonInternals.is(deserializer, "CollectionDeserializer")
                        && JacksonInternals.lacks(deserializer, "_delegateDeserializer")
                : JacksonInternals.is(deserializer, "MapDeserializer", "EnumMapDeserializer")
                        && newMap(deserializer) != null;
        return plain ? site(mapper, deserializer, "_valueDeserializer", "_valueTypeDeserializer") : null;
    }

    private static @Nullable ReadSite site(
            ObjectMapper mapper, Object container, String deserializerField, @Nullable String typesField) {
        ValueDeserializer<?> deserializer = JacksonInternals.find(container, deserializerField);
        deserializer = deserializer == null ? StringItem.INSTANCE : deserializer;
        if (!JacksonInternals.lacks(container, "_skipNullValues")
                || deserializer.getObjectIdReader(mapper._deserializationContext()) != null) {
            return null;
        }
        TypeDeserializer types =
                typesField == null || container.getClass().getSimpleName().startsWith("String")
                        ? null
                        : JacksonInternals.find(container, typesField);
        return new ReadSite(deserializer, types, JacksonInternals.get(container, "_nullProvider"), false);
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
        public Object read(ExactInput in) throws Throwable {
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

    /** The data is a map, or a record whose properties become the entries. */
    private @Nullable ValueReader map(Shape shape, ValueDeserializer<?> deserializer) {
        ReadSite site = site(plan.mapper, deserializer, "_valueDeserializer", "_valueTypeDeserializer");
        NewMap maps = newMap(deserializer);
        if (site == null || maps == null) {
            return null;
        }
        if (shape instanceof Shape.Entries entries) {
            int footprint = footprint(entries.value()) + Footprint.MAP_ENTRY + Footprint.STRING;
            return plan.specialized(new FromEntries(maps, JitUnit.of(plan.reader(entries.value(), site)), footprint));
        }
        List<Shape.Member> members = ((Shape.Members) shape).all();
        // A record may contain itself, so its properties are planned when its first value comes.
        return new FromMembers(maps, members, new Lazy<>(() -> {
            plan.grow(members.size());
            return members.stream()
                    .map(member -> plan.reader(member.shape(), site))
                    .toList();
        }));
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private static @Nullable NewMap newMap(ValueDeserializer<?> deserializer) {
        boolean ofEnum = JacksonInternals.has(deserializer, "_enumClass");
        KeyDeserializer keys = ofEnum || JacksonInternals.lacks(deserializer, "_standardStringKey")
                ? JacksonInternals.get(deserializer, "_keyDeserializer")
                : null;
        if (!JacksonInternals.lacks(deserializer, "_propertyBasedCreator", "_delegateDeserializer")
                || !(ofEnum || JacksonInternals.lacks(deserializer, "_inclusionChecker"))
                || (keys != null && !JacksonInternals.isJacksons(keys))) {
            return null;
        }
        ValueInstantiator instantiator = JacksonInternals.find(deserializer, "_valueInstantiator");
        if (instantiator != null) {
            return new NewMap(in -> instantiator.createUsingDefault(in.context()), keys);
        }
        Class constants = JacksonInternals.get(deserializer, "_enumClass");
        return new NewMap(in -> new EnumMap(constants), keys);
    }

    private record NewMap(
            Function<ExactInput, Object> empty, @Nullable KeyDeserializer keys) {

        @SuppressWarnings("unchecked")
        Map<Object, @Nullable Object> create(ExactInput in) {
            return (Map<Object, @Nullable Object>) empty.apply(in);
        }

        void put(Map<Object, @Nullable Object> map, String name, @Nullable Object value, ExactInput in) {
            Object key = keys == null ? name : keys.deserializeKey(name, in.context());
            if (key == null || map.put(key, value) != null) {
                throw JsonReason.CONTEXT.exception();
            }
        }
    }

    private record FromEntries(NewMap maps, MethodHandle values, int footprint) implements ValueReader {

        @Override
        public Object read(ExactInput in) throws Throwable {
            in.enter();
            Map<Object, @Nullable Object> map = maps.create(in);
            for (int count = in.readBlock(2, footprint); count > 0; count = in.readBlock(2, footprint)) {
                for (int i = 0; i < count; i++) {
                    maps.put(map, in.readName(), (Object) values.invokeExact(in), in);
                }
            }
            in.depth++;
            return map;
        }
    }

    private record FromMembers(NewMap maps, List<Shape.Member> members, Supplier<List<ValueReader>> values)
            implements ValueReader {

        @Override
        public Object read(ExactInput in) throws Throwable {
            in.enter();
            in.allocate((members.size() + 2) * (Footprint.MAP_ENTRY + Footprint.STRING));
            Map<Object, @Nullable Object> map = maps.create(in);
            List<ValueReader> readers = values.get();
            for (int i = 0; i < readers.size(); i++) {
                Object value = readers.get(i).read(in);
                if (!BeanReaders.isNone(value)) {
                    maps.put(map, members.get(i).name(), value, in);
                }
            }
            in.depth++;
            return map;
        }
    }
}
