package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.JsonReason;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.jdk.StringDeserializer;

/**
 * Reads an item for an array or a collection of strings, which has no deserializer for them. It reads a scalar as the usual deserializer
 * does, but has rules of its own for an array or an object in a string's place.
 */
final class StringItem extends ValueDeserializer<String> {
    static final StringItem INSTANCE = new StringItem();

    private StringItem() {}

    @Override
    public String deserialize(JsonParser parser, DeserializationContext context) {
        if (!parser.currentToken().isScalarValue()) {
            throw JsonReason.CONTEXT.exception();
        }
        return StringDeserializer.instance.deserialize(parser, context);
    }
}
