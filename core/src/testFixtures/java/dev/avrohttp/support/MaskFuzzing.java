package dev.avrohttp.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.exact.Parts;
import dev.avrohttp.fixture.all.Everything;
import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import dev.avrohttp.internal.web.http.Offer;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Takes any text for an offer. Whatever masks it has, the answer is the whole one with some fields removed. */
final class MaskFuzzing {
    private static final Wire WIRE = Wire.create(false, Limits.DEFAULT);
    private static final GenericRecord RECORD = new RandomAvro(1, "", true).value(Everything.SCHEMA$);
    private static final RecordType TYPE = WIRE.types().ofValue(RECORD);
    private static final ExactWriter WRITER =
            new ExactMapper(new JsonMapper()).writer(Basket.class, Basket.class, () -> null);
    private static final Basket BASKET = new Basket(
            "a",
            List.of(new Parts.Card("1", BigDecimal.TEN), new Parts.Cash(2)),
            Map.of("b", new Basket("c", List.of(), Map.of(), null)),
            Duration.ofDays(1));
    private static final ExactDatum WHOLE =
            WRITER.write(BASKET, WriteConditions.DEFAULT).datum();

    record Basket(String owner, List<Parts.Payment> payments, Map<String, Basket> saved, Duration age) {}

    private MaskFuzzing() {}

    static byte[] seed(int seed) {
        BitSet bits = BitSet.valueOf(new Random(seed).longs(4).toArray());
        return Stream.of(TYPE.fields(), WHOLE.schema().fields())
                .map(fields -> "fields=" + fields.schema().id() + "." + new FieldMask(fields, bits).text())
                .collect(Collectors.joining(" ", "request ", " text"))
                .getBytes(UTF_8);
    }

    static void run(byte[] input) {
        for (String text : Offer.parse(new String(input, StandardCharsets.ISO_8859_1))
                .masks()
                .values()) {
            FieldMask mask = FieldMask.parse(TYPE.fields(), text);
            Schema schema = mask == null ? Everything.SCHEMA$ : mask.project().schema();
            byte[] written = new Masked(text).write(WIRE, RECORD);
            // Stock Avro keeps a resolver for each schema for as long as its thread lives.
            CompletableFuture.runAsync(
                            () -> assertThat(Stock.read(schema, written))
                                    .isEqualTo(Stock.read(Everything.SCHEMA$, schema, Stock.binary(RECORD))),
                            referee -> new Thread(referee).start())
                    .join();

            ExactDatum datum =
                    WRITER.write(BASKET, new Masked(text).conditions()).datum();
            datum.check(Limits.DEFAULT);
            requirePartOf(tree(datum), tree(WHOLE));
        }
    }

    private static JsonNode tree(ExactDatum datum) {
        return JsonMapper.shared().readTree(datum.json());
    }

    private static void requirePartOf(JsonNode part, JsonNode whole) {
        if (part.isObject()) {
            assertThat(whole.isObject()).isTrue();
            part.forEachEntry((name, value) -> requirePartOf(value, whole.path(name)));
        } else if (part.isArray()) {
            assertThat(part.size()).isEqualTo(whole.size());
            IntStream.range(0, part.size()).forEach(index -> requirePartOf(part.get(index), whole.path(index)));
        } else {
            assertThat((Object) part).isEqualTo(whole);
        }
    }
}
