package dev.avrohttp.internal.exact;

import dev.avrohttp.internal.codec.shape.JsonReason;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.NullValueProvider;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.impl.MethodProperty;
import tools.jackson.databind.deser.impl.NullsConstantProvider;
import tools.jackson.databind.jsontype.TypeDeserializer;

/**
 * What Jackson reads a value with, in one place.
 *
 * @param skipsNull whether a null leaves the property as it is
 */
record Target(
        ValueDeserializer<?> deserializer,
        @Nullable TypeDeserializer types,
        NullValueProvider nulls,
        boolean skipsNull) {

    static Target of(ValueDeserializer<?> deserializer, @Nullable TypeDeserializer types) {
        return new Target(deserializer, types, deserializer, false);
    }

    static Target of(SettableBeanProperty property) {
        NullValueProvider nulls = property.getNullValueProvider();
        return new Target(
                property.getValueDeserializer(),
                property.getValueTypeDeserializer(),
                nulls,
                property instanceof MethodProperty && NullsConstantProvider.isSkipper(nulls));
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
