package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Fault;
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
        return fromCount(isInt ? (Integer) raw : (Long) raw);
    }

    public Object fromCount(long count) {
        if (javaType == LocalDate.class) {
            return LocalDate.ofEpochDay(count);
        }
        if (javaType == LocalTime.class) {
            if (count < 0 || count >= 86_400 * perSecond) {
                throw Fault.malformed("a time within one day", count + " " + unit());
            }
            return LocalTime.ofNanoOfDay(count * (NANOS / perSecond));
        }
        // Constant divisors become multiplications.
        long seconds = perSecond == 1_000
                ? Math.floorDiv(count, 1_000L)
                : perSecond == NANOS ? Math.floorDiv(count, NANOS) : Math.floorDiv(count, 1_000_000L);
        int nanos =
                (int) (count - seconds * perSecond) * (perSecond == 1_000 ? 1_000_000 : perSecond == NANOS ? 1 : 1_000);
        return javaType == Instant.class
                ? Instant.ofEpochSecond(seconds, nanos)
                : LocalDateTime.ofEpochSecond(seconds, nanos, ZoneOffset.UTC);
    }

    @Override
    public Object toRaw(Object value) {
        long count = toCount(value);
        return isInt ? (Object) (int) count : (Object) count;
    }

    public long toCount(Object value) {
        try {
            long count = count(value);
            return isInt ? Math.toIntExact(count) : count;
        } catch (ArithmeticException ex) {
            throw Fault.malformed("a time within the range of its type", value.toString());
        }
    }

    @SuppressWarnings({"JavaInstantGetSecondsGetNano", "JavaLocalDateTimeGetNano"})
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
        long part = perSecond == 1_000 ? nanos / 1_000_000 : perSecond == NANOS ? nanos : nanos / 1_000;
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
