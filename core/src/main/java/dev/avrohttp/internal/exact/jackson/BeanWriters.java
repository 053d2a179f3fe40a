package dev.avrohttp.internal.exact.jackson;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.impl.PropertySerializerMap;

/** Makes the writers of Java records and beans, from the property writers that the mapper itself uses. */
final class BeanWriters {
    /** These keep a schema well within the default limits. What lies beyond them goes in a leaf. */
    private static final int MAX_PARTS = 4000;

    private static final int MAX_NESTING = 24;

    private final WritePlan plan;
    private final Map<List<Object>, Bean> beans = new HashMap<>();
    private final Set<Shape.Symbols> enums = new HashSet<>();
    private int parts;
    private int nesting;

    private record Bean(Shape.Members shape, MethodHandle properties, int saved) {}

    BeanWriters(WritePlan plan) {
        this.plan = plan;
    }

    boolean hasRoomFor(Shape.Symbols symbols) {
        if (parts + symbols.texts().size() <= MAX_PARTS && enums.add(symbols)) {
            parts += symbols.texts().size();
        }
        return enums.contains(symbols);
    }

    /** Returns null for anything but a bean whose properties are all plain. A map of further ones counts while it is empty. */
    @Nullable
    ValueWriter find(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        if (!JacksonInternals.is(serializer, "BeanSerializer", "UnrolledBeanSerializer")
                || !JacksonInternals.lacks(serializer, "_propertyFilterId", "_objectIdWriter", "_typeId")) {
            return null;
        }
        List<BeanPropertyWriter> properties = new ArrayList<>();
        MethodHandle further = null;
        for (BeanPropertyWriter property : JacksonInternals.<BeanPropertyWriter[]>get(serializer, "_props")) {
            if (further == null
                    && JacksonInternals.is(property, "AnyGetterWriter")
                    && !JacksonInternals.lacks(property, "_mapSerializer")) {
                further = JacksonInternals.handle(JacksonInternals.get(property, "_accessor"), false);
            } else if (property.getClass() == BeanPropertyWriter.class && ExactSchema.isName(property.getName())) {
                properties.add(property);
            } else {
                return null;
            }
        }
        List<String> typeId = typeId(place.types, type);
        Bean bean = typeId == null ? null : bean(type, typeId, properties);
        int branch = bean == null ? Union.LEAF : place.union.branch(bean.shape());
        if (bean == null || branch == Union.LEAF) {
            return null;
        }
        ValueWriter plain = new ObjectValue(branch, bean.properties(), bean.saved());
        return further == null ? plain : new WhileEmpty(further, plain, place.leaf(serializer));
    }

    /** Returns the name and the value of the property that Jackson adds, nothing if it adds none, or null if that is not known. */
    private @Nullable List<String> typeId(@Nullable TypeSerializer types, Class<?> type) {
        if (types == null) {
            return List.of();
        }
        if (!JacksonInternals.isPlain(types.getTypeIdResolver())
                || !JacksonInternals.is(types, "AsPropertyTypeSerializer", "AsExistingPropertyTypeSerializer")) {
            return null;
        }
        if (types.getTypeInclusion() == JsonTypeInfo.As.EXISTING_PROPERTY) {
            return List.of();
        }
        String id = types.getTypeIdResolver().idFromValueAndType(plan.context(), null, type);
        return id != null && ExactSchema.isName(id) && ExactSchema.isName(types.getPropertyName())
                ? List.of(types.getPropertyName(), id)
                : null;
    }

    private @Nullable Bean bean(Class<?> type, List<String> typeId, List<BeanPropertyWriter> properties) {
        List<Object> key = List.of(type, typeId, properties);
        if (beans.containsKey(key) || nesting == MAX_NESTING || parts + properties.size() > MAX_PARTS) {
            return beans.get(key);
        }
        List<MethodHandle> getters = properties.stream()
                .map(property -> JacksonInternals.handle(property.getMember(), false))
                .toList();
        List<ValueWriter> writers = new ArrayList<>();
        int saved = Stream.concat(typeId.stream(), properties.stream().map(BeanPropertyWriter::getName))
                .mapToInt(BeanWriters::savedBy)
                .sum();
        Bean bean = new Bean(new Shape.Members(), JitUnit.writing(new JitUnit(() -> JitUnit.sequence(writers))), saved);
        beans.put(key, bean);
        parts += properties.size() + 1;
        if (!typeId.isEmpty()) {
            bean.shape().all().add(new Shape.Member(typeId.get(0), new Shape.Symbols(List.of(typeId.get(1)))));
            writers.add((out, value) -> out.writeInt(0));
        }
        nesting++;
        try {
            for (int i = 0; i < properties.size(); i++) {
                writers.add(add(type, properties.get(i), getters.get(i), bean.shape()));
            }
        } catch (RuntimeException ex) {
            // Other shapes may refer to this one already, so the plan cannot go on without it.
            throw new UnsupportedOperationException(ex);
        } finally {
            nesting--;
        }
        if (JitUnit.isInlined(bean.shape())) {
            beans.put(key, new Bean(bean.shape(), JitUnit.sequence(writers), saved));
        }
        return beans.get(key);
    }

