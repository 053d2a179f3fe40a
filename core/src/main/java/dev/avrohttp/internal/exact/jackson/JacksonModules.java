package dev.avrohttp.internal.exact.jackson;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.lang.invoke.MethodHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.ser.BeanPropertyWriter;

/**
 * What three well-known modules put in the place of Jackson's own parts: Blackbird, the Hibernate module and {@code JsonNullable}. None of them
 * is a dependency, so each is known by the names in {@link KnownClasses}.
 */
final class JacksonModules {

    private static final String NULLABLE_WRITER = "JsonNullableJackson3BeanPropertyWriter";

    private JacksonModules() {}

    /** Returns a writer whose fields say all that it does, as those of Jackson's own do, or null if there is none. */
    static @Nullable BeanPropertyWriter plain(BeanPropertyWriter property, ScalarProbes probes) {
        if (JacksonInternals.is(property, "BeanPropertyWriter", NULLABLE_WRITER)) {
            return property;
        }
        boolean scalar = JacksonInternals.is(
                property, "StringPropertyWriter", "IntPropertyWriter", "LongPropertyWriter", "BooleanPropertyWriter");
        if (!scalar && !JacksonInternals.is(property, "ObjectPropertyWriter")) {
            return null;
        }
        if (!JacksonInternals.lacks(property, "broken")) {
            return plain(JacksonInternals.get(property, "fallbackWriter"), probes);
        }
        return !scalar || isAsItsSerializer(property, probes) ? property : null;
    }

    /** Blackbird writes a scalar by itself. It asks no serializer and no filter. */
    private static boolean isAsItsSerializer(BeanPropertyWriter property, ScalarProbes probes) {
        Class<?> type = ScalarProbes.boxed(property.getMember().getRawType());
        Object omitted = JacksonInternals.find(property, "_suppressableValue");
        return property.hasSerializer()
                && property.getTypeSerializer() == null
                && probes.written(type, property.getSerializer()) != null
                && (omitted == null || omitted == JsonInclude.Include.NON_EMPTY || type.isInstance(omitted));
    }

    /** The value for which a property of the type {@code JsonNullable} is left out. */
    static @Nullable Object undefinedOf(BeanPropertyWriter property) {
        if (!JacksonInternals.is(property, NULLABLE_WRITER)) {
            return null;
        }
        Class<?> type = ClassUtils.resolveClassName(
                "org.openapitools.jackson.nullable.JsonNullable",
                property.getClass().getClassLoader());
        return JacksonInternals.call(type, type, "undefined", List.of());
    }

    /** Returns the property of Jackson's that one of Blackbird's does the same as, and any other as it is. */
    static SettableBeanProperty plain(SettableBeanProperty property) {
        boolean scalar = JacksonInternals.is(
                        property,
                        "SettableStringProperty",
                        "SettableIntProperty",
                        "SettableLongProperty",
                        "SettableBooleanProperty")
                && JacksonInternals.is(
                        property.getValueDeserializer(),
                        "StringDeserializer",
                        "IntegerDeserializer",
                        "LongDeserializer",
                        "BooleanDeserializer")
                && property.getValueTypeDeserializer() == null;
        return scalar || JacksonInternals.is(property, "SettableObjectProperty")
                ? JacksonInternals.get(property, "delegate")
                : property;
    }

    /** Whether it is Jackson's deserializer of beans, or Blackbird's with a property for each name that it expects. */
    static boolean readsBeans(@Nullable Object deserializer) {
        if (deserializer == null || !JacksonInternals.is(deserializer, "SuperSonicBeanDeserializer")) {
            return JacksonInternals.is(deserializer, "BeanDeserializer");
        }
        Object[] properties = JacksonInternals.find(deserializer, "_orderedProperties");
        return properties != null
                && properties.length == JacksonInternals.<Object[]>get(deserializer, "_orderedPropertyNames").length;
    }

    /** The Hibernate module wraps the serializer of every collection. It writes one that is not loaded as null. */
    static @Nullable ValueWriter collection(
            WritePlan plan, WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        ValueSerializer<Object> wrapped = JacksonInternals.get(serializer, "_serializer");
        ValueWriter writer = plan.writer(place, type, wrapped);
        MethodHandle loaded = JacksonInternals.method(serializer, "findLazyValue");
        if (writer == null || !loaded.type().parameterType(0).isAssignableFrom(type)) {
            return writer;
        }
        MethodHandle load = loaded.asType(loaded.type().generic());
        ValueWriter leaf = place.leaf(wrapped);
        return (out, value) -> {
            Object items = (Object) load.invokeExact(value);
            if (items == null) {
                out.writeInt(Union.NULL);
            } else {
                (items.getClass() == type ? writer : leaf).write(out, items);
            }
        };
    }

    /** It writes a proxy as its entity, its id or null. */
    static @Nullable ValueWriter proxy(
            WritePlan plan, WriteSite place, Class<?> type, ValueSerializer<Object> serializer) {
        BeanProperty property = JacksonInternals.find(serializer, "_property");
        WriteSite inner =
                place.standIn(type, null, held -> plan.context().findPrimaryPropertySerializer(held, property));
        if (inner == null) {
            return null;
        }
        MethodHandle proxied = JacksonInternals.method(serializer, "findProxied");
        MethodHandle load = proxied.asType(proxied.type().generic());
        WriteSite.AnyValue values = inner.open(plan.mapper.constructType(Object.class));
        return (out, value) -> values.write(out, (Object) load.invokeExact(value));
    }

    /** {@code JsonNullable} has its own idea of a blank string, unless it holds text. */
    static boolean mindsBlankText(Object deserializer) {
        return JacksonInternals.is(deserializer, "JsonNullableJackson3Deserializer")
                && (!JacksonInternals.has(deserializer, "isStringLike")
                        || JacksonInternals.lacks(deserializer, "isStringLike"));
    }
}
