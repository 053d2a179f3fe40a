package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.Logical;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.TimeLogical;
import dev.avrohttp.internal.codec.binding.UuidLogical;
import dev.avrohttp.internal.codec.binding.ValueConverter;
import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.support.Fault;
import io.micrometer.observation.transport.Kind;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalTime;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import org.apache.avro.Schema.Type;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** A primitive or fixed type, with its logical type if it has one. */
record ScalarMapping(ScalarBinding binding) implements JsonMapping {
    /** Starts the bytes of a decimal that are no number of its type. Base64 could be taken for digits. */
    private static final String HEX = "0x";

    @Override
    public @Nullable Object read(JsonCursor in, int depth) {
        JsonToken token = in.token();
        JsonParser parser = in.live();
        if (parser != null && binding.isPlain()) {
            Object number = readNumber(parser, token);
            if (number != null) {
                return number;
            }
        }
        return parse(token, token.isStructStart() ? "" : in.keptText(), in.form);
    }

    /** The usual cases, with no string in between. */
    private @Nullable Object readNumber(JsonParser parser, JsonToken token) {
        Type type = binding.type();
        if (token == JsonToken.VALUE_NUMBER_INT && (type == Type.INT || type == Type.LONG)) {
            JsonParser.NumberType size = parser.getNumberType();
            if (type == Type.INT) {
                return size == JsonParser.NumberType.INT ? parser.getIntValue() : null;
            }
            return size == JsonParser.NumberType.BIG_INTEGER ? null : parser.getLongValue();
        }
        if (token == JsonToken.VALUE_NUMBER_FLOAT && type == Type.DOUBLE) {
            double value = parser.getDoubleValue();
            return Double.isFinite(value) && value != 0 ? value : null;
        }
        return null;
    }

    private @Nullable Object parse(JsonToken token, String text, JsonForm form) {
        if (binding.type() == Type.NULL && token == JsonToken.VALUE_NULL) {
            return null;
        }
        Object unchanged = token == JsonToken.VALUE_STRING && isUnconverted() ? unchanged(text, form) : null;
        if (unchanged != null) {
            return binding.converter().wrap(unchanged);
        }
        Logical logical = binding.logical();
        Object value = logical == null ? null : LogicalText.parse(logical, token, text, form);
        if (value != null && logical != null) {
            if (logical instanceof UuidLogical && binding.converter() instanceof ValueConverter.Converted) {
                return value;
            }

            return binding.converter().wrap(binding.type() == Type.STRING ? text.strip() : logical.toRawExactly(value));
        }
        Object raw =
                logical == null || LogicalText.takesUnderlying(logical, token, form) ? raw(token, text, form) : null;
        if (raw == null) {
            throw Fault.malformed(expected(form), JsonCursor.describe(token, text));
        }
        return binding.converter().wrap(raw);
    }

    private boolean isUnconverted() {
        return binding.converter() instanceof ValueConverter.Unconverted;
    }

    /** The raw value of a string that has no readable form, for a logical type that the record does not convert. */
    private @Nullable Object unchanged(String text, JsonForm form) {
        if (binding.type() == Type.STRING) {
            return TextChecks.requireWhole(text);
        }
        if (form == JsonForm.PLAIN && isDecimal() && text.startsWith(HEX)) {
            try {
                byte[] bytes = HexFormat.of().parseHex(text, HEX.length(), text.length());
                return binding.type() == Type.FIXED
                                && bytes.length != binding.schema().getFixedSize()
                        ? null
                        : bytes;
            } catch (IllegalArgumentException ex) {
                return null;
            }
        }
        return null;
    }

    private boolean isDecimal() {
        return binding.logical() != null && binding.logical().javaType() == BigDecimal.class;
    }

    /** Whether a value may lack the readable form, so that plain JSON has another kind of value in its place. */
    boolean mayBeOutsideItsType() {
        return isUnconverted()
                && (isDecimal()
                        || (binding.logical() != null && binding.logical().javaType() == LocalTime.class));
    }

    boolean isOutsideItsType(Object value) {
        return mayBeOutsideItsType() && readable(binding.toRaw(value)) == null;
    }

    private @Nullable Object readable(Object raw) {
        try {
            return Objects.requireNonNull(binding.logical()).toJava(raw);
        } catch (Fault outside) {
            if (isUnconverted()) {
                return null;
            }
            throw outside;
        }
    }

    private @Nullable Object raw(JsonToken token, String text, JsonForm form) {
        boolean quoted = token == JsonToken.VALUE_STRING;
        boolean numeric = quoted || token.isNumeric();
        return switch (binding.type()) {
            case BOOLEAN ->
                switch (text.strip().toLowerCase(Locale.ROOT)) {
                    case "true" -> true;
                    case "false" -> false;
                    default -> null;
                };
            case INT, LONG -> numeric ? NumberText.whole(text, binding.type() == Type.INT) : null;
            case FLOAT, DOUBLE -> numeric ? NumberText.floating(text, binding.type() == Type.FLOAT) : null;
            case STRING -> quoted ? TextChecks.requireWhole(text) : null;
            case BYTES, FIXED -> quoted ? bytes(text, form) : null;
            default -> null;
        };
    }

