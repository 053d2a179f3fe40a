package dev.avrohttp.internal.exact.jackson;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;

/** Makes the writers of Java records and beans, from the property writers that the mapper itself uses. */
final class BeanWriters {
    private final WritePlan plan;
    private final BeanPlans beans;

    BeanWriters(WritePlan plan, BeanPlans beans) {
        this.plan = plan;
        this.beans = beans;
    }

    /** Returns null for anything but a bean whose properties are all plain. */
    @Nullable
    ValueWriter find(WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        boolean empty = JacksonInternals.is(serializer, "UnknownSerializer")
                && !plan.mapper.isEnabled(SerializationFeature.FAIL_ON_EMPTY_BEANS);
        if (!empty
                && (!JacksonInternals.is(serializer, "BeanSerializer", "UnrolledBeanSerializer")
                        || !JacksonInternals.lacks(serializer, "_propertyFilterId", "_objectIdWriter", "_typeId"))) {
            return null;
        }
        List<BeanPropertyWriter> properties = new ArrayList<>();
        BeanPropertyWriter[] all = empty ? new BeanPropertyWriter[0] : JacksonInternals.get(serializer, "_props");
        AnyGetterWriter further = null;
        for (BeanPropertyWriter given : all) {
            BeanPropertyWriter property = JacksonModules.plain(given, plan.probes);
            if (further == null
                    && JacksonInternals.is(given, "AnyGetterWriter")
                    && !JacksonInternals.lacks(given, "_mapSerializer")) {
                further = (AnyGetterWriter) given;
            } else if (property != null && ExactSchema.isName(property.getName())) {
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
                        bean.key.typeId().stream().limit(1), properties.stream().map(BeanPropertyWriter::getName))
                .mapToInt(BeanWriters::savedBy)
                .sum();
        ValueWriter plain = new ObjectValue(branch, bean.shape, bean.properties, saved);
        return further == null ? plain : OpenBeanWriter.of(plan, place, bean.key, List.of(all), further, plain);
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
        BeanPlans.Bean bean = beans.begin(key);
        if (bean == null) {
            return null;
        }
        List<ValueWriter> writers = bean.writers;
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
        boolean optional = PropertyWriter.mayBeLeftOut(property);
        Class<?> raw = property.getMember().getRawType();
        if (raw.isPrimitive() && !optional && property.getTypeSerializer() == null) {
            Class<?> box = ScalarProbes.boxed(raw);
            Scalar scalar = plan.probes.written(box, PropertyWriter.serializer(plan, property, box));
            if (scalar != null) {
                shape.all().add(new Shape.Member(property.getName(), scalar));
                // It has no union's byte.
                int saving = scalar.saving() + 1;
                return (out, bean) -> {
                    out.saved += saving;
                    scalar.write(out, (Object) getter.invokeExact(bean));
                };
            }
        }
        Union union = new Union(plan);
        shape.all().add(new Shape.Member(property.getName(), union.choice));
        int absent = optional ? union.branch(Shape.Mark.ABSENT) : -1;
        PropertyWriter writer = PropertyWriter.of(
                plan, owner, property, union, new SiteKey(owner, List.of(PropertyWriter.stepOf(property))));
        MethodHandle values = writer.values().writer();
        boolean mayBeOwner = raw.isAssignableFrom(owner);
        if (!optional && !mayBeOwner && writer.ownNull() == null) {
            return (out, bean) -> {
                values.invokeExact(out, (Object) getter.invokeExact(bean));
            };
        }
        return new RuledProperty(writer, values, absent, savedBy(property.getName()));
    }

    private record ObjectValue(int branch, Shape.Members shape, MethodHandle properties, int saved)
            implements ValueWriter {
        @Override
        public void write(ExactOutput out, Object value) throws Throwable {
            out.enter(branch, value);
            Projection projection = out.projection;
            if (projection == null || !projection.write(shape, out, value)) {
                out.saved += saved;
                properties.invokeExact(out, value);
            }
            out.leave();
        }
    }

    /** A property that may be left out, or has a null of its own. */
    private record RuledProperty(PropertyWriter property, MethodHandle values, int absent, int saved)
            implements ValueWriter {

        @Override
        public void write(ExactOutput out, Object bean) throws Throwable {
            Object value = property.valueOf(out, bean);
            if (PropertyWriter.isLeftOut(value)) {
                out.writeInt(absent);
                out.saved -= saved + 1;
            } else if (value == null) {
                property.write(out, null);
            } else {
                values.invokeExact(out, value);
            }
        }
    }
}
