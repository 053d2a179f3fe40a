package dev.avrohttp.internal.codec.binding;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A logical type of the specification. Avro's own conversions are not used for these: they wrap a time of day round the
 * clock, take {@code 1-1-1-1-1} for a UUID, and allocate for lengths that they have not checked.
 */
public sealed interface Logical permits TimeLogical, DecimalLogical, BigDecimalLogical, UuidLogical {

    Class<?> javaType();

    /** Refuses a raw value that is outside the type. */
    Object toJava(Object raw);

    /** Drops the digits of a time that are finer than its unit, as generated setters do. Refuses any other loss. */
    Object toRaw(Object value);

    /** Refuses any loss. */
    default Object toRawExactly(Object value) {
        return toRaw(value);
    }

    /** Equality, without the tens of milliseconds that a record's own method takes to link. */
    default boolean sameAs(@Nullable Logical other) {
        if (this instanceof TimeLogical time) {
            return other instanceof TimeLogical twin
                    && twin.javaType() == time.javaType()
                    && twin.perSecond() == time.perSecond();
        }
        if (this instanceof DecimalLogical decimal) {
            return other instanceof DecimalLogical twin
                    && twin.precision() == decimal.precision()
                    && twin.scale() == decimal.scale()
                    && twin.size() == decimal.size();
        }
        return this instanceof UuidLogical uuid
                ? other instanceof UuidLogical twin && twin.fixed() == uuid.fixed()
                : other instanceof BigDecimalLogical;
    }

    /** Whether every value of this type can be held exactly by another of the same Java class. */
    default boolean fitsIn(Logical other) {
        return sameAs(other);
    }

    /** Goes by the attribute, since Avro 1.11 knows neither nanoseconds nor a UUID in a fixed type. */
    static @Nullable Logical of(Schema schema) {
        String name = schema.getProp(LogicalType.LOGICAL_TYPE_PROP);
        if (name == null) {
            return null;
        }
        boolean fixed = schema.getType() == Schema.Type.FIXED;
        if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
            return new DecimalLogical(decimal.getPrecision(), decimal.getScale(), fixed ? schema.getFixedSize() : 0);
        }
        return switch (schema.getType()) {
            case BYTES -> name.equals("big-decimal") ? new BigDecimalLogical() : null;
            case STRING, FIXED ->
                name.equals("uuid") && (!fixed || schema.getFixedSize() == 16) ? new UuidLogical(fixed) : null;
            case INT ->
                switch (name) {
                    case "date" -> new TimeLogical(LocalDate.class, 1, true);
                    case "time-millis" -> new TimeLogical(LocalTime.class, 1_000, true);
                    default -> null;
                };
            case LONG ->
                switch (name) {
                    case "time-micros" -> new TimeLogical(LocalTime.class, 1_000_000, false);
                    case "timestamp-millis" -> new TimeLogical(Instant.class, 1_000, false);
                    case "timestamp-micros" -> new TimeLogical(Instant.class, 1_000_000, false);
                    case "timestamp-nanos" -> new TimeLogical(Instant.class, 1_000_000_000, false);
                    case "local-timestamp-millis" -> new TimeLogical(LocalDateTime.class, 1_000, false);
                    case "local-timestamp-micros" -> new TimeLogical(LocalDateTime.class, 1_000_000, false);
                    case "local-timestamp-nanos" -> new TimeLogical(LocalDateTime.class, 1_000_000_000, false);
                    default -> null;
                };
            default -> null;
        };
    }
}
