package dev.avrohttp.exact;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import dev.avrohttp.internal.web.body.Sampler;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class SelfCheckTest {
    private static final WriteConditions SAMPLED = new WriteConditions(Limits.DEFAULT, MemoryAccount.NONE, null, true);

    private final ExactMapper mapper = new ExactMapper(new JsonMapper());

    record Wallet(Map<String, List<Parts.TwoFaced>> cards) {}

    private static Wallet wallet(String number) {
        return new Wallet(Map.of("ada@example.org", List.of(new Parts.TwoFaced(number))));
    }

    @Test
    void aDifferenceInTheFirstBodyGivesJacksonsJsonAndAPathWithNoData() {
        Sending sent = Sending.exact(mapper, wallet("4111"), null);

        assertThat(sent.text()).contains("***").doesNotContain("4111");
        assertThat(sent.mismatch()).isEqualTo("$.cards.*[].number");
        assertThat(Sending.exact(mapper, wallet(null), null).reason()).isEqualTo(JsonReason.DIFFERS);
    }

    @Test
    void aLaterDifferenceIsFoundInASampledBodyAndInNoOther() {
        assertThat(Sending.exact(mapper, wallet(null), null).written()).isNotNull();
        assertThat(Sending.exact(mapper, wallet("4111"), null).text()).contains("4111");

        assertThat(Sending.exact(mapper, wallet("4111"), null, SAMPLED).text()).doesNotContain("4111");
        assertThat(Sending.exact(mapper, wallet("4111"), null).text()).doesNotContain("4111");
    }

    @Test
    void aRouteHasOneSampledBodyInAMinute() {
        AtomicLong clock = new AtomicLong();
        Sampler sampler = new Sampler(clock::get);

        assertThat(IntStream.rangeClosed(1, 200).filter(second -> {
                    clock.set(TimeUnit.SECONDS.toNanos(second));
                    return sampler.takeTurn();
                }))
                .containsExactly(60, 120, 180);
    }
}
