package dev.avrohttp.internal.marked;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;

/** A pattern such as {@code yyyy-MM-dd HH:mm} keeps part of a time out of JSON, and so has to keep it out of Avro. */
final class TimeFormats {

    /** Every part of it differs from that of a round time. */
    private static final OffsetDateTime SAMPLE =
            OffsetDateTime.of(1987, 11, 23, 17, 43, 29, 123_456_789, ZoneOffset.UTC);

    private static final Map<Class<?>, Object> SAMPLES = Map.ofEntries(
            Map.entry(Instant.class, SAMPLE.toInstant()),
            Map.entry(OffsetDateTime.class, SAMPLE),
            Map.entry(ZonedDateTime.class, SAMPLE.toZonedDateTime()),
            Map.entry(OffsetTime.class, SAMPLE.toOffsetTime()),
            Map.entry(LocalDateTime.class, SAMPLE.toLocalDateTime()),
            Map.entry(LocalDate.class, SAMPLE.toLocalDate()),
            Map.entry(LocalTime.class, SAMPLE.toLocalTime()),
            Map.entry(YearMonth.class, YearMonth.from(SAMPLE)),
            Map.entry(MonthDay.class, MonthDay.from(SAMPLE)),
            Map.entry(Duration.class, Duration.between(Instant.EPOCH, SAMPLE)),
            Map.entry(Date.class, Date.from(SAMPLE.toInstant())));

    private TimeFormats() {}

    /** Returns how to cut a time down to what its JSON shows, or null if its JSON shows all of it. */
    static @Nullable Translation cutting(MapperView view, JavaType type, PropertyContext context) {
        Object sample = SAMPLES.get(type.getRawClass());
        if (sample == null) {
            return null;
        }
        ValueSerializer<Object> serializer = view.serializer(type, context.property());
        ValueDeserializer<Object> deserializer = view.deserializer(type, context.property());
        Translation throughJson =
                Translation.of(Object.class, time -> view.parse(deserializer, view.tokens(serializer, time)));
        try {
            return moment(sample).equals(moment(Objects.requireNonNull(throughJson.apply(sample))))
                    ? null
                    : throughJson;
        } catch (RuntimeException unreadable) {
            throw context.unsupported(
                    "has a format that Jackson cannot read back as a "
                            + type.getRawClass().getSimpleName(),
                    "Give it a whole pattern, or a type that has only the parts which the pattern shows");
        }
    }

    /** Jackson moves a time to its own zone, which loses nothing that JSON hides. */
    private static Object moment(Object time) {
        return time instanceof OffsetDateTime offset
                ? offset.toInstant()
                : time instanceof ZonedDateTime zoned ? zoned.toInstant() : time;
    }
}
