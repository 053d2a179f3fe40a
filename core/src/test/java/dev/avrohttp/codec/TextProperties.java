package dev.avrohttp.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.io.Utf8Converter;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/** The codec's own conversions of text, with the JDK's strict ones as referee. */
class TextProperties {
    private static final int[] EDGES = {
        0x00, 0x22, 0x5C, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED, 0xEF,
        0xF0, 0xF1, 0xF4, 0xF5, 0xFF
    };
    private static final Schema SCHEMA = Notation.schema(Notation.r("s:string"));

    private final Wire wire = Wire.create();

    @Example
    void everySequenceOfEdgeBytesIsJudgedAsTheJdkDoes() {
        for (int code = 0; code < Math.pow(EDGES.length, 4); code++) {
            byte[] bytes = ("a".repeat(code % 67) + "....").getBytes(UTF_8);
            for (int i = 1, rest = code; i <= 4; i++, rest /= EDGES.length) {
                bytes[bytes.length - i] = (byte) EDGES[rest % EDGES.length];
            }
            String lenient = new String(bytes, UTF_8);
            String expected = Arrays.equals(lenient.getBytes(UTF_8), bytes) ? lenient : null;
            if (!Objects.equals(Utf8Converter.decode(bytes, 0, bytes.length), expected)
                    || (TextChecks.firstInvalid(bytes, 0, bytes.length) < 0) != (expected != null)
                    || TextChecks.isAscii(bytes, 0, bytes.length)
                            != lenient.chars().allMatch(unit -> unit < 0x80)) {
                throw new AssertionError(HexFormat.of().formatHex(bytes));
            }
        }
    }

    @Property(tries = 1500, seed = "7")
    void textOfAnyLengthIsWrittenAsStockAvroDoesOrRefused(@ForAll long seed) {
        Random random = new Random(seed);
        int length = Math.max(
                0, new int[] {0, 8, 21, 32, 64, 1333, 2730, 4096, 8192}[random.nextInt(9)] + random.nextInt(-3, 4));
        int bound = new int[] {0x80, 0x100, 0x800, 0xD800, 0x110000}[random.nextInt(5)];
        String text = new String(
                random.ints(length, 0, bound)
                        .map(point -> point >> 11 == 0x1B ? '"' : point)
                        .toArray(),
                0,
                length);
        GenericRecord record = new GenericData.Record(SCHEMA);
        record.put("s", text);
        assertThat(wire.write(record, Wire.AVRO)).isEqualTo(Stock.binary(record));
        assertThat(wire.read(GenericRecord.class, wire.know(SCHEMA), Stock.binary(record))
                        .get("s"))
                .isEqualTo(text);
        assertThat(JsonMapper.shared()
                        .readTree(wire.write(record, Wire.JSON))
                        .path("s")
                        .stringValue())
                .isEqualTo(text);
        byte[] json = wire.write(record, Wire.JSON);
        String label = wire.know(SCHEMA).replace(Wire.AVRO, Wire.JSON);
        assertThat(wire.read(GenericRecord.class, label, json)).isEqualTo(record);
        // The first bytes would decide the charset.
        json[random.nextInt(4, json.length)] = (byte) 0xFF;
        Wire.assertRefused(() -> wire.read(GenericRecord.class, label, json), 400, "UTF-8", "offset");
        record.put("s", random.nextBoolean() ? text + "\uD83D" : "\uDE00" + text);
        List.of(Wire.AVRO, Wire.JSON)
                .forEach(type -> Wire.assertRefused(() -> wire.write(record, type), 500, "surrogate"));
    }

    @Property(tries = 200, seed = "9")
    void doublesAreWrittenInTheirShortestForm(@ForAll long seed) {
        Random random = new Random(seed);
        List<Double> values = new ArrayList<>(List.of(0.0, -0.0, 1e-3, -1e7, 9999999.99999999, Double.MAX_VALUE));
        for (int i = 0; i < 200; i++) {
            double value = Double.parseDouble((random.nextLong() >> random.nextInt(64)) + "e-" + random.nextInt(12));
            values.addAll(List.of(value, Math.nextUp(value)));
        }
        GenericRecord record = new GenericData.Record(SchemaBuilder.record("R")
                .fields()
                .name("d")
                .type()
                .array()
                .items()
                .doubleType()
                .noDefault()
                .endRecord());
        record.put("d", values);
        assertThat(wire.write(record, Wire.JSON))
                .asString(UTF_8)
                .isEqualTo(JsonMapper.builder()
                        .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                        .build()
                        .writeValueAsString(Map.of("d", values)));
    }

    @Property(tries = 1000, seed = "8")
    void instantsAreWrittenAndReadAsTheJdkDoes(@ForAll long seed) {
        Random random = new Random(seed);
        long step = (long) Math.pow(10, random.nextInt(13)) * 6;
        Schema schema = Notation.schema(Notation.r("at:timestamp-nanos"));
        GenericRecord record = new GenericData.Record(schema);
        record.put("at", random.nextLong() / step * step);
        String json = "{'at':'" + Instant.EPOCH.plusNanos((Long) record.get("at")) + "'}";
        assertThat(wire.show(record)).isEqualTo(json);
        assertThat(wire.read(
                        GenericRecord.class,
                        wire.know(schema).replace(Wire.AVRO, Wire.JSON),
                        Notation.utf8(json.replaceAll("(\\.\\d+?)0+Z", "$1Z"))))
                .isEqualTo(record);
    }
}
