package dev.avrohttp.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.avrohttp.exact.AwkwardValues;
import dev.avrohttp.exact.Parts;
import dev.avrohttp.exact.Trip;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ArrivingJson;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.springframework.core.ResolvableType;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads any bytes as the exact form. What compiled code makes of them has to be what Jackson makes of the JSON that they stand for. */
final class ExactFuzzing {
    private static final ExactMapper MAPPER = new ExactMapper(new JsonMapper());
    private static final JavaType TYPE = MAPPER.mapper().constructType(Mixed.class);
    private static final SchemaCatalog CATALOG = new SchemaCatalog(Limits.DEFAULT);

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Mixed(
            long id,
            String text,
            Double ratio,
            BigDecimal price,
            OffsetDateTime at,
            LocalDate day,
            UUID ref,
            byte[] data,
            int[] counts,
            Parts.Grade grade,
            Parts.Sku sku,
            Duration leaf,
            List<Parts.Payment> payments,
            Parts.Pet pet,
            Map<Long, Parts.Base> bases,
            Optional<Mixed> next,
            Map<String, Object> rest) {}

    private ExactFuzzing() {}

    /** A schema, a zero byte and a datum. Half of the seeds leave the schema out, so that most changes fall on the data. */
    static byte[] seed(int seed) {
        Object value = seed % 3 == 0
                ? MAPPER.mapper().readValue("{\"id\":1,\"rest\":{\"a\":[],\"text\":\"b\"}}", Mixed.class)
                : new AwkwardValues(new Random(seed), 3).of(ResolvableType.forClass(Mixed.class));
        ExactDatum datum = write(value);
        return Notation.concat(
                seed % 2 == 0 ? datum.schema().known().text() : new byte[0],
                new byte[1],
                datum.bytes().toArray());
    }

    private static ExactDatum write(Object value) {
        return MAPPER.writer(Mixed.class, Mixed.class, () -> null)
                .write(value, WriteConditions.DEFAULT)
                .datum();
    }

    static Object run(byte[] input, Limits limits) {
        int split = IntStream.range(0, input.length)
                .filter(i -> input[i] == 0)
                .findFirst()
                .orElse(input.length);
        ExactSchema schema = split == 0
                ? write(MAPPER.mapper().readValue("{\"id\":1}", Mixed.class)).schema()
                : ExactSchema.of(CATALOG.learn(Arrays.copyOf(input, split), MemoryAccount.NONE));
        ExactDatum datum = new ExactDatum(
                schema, Bytes.of(Arrays.copyOfRange(input, Math.min(split + 1, input.length), input.length)));
        requireSameInPieces(datum, limits);
        Object value;
        try {
            value = MAPPER.read(datum, TYPE, limits, MemoryAccount.NONE).value();
        } catch (JsonReason.StaysJson leftToJackson) {
            long bound = datum.check(limits);
            assertThat(datum.json().skip(Long.MAX_VALUE))
                    .isLessThanOrEqualTo(bound)
                    .isLessThanOrEqualTo((long) datum.bytes().length() * schema.expansion());
            requireLeavesInPlace(datum);
            return leftToJackson;
        }
        assertThatCode(() -> datum.check(limits)).doesNotThrowAnyException();
        assertThat(Trip.dump(value)).isEqualTo(Trip.dump(MAPPER.mapper().readValue(datum.json(), TYPE)));
        return value;
    }

    /** Where Jackson takes the JSON of checked data, it must take each leaf by itself. Otherwise one has reached into its neighbours. */
    private static void requireLeavesInPlace(ExactDatum datum) {
        try {
            MAPPER.mapper().readTree(datum.json());
        } catch (JacksonException refused) {
            return;
        }
        Schema schema = datum.schema().known().schema();
        try {
            requireLeavesInPlace(new GenericDatumReader<>(schema, schema, new GenericData().setFastReaderEnabled(false))
                    .read(null, DecoderFactory.get().binaryDecoder(datum.bytes().toArray(), null)));
        } catch (IOException ex) {
            throw new AssertionError(ex);
        }
    }

    private static void requireLeavesInPlace(Object value) {
        if (value instanceof GenericRecord leaf
                && leaf.getSchema().getFullName().equals("Json")) {
            assertThatCode(() -> MAPPER.mapper().readValue(leaf.get(0).toString(), JsonNode.class))
                    .doesNotThrowAnyException();
        } else if (value instanceof GenericRecord record) {
            record.getSchema().getFields().forEach(field -> requireLeavesInPlace(record.get(field.pos())));
        } else if (value instanceof Map<?, ?> map) {
            map.values().forEach(ExactFuzzing::requireLeavesInPlace);
        } else if (value instanceof List<?> items) {
            items.forEach(ExactFuzzing::requireLeavesInPlace);
        }
    }

    /** Data that is not held whole has the same JSON, and what it lets through has passed every check of its form. */
    private static void requireSameInPieces(ExactDatum datum, Limits limits) {
        String arrived;
        try {
            arrived =
                    new String(new ArrivingJson(datum.schema(), datum.bytes().stream(), limits).readAllBytes(), UTF_8);
        } catch (IOException refused) {
            assertThatThrownBy(() -> datum.check(limits)).isInstanceOf(Fault.class);
            return;
        }
        assertThat(arrived).isEqualTo(Trip.json(datum));
    }
}
