package dev.avrohttp.internal.codec.json;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The usual ISO forms of dates and instants, several times as fast as {@code DateTimeFormatter}, which takes all others. */
final class IsoText {
    private static final long YEAR_10000 = 253_402_300_800L;

    private IsoText() {}

    /** Reads {@code 2026-03-01} from the start of a text, or returns null. */
    static @Nullable LocalDate date(String text) {
        if (text.length() < 10 || text.charAt(4) != '-' || text.charAt(7) != '-') {
            return null;
        }
        int year = digits(text, 0, 4);
        return year < 0 ? null : LocalDate.of(year, digits(text, 5, 7), digits(text, 8, 10));
    }

    /** Reads {@code 2026-03-01T10:00:00Z}, with or without a fraction, or returns null. */
    static @Nullable Instant instant(String text) {
        int zone = text.length() - 1;
        boolean shaped = (zone == 19 || (zone > 20 && zone <= 29 && text.charAt(19) == '.'))
                && text.charAt(zone) == 'Z'
                && text.charAt(10) == 'T'
                && text.charAt(13) == ':'
                && text.charAt(16) == ':';
        LocalDate date = shaped ? date(text) : null;
        int nanos = date == null ? -1 : digits(text, 20, zone);
        if (date == null || nanos < 0) {
            return null;
        }
        for (int place = zone; place < 29 && nanos > 0; place++) {
            nanos *= 10;
        }
        return date.atTime(digits(text, 11, 13), digits(text, 14, 16), digits(text, 17, 19), nanos)
                .toInstant(ZoneOffset.UTC);
    }

    /** Returns -1, which no field of a date takes, unless all are digits. */
    private static int digits(String text, int from, int to) {
        int value = 0;
        for (int at = from; at < to; at++) {
            int digit = text.charAt(at) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            value = value * 10 + digit;
        }
        return value;
    }

    /** The same text as {@link Instant#toString}. */
    static String of(Instant instant) {
        if (instant.getEpochSecond() < 0 || instant.getEpochSecond() >= YEAR_10000) {
            return instant.toString();
        }
        LocalDateTime time = LocalDateTime.ofEpochSecond(instant.getEpochSecond(), instant.getNano(), ZoneOffset.UTC);
        return time.toLocalDate() + "T" + time.toLocalTime()
                + (time.getSecond() == 0 && time.getNano() == 0 ? ":00Z" : "Z");
    }
}
