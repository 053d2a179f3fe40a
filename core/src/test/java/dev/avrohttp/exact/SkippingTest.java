package dev.avrohttp.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.core.ResolvableType;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;

/** Code that passes over a value stops where the value does, and refuses what Jackson refuses. */
class SkippingTest {
    private final ExactMapper mapper = new ExactMapper(new JsonMapper());
    private final JavaType last = mapper.mapper().constructType(Last.class);

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Part(
            int count,
            long id,
            float share,
            Double ratio,
            boolean open,
            String text,
            byte[] data,
            UUID ref,
            BigDecimal price,
            Instant at,
            Parts.Grade grade,
            long[] serials,
            Map<String, List<String>> words,
            List<Parts.Payment> payments,
            Parts.Base inlined,
            Parts.Wrapped leaf,
            Part next) {}

    record Body(List<Part> parts, String last) {}

    record Last(String last) {}

    private ExactDatum datumOf(Object value) {
        return Sending.exact(mapper, value, null).written().datum();
    }

    private ExactMapper.Read read(ExactDatum datum) {
        return mapper.read(datum, last, Limits.DEFAULT, MemoryAccount.NONE);
    }

    @Test
    void aLongValueIsPassedWithoutJacksonOnceEnoughOfItHasCome() {
        Part inner = new Part(
                1,
                2,
                3,
                null,
                true,
                "\u00e9",
                null,
                null,
                null,
                null,
                null,
                null,
                Map.of("k", List.of("v")),
                null,
                null,
                null,
                null);
        Part part = new Part(
                1,
                2,
                3,
                4.0,
                false,
                "t",
                new byte[3],
                new UUID(1, 2),
                BigDecimal.TEN,
                Instant.EPOCH,
                null,
                new long[2],
                null,
                List.of(new Parts.Cash(1)),
                new Parts.Base(),
                null,
                inner);
        ExactDatum datum = datumOf(new Body(Collections.nCopies(2000, part), "end"));

        assertThat(List.of(read(datum), read(datum)))
                .extracting(ExactMapper.Read::value, ExactMapper.Read::leaves)
                .containsExactly(tuple(new Last("end"), 1), tuple(new Last("end"), 0));
    }

    @Test
    void damagedDataIsPassedOnlyIfJacksonPassesItsJson() {
        aLongValueIsPassedWithoutJacksonOnceEnoughOfItHasCome();
        Random random = new Random(31);
        AwkwardValues values = new AwkwardValues(random, 2);
        int passed = 0;
        for (int turn = 0; turn < 3000; turn++) {
            Part part = (Part) values.of(ResolvableType.forClass(Part.class));
            ExactDatum datum = datumOf(new Body(new ArrayList<>(Arrays.asList(part)), "end"));
            if (turn % 3 > 0) {
                datum.bytes().array()[random.nextInt(datum.bytes().length())] = (byte) random.nextInt();
            }
            try {
                Object value = read(datum).value();
                datum.check(Limits.DEFAULT);
                assertThat(value).isEqualTo(mapper.mapper().readValue(datum.json(), last));
                passed++;
            } catch (JsonReason.StaysJson leftToJackson) {
                // Jackson then gives the value or the failure.
            }
        }
        assertThat(passed).isBetween(1200, 2800);
    }

    record Keyed(Map<String, Integer> counts, String last) {}

    @Test
    void aKeyThatIsTooLongForJacksonIsLeftToIt() {
        ExactDatum usual = datumOf(new Keyed(Map.of("k".repeat(20_000), 1), "end"));
        ExactDatum tooLong = datumOf(new Keyed(Map.of("k".repeat(60_000), 1), "end"));

        assertThat(List.of(read(usual).value(), read(usual).value())).containsOnly(new Last("end"));
        assertThatThrownBy(() -> read(tooLong)).isInstanceOf(JsonReason.StaysJson.class);
    }
}