    private @Nullable Object bytes(String text, JsonForm form) {
        byte[] bytes;
        if (form == JsonForm.AVRO) {
            if (text.chars().anyMatch(unit -> unit > 0xFF)) {
                return null;
            }
            bytes = text.getBytes(StandardCharsets.ISO_8859_1);
        } else {
            try {
                bytes = Base64.getDecoder()
                        .decode(text.replace('-', '+')
                                .replace('_', '/')
                                .replace("\r", "")
                                .replace("\n", ""));
            } catch (IllegalArgumentException ex) {
                return null;
            }
        }
        return binding.type() == Type.FIXED && bytes.length != binding.schema().getFixedSize() ? null : bytes;
    }

    private String expected(JsonForm form) {
        Logical logical = binding.logical();
        if (logical != null
                && (form == JsonForm.PLAIN || logical instanceof TimeLogical || binding.type() == Type.STRING)) {
            return LogicalText.expected(logical);
        }
        String size = binding.type() == Type.FIXED ? binding.schema().getFixedSize() + " " : "";
        return switch (binding.type()) {
            case BOOLEAN -> "true or false";
            case INT -> "an int, a whole number from -2147483648 to 2147483647,";
            case LONG -> "a long, a whole number of up to 64 bits,";
            case FLOAT, DOUBLE -> "a " + binding.type().getName() + ", a number such as 12.5,";
            case STRING -> "a string in quotes";
            case BYTES, FIXED ->
                size + (form == JsonForm.PLAIN ? "bytes in Base64" : "bytes as a string of characters up to U+00FF");
            default -> "null";
        };
    }

    @Override
    public boolean admits(JsonToken token, String text, JsonForm form) {
        if (token.isStructStart() || (token == JsonToken.VALUE_NULL) != (binding.type() == Type.NULL)) {
            return false;
        }
        try {
            parse(token, text, form);
            return true;
        } catch (Fault misfit) {
            return false;
        }
    }

    @Override
    public void write(@Nullable Object value, JsonOutput out, int depth) {
        JsonGenerator json = out.generator();
        if (value == null && binding.type() == Type.NULL) {
            json.writeNull();
            return;
        }
        if (binding.isPlain() && writeNumber(value, out)) {
            return;
        }
        Object raw = binding.toRaw(value);
        Logical logical = binding.logical();
        if (logical != null && out.form() == JsonForm.PLAIN && binding.type() != Type.STRING) {
            Object readable = readable(raw);
            if (readable != null) {
                LogicalText.write(readable, json);
                return;
            }
            if (raw instanceof byte[] bytes) {
                json.writeString(HEX + HexFormat.of().formatHex(bytes));
                return;
            }
        }
        switch (binding.type()) {
            case BOOLEAN -> json.writeBoolean((Boolean) raw);
            case INT -> json.writeNumber((Integer) raw);
            case LONG -> json.writeNumber((Long) raw);
            case FLOAT, DOUBLE -> writeFloating((Number) raw, json);
            case STRING -> json.writeString(TextChecks.requireWhole((String) raw));
            default ->
                json.writeString(
                        out.form() == JsonForm.PLAIN
                                ? Base64.getEncoder().encodeToString((byte[]) raw)
                                : new String((byte[]) raw, StandardCharsets.ISO_8859_1));
        }
    }

    /** The usual cases, with no converter in between. */
    private boolean writeNumber(@Nullable Object value, JsonOutput out) {
        JsonGenerator json = out.generator();
        if (binding.type() == Type.LONG && value instanceof Long number) {
            json.writeNumber(number.longValue());
        } else if (binding.type() == Type.INT && value instanceof Integer number) {
            json.writeNumber(number.intValue());
        } else if (binding.type() == Type.DOUBLE && value instanceof Double number && Double.isFinite(number)) {
            out.writeDouble(number);
        } else {
            return false;
        }
        return true;
    }

    private static void writeFloating(Number number, JsonGenerator json) {
        if (!Double.isFinite(number.doubleValue())) {
            json.writeString(number.toString());
        } else if (number instanceof Float single) {
            json.writeNumber(single.floatValue());
        } else {
            json.writeNumber(number.doubleValue());
        }
    }

    @Override
    public Kind kind(JsonForm form) {
        if (form == JsonForm.PLAIN && binding.logical() != null) {
            return binding.logical().javaType() == BigDecimal.class ? Kind.NUMBER : Kind.STRING;
        }
        return switch (binding.type()) {
            case NULL -> Kind.NULL;
            case BOOLEAN -> Kind.BOOLEAN;
            case INT, LONG, FLOAT, DOUBLE -> Kind.NUMBER;
            default -> Kind.STRING;
        };
    }
}
