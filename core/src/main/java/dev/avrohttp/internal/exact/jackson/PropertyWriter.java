package dev.avrohttp.internal.exact.jackson;

import java.io.OutputStream;
import java.lang.invoke.MethodHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.impl.PropertySerializerMap;

/**
 * Does for one property of a bean what Jackson's writer of that property does.
 *
 * @param omitted equals the values that are left out, or is Jackson's mark for the empty ones
 * @param undefined equals a further value that is left out
 * @param ownNull writes a null, if that is not plainly a null
 */
record PropertyWriter(
        BeanPropertyWriter property,
        MethodHandle getter,
        WriteSite.AnyValue values,
        @Nullable Object omitted,
        @Nullable Object undefined,
        boolean writesNull,
        @Nullable ValueSerializer<Object> ownNull) {

    private static final Object LEFT_OUT = new Object();

    /** Gives the union the branches of the property's values. */
    static PropertyWriter of(WritePlan plan, Class<?> owner, BeanPropertyWriter property, Union union, SiteKey key) {
        WriteSite place = new WriteSite(
                plan,
                union,
                key,
                owner.getSimpleName() + "." + property.getName(),
                true,
                property.getTypeSerializer(),
                type -> serializer(plan, property, type));
        ValueSerializer<Object> nulls = JacksonInternals.find(property, "_nullSerializer");
        return new PropertyWriter(
                property,
                JacksonInternals.handle(property.getMember(), false),
                place.open(
                        property.getSerializationType() == null ? property.getType() : property.getSerializationType()),
                JacksonInternals.find(property, "_suppressableValue"),
                JacksonModules.undefinedOf(property),
                nulls != null,
                JacksonInternals.is(nulls, "NullSerializer") ? null : nulls);
    }

    /** The step that names a property in a {@link SiteKey}. */
    static Object stepOf(BeanPropertyWriter property) {
        return List.of(property.getName(), property.getType());
    }

    static boolean mayBeLeftOut(BeanPropertyWriter property) {
        return JacksonInternals.find(property, "_suppressableValue") != null
                || JacksonModules.undefinedOf(property) != null
                || (!property.getMember().getRawType().isPrimitive() && !property.hasNullSerializer());
    }

    /** Goes through the property's own cache, since Jackson does not always make the same serializer twice. */
    @SuppressWarnings("unchecked")
    static ValueSerializer<Object> serializer(WritePlan plan, BeanPropertyWriter property, Class<?> type) {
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

    /** Calls the getter. Returns the value to write, unless that {@link #isLeftOut}. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Object valueOf(ExactOutput out, Object bean) throws Throwable {
        Object value = (Object) getter.invokeExact(bean);
        if (value == null) {
            return !writesNull || (omitted != null && out.context().includeFilterSuppressNulls(omitted))
                    ? LEFT_OUT
                    : null;
        }
        if ((undefined != null && undefined.equals(value))
                || (omitted != null && values.isOmitted(out, value, omitted))) {
            return LEFT_OUT;
        }
        if (value == bean && isWrittenAsNull(out, bean)) {
            return writesNull ? null : LEFT_OUT;
        }
        return value;
    }

    @SuppressWarnings("ReferenceEquality")
    static boolean isLeftOut(@Nullable Object value) {
        return value == LEFT_OUT;
    }

    void write(ExactOutput out, @Nullable Object value) throws Throwable {
        if (value == null && ownNull != null) {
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
}
