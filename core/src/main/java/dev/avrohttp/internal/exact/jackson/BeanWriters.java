package dev.avrohttp.internal.exact.jackson;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.io.OutputStream;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.impl.PropertySerializerMap;

/** Makes the writers of Java records and beans, from the property writers that the mapper itself uses. */
final class BeanWriters {
    private final WritePlan plan;
    private final BeanPlans beans;

    BeanWriters(WritePlan plan, BeanPlans beans) {
        this.plan = plan;
        this.beans = beans;
    }

    /** Returns null for anything but a bean whose properties are all plain. A map of further ones counts while it is empty. */
    @Nullable
    ValueWriter find(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        if (!JacksonInternals.is(serializer, "BeanSerializer", "UnrolledBeanSerializer")
                || !JacksonInternals.lacks(serializer, "_propertyFilterId", "_objectIdWriter", "_typeId")) {
            return null;
        }
        List<BeanPropertyWriter> properties = new ArrayList<>();
        BeanPropertyWriter[] all = JacksonInternals.get(serializer, "_props");
        AnyGetterWriter further = null;
        for (BeanPropertyWriter property : all) {
            if (further == null
                    && JacksonInternals.is(property, "AnyGetterWriter")
                    && !JacksonInternals.lacks(property, "_mapSerializer")) {
                further = (AnyGetterWriter) property;
            } else if (JacksonInternals.is(property, "BeanPropertyWriter") && ExactSchema.isName(property.getName())) {
                properties.add(property);
            } else {
                return null;
            }
        }
        List<String> typeId = typeId(place.types, type);
        BeanPlans.Bean bean = typeId == null ? null : bean(new BeanPlans.Key(type, typeId, properties));
        int branch = bean == null ? Union.LEAF : place.union.branch(bean.shape);
        if (bean == null || branch == Union.LEAF) {
            return null;
        }
        int saved = Stream.concat(
                        bean.key.typeId().stream(), properties.stream().map(BeanPropertyWriter::getName))
                .mapToInt(BeanWriters::savedBy)
                .sum();
        ValueWriter plain = new ObjectValue(branch, bean.properties, saved);
        return further == null ? plain : OpenBeanWriter.of(List.of(all), further, plain, place);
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

    private BeanPlans.@Nullable Bean bean(BeanPlans.Key key) {
        BeanPlans.Bean known = beans.find(key, !plan.isFinished());
        if (known != null) {
            return known;
        }
        plan.requireUnfinished();
        List<MethodHandle> getters = key.properties().stream()
                .map(property -> JacksonInternals.handle(property.getMember(), false))
                .toList();
        List<ValueWriter> writers = new ArrayList<>();
        BeanPlans.Bean bean = beans.begin(key, JitUnit.writing(new JitUnit(() -> JitUnit.sequence(writers))));
        if (bean == null) {
            return null;
        }
        if (!key.typeId().isEmpty()) {
            Shape id = new Shape.Symbols(List.of(key.typeId().get(1)));
            bean.shape.all().add(new Shape.Member(key.typeId().get(0), id));
            writers.add((out, value) -> out.writeInt(0));
        }
        try {
            for (int i = 0; i < getters.size(); i++) {
                writers.add(add(key.type(), key.properties().get(i), getters.get(i), bean.shape));
            }
        } catch (RuntimeException ex) {
            // Other shapes may refer to this one already, so the plan cannot go on without it.
            throw new UnsupportedOperationException(ex);
        } finally {
            beans.end();
        }
        if (JitUnit.isInlined(bean.shape)) {
            bean.properties = JitUnit.sequence(writers);
        }
        return bean;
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
                new SiteKey(owner, List.of(List.of(property.getName(), property.getType()))),
                owner.getSimpleName() + "." + property.getName(),
                true,
                property.getTypeSerializer(),
                type -> serializer(property, type));
        WriteSite.AnyValue values = place.open(
                property.getSerializationType() == null ? property.getType() : property.getSerializationType());
        boolean mayBeOwner = raw.isAssignableFrom(owner);
        if (absent < 0 && !mayBeOwner && plainNull) {
            return (out, bean) -> values.write(out, (Object) getter.invokeExact(bean));
        }
        return new RuledProperty(
                property,
                getter,
                values,
                omitted,
                nulls != null,
                plainNull ? null : nulls,
                absent,
                savedBy(property.getName()));
    }

    private record ObjectValue(int branch, MethodHandle properties, int saved) implements ValueWriter {
        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            out.enter(branch, value);
            out.saved += saved;
            properties.invokeExact(out, value);
            out.leave();
        }
    }

    /**
     * A property that may be left out, or has a null of its own.
     *
     * @param omitted equals the values that are left out, or is Jackson's mark for the empty ones
     */
    private record RuledProperty(
            BeanPropertyWriter property,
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
            boolean left = value == null
                    ? omitted != null && out.context().includeFilterSuppressNulls(omitted)
                    : omitted != null && isOmitted(out, value, omitted);
            if (!left && value == bean && isWrittenAsNull(out, bean)) {
                value = null;
            }
            if (left || (value == null && !writesNull)) {
                out.writeInt(absent);
                out.saved -= saved + 1;
            } else if (value == null && ownNull != null) {
                out.writeLeaf(null, ownNull, null, values.place());
            } else {
                values.write(out, value);
            }
        }

        /** Has Jackson decide about a bean that holds itself. It may throw. */
        private boolean isWrittenAsNull(ExactOutput out, Object bean) {
            try (JsonGenerator unused = new JsonFactory()
                    .createGenerator(ObjectWriteContext.empty(), OutputStream.nullOutputStream())
                    .writeStartObject()) {
                return (Boolean) JacksonInternals.call(
                        property,
                        BeanPropertyWriter.class,
                        "_handleSelfReference",
                        List.of(Object.class, JsonGenerator.class, SerializationContext.class, ValueSerializer.class),
                        bean,
                        unused,
                        out.context(),
                        values.place().handler(bean.getClass()).serializer());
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
