package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.DecimalLogical;
import dev.avrohttp.internal.codec.binding.Logical;
import dev.avrohttp.internal.codec.binding.TimeLogical;
import dev.avrohttp.internal.codec.binding.UuidLogical;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonToken;

/** Logical types as people write them. */
final class LogicalText {

    private static final DateTimeFormatter INSTANT = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .optionalStart()
            .appendLiteral(' ')
            .optionalEnd()
            .parseLenient()
            .appendOffset("+HH", "Z")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private LogicalText() {}

    /** Returns the Java value, or null if the token is not its readable form. */
    static @Nullable Object parse(Logical logical, JsonToken token, String text, JsonForm form) {
        boolean quoted = token == JsonToken.VALUE_STRING;
        if (logical.javaType() == BigDecimal.class) {
            // In Avro's form a string is the decimal's bytes, whatever it looks like.
            return token.isNumeric() || (quoted && form == JsonForm.PLAIN) ? NumberText.decimal(text, quoted) : null;
        }
        if (!quoted || text.length() > 80) {
            return null;
        }
        if (logical instanceof UuidLogical uuid) {
            return uuid.fixed() && form == JsonForm.AVRO && text.length() == 16
                    ? null
                    : UuidLogical.parse(text.strip());
        }
        try {
            return time(logical.javaType(), text.strip());
        } catch (DateTimeException ex) {
            return null;
        }
    }

    private static Object time(Class<?> type, String text) {
        if (type == LocalDate.class) {
            LocalDate date = text.length() == 10 ? IsoText.date(text) : null;
            return date == null ? LocalDate.parse(text) : date;
        }
        if (type == LocalTime.class) {
            return LocalTime.parse(text);
        }
        Instant usual = type == Instant.class ? IsoText.instant(text) : null;
        if (usual != null) {
            return usual;
        }
        String iso =
                text.length() > 10 && text.charAt(10) == ' ' ? text.substring(0, 10) + 'T' + text.substring(11) : text;
        return type == Instant.class ? OffsetDateTime.parse(iso, INSTANT).toInstant() : LocalDateTime.parse(iso);
    }

    /**
     * Whether the token may be the underlying value. A time's count must be a number: in quotes, "20260301" is more
     * likely a date in a form that we do not read.
     */
    static boolean takesUnderlying(Logical logical, JsonToken token, JsonForm form) {
        return logical instanceof TimeLogical ? token.isNumeric() : form == JsonForm.AVRO;
    }

    static String expected(Logical logical) {
        Class<?> type = logical.javaType();
        if (type == BigDecimal.class) {
            return "a decimal number such as 12.34";
        }
        if (type == UUID.class) {
            return "a UUID such as \"123e4567-e89b-12d3-a456-426614174000\"";
        }
        if (type == Instant.class) {
            return "a timestamp with a zone, such as \"2026-03-01T10:00:00Z\",";
        }
        if (type == LocalDateTime.class) {
            return "a timestamp with no zone, such as \"2026-03-01T10:00:00\",";
        }
        return type == LocalDate.class ? "a date such as \"2026-03-01\"" : "a time of day such as \"10:00:00\"";
    }

    static void write(Object value, JsonGenerator json) {
        if (value instanceof BigDecimal decimal) {
            // A negative or an outlandish scale is kept as an exponent rather than spelled out in zeros.
            json.writeNumber(
                    decimal.scale() >= 0 && decimal.scale() <= DecimalLogical.MAX_DIGITS
                            ? decimal.toPlainString()
                            : decimal.toString());
        } else if (value instanceof LocalTime time) {
            json.writeString(DateTimeFormatter.ISO_LOCAL_TIME.format(time));
        } else if (value instanceof LocalDateTime time) {
            json.writeString(DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time));
        } else {
            json.writeString(value instanceof Instant instant ? IsoText.of(instant) : value.toString());
        }
    }
}