    /** A name has two quotes, a colon and a comma, where Avro spends a byte on the union. */
    private static int savedBy(String name) {
        return name.length() + 3;
    }

    private ValueWriter add(Class<?> owner, BeanPropertyWriter property, MethodHandle getter, Shape.Members shape) {
        Object omitted = JacksonInternals.find(property, "_suppressableValue");
        ValueSerializer<Object> nulls = JacksonInternals.find(property, "_nullSerializer");
        boolean plainNull = JacksonInternals.is(nulls, "NullSerializer");
        Class<?> raw = property.getMember().getRawType();
        if (raw.isPrimitive() && omitted == null && property.getTypeSerializer() == null) {
            Class<?> box = ScalarProbes.boxed(raw);
            Scalar scalar = plan.probes.written(box, serializer(property, box));
            if (scalar != null) {
                shape.all().add(new Shape.Member(property.getName(), scalar));
                return (out, bean) -> scalar.write(out, (Object) getter.invokeExact(bean));
            }
        }
        Union union = new Union(plan);
        shape.all().add(new Shape.Member(property.getName(), union.choice));
        int absent = omitted != null || (!raw.isPrimitive() && !property.hasNullSerializer())
                ? union.branch(Shape.Mark.ABSENT)
                : -1;
        WriteSite place = new WriteSite(
                plan,
                union,
                List.of(List.of(owner, property.getName(), property.getType())),
                owner.getSimpleName() + "." + property.getName(),
                property.getTypeSerializer(),
                type -> serializer(property, type));
        WriteSite.AnyValue values = place.open(
                property.getSerializationType() == null ? property.getType() : property.getSerializationType());
        boolean mayBeOwner = raw.isAssignableFrom(owner);
        if (absent < 0 && !mayBeOwner && plainNull) {
            return (out, bean) -> values.write(out, (Object) getter.invokeExact(bean));
        }
        return new RuledProperty(
                getter, values, omitted, nulls != null, plainNull ? null : nulls, absent, savedBy(property.getName()));
    }

    private record ObjectValue(int branch, MethodHandle properties, int saved) implements ValueWriter {
        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            out.writeInt(branch);
            out.enter(0);
            out.saved += saved;
            properties.invokeExact(out, value);
            out.depth++;
        }
    }

    private record WhileEmpty(MethodHandle further, ValueWriter plain, ValueWriter leaf) implements ValueWriter {
        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            Object entries = (Object) further.invokeExact(value);
            if (entries == null || (entries instanceof Map<?, ?> map && map.isEmpty())) {
                plain.write(out, value);
            } else {
                leaf.write(out, value);
            }
        }
    }

    /**
     * A property that may be left out, or has a null of its own.
     *
     * @param omitted equals the values that are left out, or is Jackson's mark for the empty ones
     */
    private record RuledProperty(
            MethodHandle getter,
            WriteSite.AnyValue values,
            @Nullable Object omitted,
            boolean writesNull,
            @Nullable ValueSerializer<Object> ownNull,
            int absent,
            int saved)
            implements ValueWriter {
        @Override
        @SuppressWarnings("ReferenceEquality")
        public void write(ExactOutput out, Object bean) throws Throwable {
            Object value = (Object) getter.invokeExact(bean);
            if (value == null
                    ? !writesNull || (omitted != null && out.context().includeFilterSuppressNulls(omitted))
                    : omitted != null && isOmitted(out, value, omitted)) {
                out.writeInt(absent);
                out.saved -= saved + 1;
            } else if (value == bean) {
                throw JsonReason.CONTEXT.exception();
            } else if (value == null && ownNull != null) {
                out.writeInt(Union.LEAF);
                out.writeLeaf(null, ownNull, null, values.place().label);
            } else {
                values.write(out, value);
            }
        }

        private boolean isOmitted(ExactOutput out, Object value, Object rule) {
            return rule == JsonInclude.Include.NON_EMPTY
                    ? values.place().handler(value.getClass()).serializer().isEmpty(out.context(), value)
                    : rule.equals(value);
        }
    }

    /** Goes through the property's own cache, since Jackson does not always make the same serializer twice. */
    @SuppressWarnings("unchecked")
    private ValueSerializer<Object> serializer(BeanPropertyWriter property, Class<?> type) {
        if (property.hasSerializer()) {
            return property.getSerializer();
        }
        PropertySerializerMap known = JacksonInternals.get(property, "_dynamicSerializers");
        ValueSerializer<Object> cached = known.serializerFor(type);
        return cached != null
                ? cached
                : (ValueSerializer<Object>) JacksonInternals.call(
                        property,
                        BeanPropertyWriter.class,
                        "_findAndAddDynamic",
                        List.of(PropertySerializerMap.class, Class.class, SerializationContext.class),
                        known,
                        type,
                        plan.context());
    }
}
