package dev.avrohttp.internal.exact.jackson;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonToken;
import tools.jackson.core.type.WritableTypeId;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.jdk.MapSerializer;
import tools.jackson.databind.ser.std.StdSerializer;

/** Writes a bean with an any-getter: by compiled code while its map is empty, and otherwise as a leaf. */
record OpenBeanWriter(
        List<BeanPropertyWriter> properties, Accessor getter, MapSerializer entries, ValueWriter plain, WriteSite place)
        implements ValueWriter {

    /** Returns null unless the any-getter is sure to give a map. */
    static @Nullable ValueWriter of(
            List<BeanPropertyWriter> properties, AnyGetterWriter further, ValueWriter plain, WriteSite place) {
        // Jackson 3.3 has renamed the field.
        AnnotatedMember getter =
                JacksonInternals.get(further, JacksonInternals.has(further, "_anyGetter") ? "_anyGetter" : "_accessor");
        return Map.class.isAssignableFrom(getter.getRawType())
                ? new OpenBeanWriter(
                        properties,
                        Accessor.of(getter, further.getName()),
                        JacksonInternals.get(further, "_mapSerializer"),
                        plain,
                        place)
                : null;
    }

    @Override
    public void write(ExactOutput out, Object bean) throws Throwable {
        Map<?, ?> further = (Map<?, ?>) getter.get(out, bean);
        if (further == null || further.isEmpty()) {
            plain.write(out, bean);
        } else {
            out.writeLeaf(bean, new WithEntries(this, further), place.types, place);
        }
    }

    /** Does what the bean's serializer does, but does not call the any-getter again. */
    private static final class WithEntries extends StdSerializer<Object> {
        private final OpenBeanWriter writer;
        private final Map<?, ?> further;

        WithEntries(OpenBeanWriter writer, Map<?, ?> further) {
            super(Object.class);
            this.writer = writer;
            this.further = further;
        }

        @Override
        public void serialize(Object bean, JsonGenerator generator, SerializationContext context) {
            generator.writeStartObject(bean);
            writeProperties(bean, generator, context);
            generator.writeEndObject();
        }

        @Override
        public void serializeWithType(
                Object bean, JsonGenerator generator, SerializationContext context, TypeSerializer types) {
            WritableTypeId id = types.typeId(bean, JsonToken.START_OBJECT);
            types.writeTypePrefix(generator, context, id);
            generator.assignCurrentValue(bean);
            writeProperties(bean, generator, context);
            types.writeTypeSuffix(generator, context, id);
        }

        private void writeProperties(Object bean, JsonGenerator generator, SerializationContext context) {
            for (BeanPropertyWriter property : writer.properties()) {
                try {
                    if (property instanceof AnyGetterWriter) {
                        writer.entries().serializeWithoutTypeInfo(further, generator, context);
                    } else {
                        property.serializeAsProperty(bean, generator, context);
                    }
                } catch (Exception ex) {
                    wrapAndThrow(context, ex, bean, property.getName());
                }
            }
        }
    }
}
