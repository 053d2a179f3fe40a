package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.Scalar;
import dev.avrohttp.internal.exact.form.Shape;
import java.math.BigDecimal;
import java.math.BigInteger;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.std.StdScalarDeserializer;

/**
 * Shows one scalar to one of Jackson's own deserializers, as the parser of its JSON would. Every other method fails, since there is no delegate, and
 * the value is then read from its text.
 */
final class TokenParser extends JsonParserDelegate {

    private final StreamReadConstraints bounds;
    private final JsonToken token;
    private final String text;

    @SuppressWarnings("NullAway")
    private TokenParser(StreamReadConstraints bounds, JsonToken token, String text) {
        super(null);
        this.bounds = bounds;
        this.token = token;
        this.text = text;
    }

    /** Whether a deserializer is one of Jackson's own for a scalar, and hands its parser to no other. */
    static boolean suits(Object deserializer) {
        return deserializer instanceof StdScalarDeserializer<?>
                && JacksonInternals.isJacksons(deserializer)
                && JacksonInternals.holdsNo(deserializer, ValueDeserializer.class, ValueInstantiator.class);
    }

    /** Reads a scalar or a symbol. */
    static TokenParser read(Shape shape, ExactInput in) {
        if (shape instanceof Shape.Symbols symbols) {
            return new TokenParser(in.bounds, JsonToken.VALUE_STRING, symbols.read(in));
        }
        if (shape == Scalar.STRING) {
            return new TokenParser(in.bounds, JsonToken.VALUE_STRING, in.readString());
        }
        Scalar scalar = (Scalar) shape;
        String json = scalar.json(scalar.read(in));
        JsonToken token = switch (json.charAt(0)) {
            case '"' -> JsonToken.VALUE_STRING;
            case 't' -> JsonToken.VALUE_TRUE;
            case 'f' -> JsonToken.VALUE_FALSE;
            default ->
                json.contains(".") || json.contains("E") ? JsonToken.VALUE_NUMBER_FLOAT : JsonToken.VALUE_NUMBER_INT;
        };
        return new TokenParser(
                in.bounds, token, token == JsonToken.VALUE_STRING ? json.substring(1, json.length() - 1) : json);
    }

    /** The text of a number of this kind. */
    private String number(boolean whole) {
        if (whole ? token != JsonToken.VALUE_NUMBER_INT : !token.isNumeric()) {
            throw JsonReason.CONTEXT.exception();
        }
        return text;
    }

    @Override
    public StreamReadConstraints streamReadConstraints() {
        return bounds;
    }

    @Override
    public JsonToken currentToken() {
        return token;
    }

    @Override
    public int currentTokenId() {
        return token.id();
    }

    @Override
    public boolean hasToken(JsonToken other) {
        return token == other;
    }

    @Override
    public boolean hasTokenId(int id) {
        return token.id() == id;
    }

    @Override
    public boolean isExpectedStartArrayToken() {
        return false;
    }

    @Override
    public boolean isExpectedStartObjectToken() {
        return false;
    }

    @Override
    public boolean isExpectedNumberIntToken() {
        return token == JsonToken.VALUE_NUMBER_INT;
    }

    @Override
    public String getString() {
        return text;
    }

    @Override
    public String getValueAsString() {
        return text;
    }

    @Override
    public int getStringLength() {
        return text.length();
    }

    @Override
    public int getIntValue() {
        return Integer.parseInt(number(true));
    }

    @Override
    public long getLongValue() {
        return Long.parseLong(number(true));
    }

    @Override
    public BigInteger getBigIntegerValue() {
        return new BigInteger(number(true));
    }

    @Override
    public BigDecimal getDecimalValue() {
        return new BigDecimal(number(false));
    }

    @Override
    public double getDoubleValue() {
        return Double.parseDouble(number(false));
    }

    @Override
    public float getFloatValue() {
        return Float.parseFloat(number(false));
    }
}
