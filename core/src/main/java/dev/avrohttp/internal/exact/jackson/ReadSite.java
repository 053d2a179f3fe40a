package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.JsonReason;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.NullValueProvider;
import tools.jackson.databind.deser.SettableAnyProperty;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.impl.MethodProperty;
import tools.jackson.databind.deser.impl.NullsConstantProvider;
import tools.jackson.databind.jsontype.TypeDeserializer;

/**
 * What Jackson reads a value with, in one place.
 *
 * @param skipsNull whether a null leaves the property as it is
 */
record ReadSite(
        ValueDeserializer<?> deserializer,
        @Nullable TypeDeserializer types,
        NullValueProvider nulls,
        boolean skipsNull) {

    static ReadSite of(ValueDeserializer<?> deserializer, @Nullable TypeDeserializer types) {
        return new ReadSite(deserializer, types, deserializer, false);
    }

    /** For a whole body. */
    static ReadSite root(ObjectMapper mapper, JavaType type) {
        DeserializationContext context = mapper._deserializationContext();
        TypeDeserializer types = context.findTypeDeserializer(type);
        return of(context.findContextualValueDeserializer(type, null), types == null ? null : types.forProperty(null));
    }

    /** For what an {@code Optional} or its like holds. Returns null for any other deserializer. */
    static @Nullable ReadSite referredBy(ValueDeserializer<?> deserializer) {
        return JacksonInternals.is(deserializer, "Jdk8OptionalDeserializer", "JsonNullableJackson3Deserializer")
                        && JacksonInternals.lacks(deserializer, "_valueInstantiator")
                ? of(
                        JacksonInternals.get(deserializer, "_valueDeserializer"),
                        JacksonInternals.find(deserializer, "_valueTypeDeserializer"))
                : null;
    }

    static ReadSite of(SettableBeanProperty property) {
        NullValueProvider nulls = property.getNullValueProvider();
        return new ReadSite(
                property.getValueDeserializer(),
                property.getValueTypeDeserializer(),
                nulls,
                property instanceof MethodProperty && NullsConstantProvider.isSkipper(nulls));
    }

    /** Jackson 3.3 has given the any-setter a provider of nulls. */
    static ReadSite of(SettableAnyProperty further) {
        ValueDeserializer<?> deserializer = JacksonInternals.get(further, "_valueDeserializer");
        NullValueProvider nulls =
                JacksonInternals.has(further, "_nullProvider") ? JacksonInternals.find(further, "_nullProvider") : null;
        return new ReadSite(
                deserializer,
                JacksonInternals.find(further, "_valueTypeDeserializer"),
                nulls == null ? deserializer : nulls,
                false);
    }

    @Nullable
    Object nullValue(ExactInput in) {
        return skipsNull ? ValueReader.NONE : nulls.getNullValue(in.context());
    }

    /** What becomes of a null that a deserializer or a creator returns differs by place and by version, unless it stays null. */
    @Nullable
    Object result(@Nullable Object value, ExactInput in) {
        if (value == null && nullValue(in) != null) {
            throw JsonReason.CONTEXT.exception();
        }
        return value;
    }
}
