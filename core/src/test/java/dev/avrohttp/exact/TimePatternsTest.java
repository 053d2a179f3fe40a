package dev.avrohttp.exact;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Year;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.cfg.MutableConfigOverride;
import tools.jackson.databind.json.JsonMapper;

/** Jackson is the referee for times in patterns, whether the library fills their digits itself or not. */
class TimePatternsTest {

    record Day(LocalDate at) {}

    record Time(LocalDateTime at) {}

    record Text(String at) {}

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dd.MM.yyyy",
                "yyyyMMdd",
                "uuuu/MM/dd",
                "YYYY-MM-dd",
                "yy-MM-dd",
                "d.M.yyyy",
                "dd MMM yyyy",
                "yyyy-MM",
                " yyyy-MM-dd",
                "yyyy-MM-dd dd",
                "yyyy-MM-dd HH:mm",
                "yyyy-MM-dd'T'HH:mm:ss.SSS'Z'",
                "yyyyMMddHHmmssSSSSSS",
                "yyyy-MM-dd hh:mm",
                "yyyy-MM-dd HH:mm.SSS",
                "yyyy-MM-dd[ HH:mm]",
                "yyyy-MM-dd '\"0' HH:mm",
                "yyyy-MM-dd HH:mm:nn"
            })
    void aTimeAndAnyTextNearItsPatternArriveAsThroughJson(String pattern) {
        Random random = new Random(30);
        for (boolean lenient : List.of(true, false)) {
            JsonFormat.Value format = JsonFormat.Value.forPattern(pattern);
            Consumer<MutableConfigOverride> setting =
                    type -> type.setFormat(lenient ? format : format.withLenient(false));
            ExactMapper mapper = new ExactMapper(JsonMapper.builder()
                    .withConfigOverride(LocalDate.class, setting)
                    .withConfigOverride(LocalDateTime.class, setting)
                    .build());
            for (int i = 0; i < 100; i++) {
                int year = List.of(-1, 999, 1000, 2024, 2026, 9999, 10_000).get(random.nextInt(7));
                LocalDateTime time = Year.of(year)
                        .atDay(1 + random.nextInt(365))
                        .atStartOfDay()
                        .plusNanos(random.nextLong(86_400_000_000_000L));
                char[] near = formatted(pattern, time).toCharArray();
                near[random.nextInt(near.length)] = "0123349 -x".charAt(random.nextInt(10));

                same(mapper, new Time(time), Time.class);
                same(mapper, new Day(time.toLocalDate()), Day.class);
                same(mapper, new Text(new String(near)), Time.class);
                same(mapper, new Text(new String(near)), Day.class);
            }
        }
    }

    private static String formatted(String pattern, LocalDateTime time) {
        return time.format(DateTimeFormatter.ofPattern(pattern));
    }

    private static void same(ExactMapper mapper, Object value, Class<?> read) {
        Trip trip = Trip.of(mapper, value, null, mapper, mapper.mapper().constructType(read));
        assertThat(trip.byAvro()).as("%s", value).isEqualTo(trip.byJson());
        assertThat(trip.fails() || trip.path() == Trip.Path.COMPILED)
                .as("%s: %s", value, trip)
                .isTrue();
    }
}
