package dev.avrohttp.internal.exact.jackson;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A pattern for a local date or time that is all digits in fixed places, such as {@code dd.MM.yyyy HH:mm}. Filling and reading those places, with no
 * {@link DateTimeFormatter}, saves a sixth of the time for wide records with three such dates. Any value or text that is not plain is left to that formatter.
 *
 * @param template the text, with zeros for the digits
 * @param fields for each character the position of its field in {@link #FIELDS}, or -1
 * @param fraction how many nanoseconds the last digit of a fraction stands for
 */
@SuppressWarnings("ArrayRecordComponent")
record DigitPattern(String template, int[] fields, int fraction, boolean hasTime) {

    /** As a formatter describes them. Each has one group, which is its number of digits. */
    private static final List<String> FIELDS = List.of(
            "Value\\(Year(?:OfEra)?,(4),19,EXCEEDS_PAD\\)",
            "Value\\(MonthOfYear,(2)\\)",
            "Value\\(DayOfMonth,(2)\\)",
            "Value\\(HourOfDay,(2)\\)",
            "Value\\(MinuteOfHour,(2)\\)",
            "Value\\(SecondOfMinute,(2)\\)",
            "Fraction\\(NanoOfSecond,(?<width>[1-9]),\\k<width>\\)");

    private static final int DAY = 2;
    private static final int MINUTE = 4;
    private static final int FRACTION = 6;

    /** A field, or printable ASCII with no digit and no quote. */
    private static final Pattern PART = Pattern.compile(String.join("|", FIELDS) + "|'(?<literal>[ -&(-/:-~]+)'");

    /** Returns null for any other handler, and for any other pattern. */
    static @Nullable DigitPattern of(Object handler) {
        boolean hasTime = JacksonInternals.is(handler, "LocalDateTimeSerializer", "LocalDateTimeDeserializer");
        DateTimeFormatter format =
                hasTime || JacksonInternals.is(handler, "LocalDateSerializer", "LocalDateDeserializer")
                        ? JacksonInternals.find(handler, "_formatter")
                        : null;
        return format == null ? null : of(format.toString(), hasTime);
    }

    private static @Nullable DigitPattern of(String description, boolean hasTime) {
        StringBuilder template = new StringBuilder();
        List<Integer> fields = new ArrayList<>();
        Matcher part = PART.matcher(description);
        for (int at = 0; at < description.length(); at = part.end()) {
            if (!part.region(at, description.length()).lookingAt()) {
                return null;
            }
            int field = IntStream.range(0, FIELDS.size())
                    .filter(i -> part.group(i + 1) != null)
                    .findFirst()
                    .orElse(-1);
            if ((field >= 0 && fields.contains(field)) || (field > DAY && !hasTime)) {
                return null;
            }
            String text = field < 0 ? part.group("literal") : "0".repeat(Integer.parseInt(part.group(field + 1)));
            template.append(text);
            fields.addAll(Collections.nCopies(text.length(), field));
        }
        int fraction = (int) Math.pow(10, 9 - Collections.frequency(fields, FRACTION));
        return IntStream.rangeClosed(0, hasTime ? MINUTE : DAY).allMatch(fields::contains)
                ? new DigitPattern(
                        template.toString(),
                        fields.stream().mapToInt(field -> field).toArray(),
                        fraction,
                        hasTime)
                : null;
    }

    /** Returns null unless the year has four digits. */
    @Nullable
    String format(Object value) {
        LocalDateTime time = value instanceof LocalDate date ? date.atStartOfDay() : (LocalDateTime) value;
        int[] numbers = {
            time.getYear(),
            time.getMonthValue(),
            time.getDayOfMonth(),
            time.getHour(),
            time.getMinute(),
            time.getSecond(),
            time.getNano() / fraction
        };
        if (numbers[0] < 1000 || numbers[0] > 9999) {
            return null;
        }
        byte[] text = template.getBytes(ISO_8859_1);
        for (int i = text.length - 1; i >= 0; i--) {
            if (fields[i] >= 0) {
                text[i] = (byte) ('0' + numbers[fields[i]] % 10);
                numbers[fields[i]] /= 10;
            }
        }
        return new String(text, ISO_8859_1);
    }

    /** Returns null unless the text has just this form, and names a time that exists. */
    @Nullable
    Object parse(String text) {
        if (text.length() != fields.length) {
            return null;
        }
        int[] numbers = new int[FIELDS.size()];
        for (int i = 0; i < fields.length; i++) {
            int digit = text.charAt(i) - template.charAt(i);
            if (digit < 0 || digit > (fields[i] < 0 ? 0 : 9)) {
                return null;
            }
            if (fields[i] >= 0) {
                numbers[fields[i]] = 10 * numbers[fields[i]] + digit;
            }
        }
        try {
            LocalDateTime time = LocalDateTime.of(
                    numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5], numbers[6] * fraction);
            Object value = hasTime ? time : time.toLocalDate();
            return numbers[0] < 1000 ? null : value;
        } catch (DateTimeException noSuchTime) {
            return null;
        }
    }
}
