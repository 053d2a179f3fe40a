package dev.avrohttp.exact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.memory.MemoryBudget;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ArrivingJson;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ResolvableType;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.json.JsonMapper;

/** A body that cannot be held whole becomes Jackson's JSON, wherever its memory has run out. */
class PiecesTest {
    private final ExactMapper mapper = new ExactMapper(new JsonMapper());

    record Row(
            long id,
            String text,
            byte[] data,
            double[] numbers,
            Map<String, Integer> counts,
            Parts.Open open,
            Map<String, Object> rest,
            @JsonSerialize(using = Parts.Whereabouts.class) String place) {}

    record Table(List<Row> rows) {
        @Override
        public List<Row> rows() {
            return Parts.called("rows", rows);
        }
    }

    /** Its bulk is in many small rows, or in one string, array or leaf. */
    private static Table table(Random random, boolean looks) {
        AwkwardValues values = new AwkwardValues(random, 3);
        List<Row> rows = new ArrayList<>();
        for (int i = random.nextInt(200); i >= 0; i--) {
            Row row = (Row) values.of(ResolvableType.forClass(Row.class));
            int bulk = random.nextInt(300) == 0 || i == 0 ? random.nextInt(4) : -1;
            byte[] data = new byte[bulk == 1 ? 300_001 : 2];
            random.nextBytes(data);
            rows.add(new Row(
                    row.id(),
                    bulk == 0 ? "größe \"q\"".repeat(30_000) : row.text(),
                    data,
                    bulk == 2 ? new double[40_000] : row.numbers(),
                    row.counts(),
                    row.open(),
                    bulk == 3 ? Map.of("many", Collections.nCopies(30_000, "an item")) : row.rest(),
                    looks ? row.place() : null));
        }
        Collections.shuffle(rows, random);
        return new Table(rows);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anAnswerLeavesAsJsonAndIsWalkedOnce(boolean checked) {
        Random random = new Random(29);
        int inPieces = 0;
        for (int round = 0; round < 40; round++) {
            Table table = table(random, round % 4 == 0);
            ExactMapper sender = new ExactMapper(mapper.mapper());
            if (checked) {
                Sending.exact(sender, new Table(List.of()), null);
            }
            MemoryBudget budget = new MemoryBudget(8 * (130_000 + random.nextInt(400_000)));
            ByteArrayOutputStream left = new ByteArrayOutputStream();
            Sending sent;
            try (MemoryAccount account = budget.openIfSpare()) {
                sent = Sending.exact(
                        sender, table, null, new WriteConditions(Limits.DEFAULT, account, () -> left, false));
            }

            assertThat(left.toString(UTF_8) + sent.text())
                    .isEqualTo(new String(mapper.mapper().writeValueAsBytes(table), UTF_8));
            assertThat(sent.calls().get("rows")).isBetween(1, checked ? 1 : 2);
            assertThat(budget.used()).isZero();
            inPieces += left.size() > 0 ? 1 : 0;
        }
        assertThat(inPieces).isGreaterThan(20);
    }

    @Test
    void aRequestIsLeftToJacksonAndTheNextIsNotWalked() {
        Table table = new Table(Collections.nCopies(100_000, new Row(1, "text", null, null, null, null, null, null)));
        Sending.exact(mapper, new Table(List.of()), null);
        MemoryBudget budget = new MemoryBudget(4 << 20);

        for (int calls : new int[] {2, 1}) {
            try (MemoryAccount account = budget.openIfSpare()) {
                Sending sent =
                        Sending.exact(mapper, table, null, new WriteConditions(Limits.DEFAULT, account, null, false));

                assertThat(sent.reason()).isEqualTo(JsonReason.MEMORY);
                assertThat(sent.calls()).containsEntry("rows", calls);
            }
        }
    }

    @Test
    void anAnswerThatArrivesInPiecesOfAnySizeHasTheSameJson() throws IOException {
        Random random = new Random(29);
        for (int round = 0; round < 20; round++) {
            Table table = table(random, false);
            ExactDatum datum = Sending.exact(mapper, table, null).written().datum();
            int most = 1 + random.nextInt(round % 2 == 0 ? 100 : 10_000);
            InputStream slow = new FilterInputStream(datum.bytes().stream()) {
                @Override
                public int read(byte[] bytes, int from, int length) throws IOException {
                    return super.read(bytes, from, Math.min(length, 1 + random.nextInt(most)));
                }
            };

            assertThat(new ArrivingJson(datum.schema(), slow, Limits.DEFAULT).readAllBytes())
                    .isEqualTo(mapper.mapper().writeValueAsBytes(table));
            for (int length : new int[] {
                random.nextInt(datum.bytes().length()), datum.bytes().length() + 1
            }) {
                InputStream broken = Bytes.of(Arrays.copyOf(datum.bytes().toArray(), length)).stream();
                assertThatThrownBy(() -> new ArrivingJson(datum.schema(), broken, Limits.DEFAULT).readAllBytes())
                        .hasRootCauseInstanceOf(Fault.class);
            }
        }
    }
}
