package dev.avrohttp.internal.shape;

import dev.avrohttp.internal.Fault;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;

/** A date, a time of day or a timestamp, counted in days or in parts of a second. */
public record TimeLogical(Class<?> javaType, long perSecond, boolean isInt) implements Logical {

    private static final long NANOS = 1_000_000_000L;

    @Override
    public Object toJava(Object raw) {
        long count = isInt ? (Integer) raw : (Long) raw;
        if (javaType == LocalDate.class) {
            return LocalDate.ofEpochDay(count);
        }
        if (javaType == LocalTime.class) {
            if (count < 0 || count >= 86_400 * perSecond) {
                throw Fault.malformed("a time within one day", count + " " + unit());
            }
            return LocalTime.ofNanoOfDay(count * (NANOS / perSecond));
        }
        long seconds = Math.floorDiv(count, perSecond);
        int nanos = (int) ((count - seconds * perSecond) * (NANOS / perSecond));
        return javaType == Instant.class
                ? Instant.ofEpochSecond(seconds, nanos)
                : LocalDateTime.ofEpochSecond(seconds, nanos, ZoneOffset.UTC);
    }

    @Override
    public Object toRaw(Object value) {
        try {
            long count = count(value);
            return isInt ? (Object) Math.toIntExact(count) : (Object) count;
        } catch (ArithmeticException ex) {
            throw Fault.malformed("a time within the range of its type", value.toString());
        }
    }

    private long count(Object value) {
        if (javaType == Instant.class) {
            return count(((Instant) value).getEpochSecond(), ((Instant) value).getNano());
        }
        if (javaType == LocalDate.class) {
            return ((LocalDate) value).toEpochDay();
        }
        if (javaType == LocalTime.class) {
            return ((LocalTime) value).toNanoOfDay() / (NANOS / perSecond);
        }
        return count(((LocalDateTime) value).toEpochSecond(ZoneOffset.UTC), ((LocalDateTime) value).getNano());
    }

    private long count(long seconds, int nanos) {
        long part = nanos / (NANOS / perSecond);
        // Counting back from the next second keeps the product in range at the earliest time that fits.
        return seconds < 0
                ? Math.addExact(Math.multiplyExact(seconds + 1, perSecond), part - perSecond)
                : Math.addExact(Math.multiplyExact(seconds, perSecond), part);
    }

    @Override
    public Object toRawExactly(Object value) {
        Object raw = toRaw(value);
        if (!toJava(raw).equals(value)) {
            throw Fault.malformed("a time in whole " + unit(), value.toString());
        }
        return raw;
    }

    @Override
    public boolean fitsIn(Logical other) {
        return other instanceof TimeLogical time && time.perSecond >= perSecond;
    }

    private String unit() {
        return perSecond == 1_000 ? "milliseconds" : perSecond == NANOS ? "nanoseconds" : "microseconds";
    }
}
