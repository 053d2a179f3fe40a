package dev.avrohttp.codec;

import static dev.avrohttp.support.Notation.named;
import static dev.avrohttp.support.Notation.r;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.codec.binary.RecordReader;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;

class PeerSchemaTest {
    private final Wire wire = Wire.create();

    private void assertRefused(String schema, int status, String... words) {
        Wire.assertRefused(
                () -> wire.read(
                        GenericRecord.class, Wire.CONTAINER, FuzzTargets.container(Notation.utf8(schema), new byte[0])),
                status,
                words);
    }

    @Test
    void emptyRecordsThatDoubleAtEachLevelAreRefused() {
        String schema = named("L0");
        for (int level = 1; level <= 60; level++) {
            schema = "{'type':'record','name':'L" + level + "','fields':[{'name':'a','type':" + schema
                    + "},{'name':'b','type':'L" + (level - 1) + "'}]}";
        }
        assertRefused(schema, 413, "nested records");
    }

    @Test
    void aRecordThatContainsItselfIsRefused() {
        assertRefused(r("self:R"), 400, "contains itself");
        assertRefused(r("self:['R']"), 400, "contains itself");
    }

    @Test
    void aSchemaPastALimitIsRefused() {
        assertRefused("{'doc':'" + "x".repeat(1 << 20) + "'," + r().substring(1), 413, "max-schema-size");
        assertRefused("{'type':'array','items':".repeat(300) + "'int'" + "}".repeat(300), 400, "max-depth");
        assertRefused("[".repeat(100_000), 400, "max-depth");
    }

    @Test
    void aPeersTextStaysShortAndOnOneLine() {
        assertRefused(r("v:'bad\\n" + "x".repeat(200) + "'"), 400, "bad\\u000a", "...");
        assertRefused("not a schema\n" + "y".repeat(5000), 400, "valid Avro schema");
    }

    @Test
    void aBusyPeerSchemaIsCompiledAndAFloodOfThemIsNot() {
        List<RecordReader> readers = new ArrayList<>();
        long start = System.nanoTime();
        for (int i = 0; i < 50; i++) {
            Schema schema = Notation.schema(named("Order", "id:string", "x" + i + ":null"));
            wire.read(
                    Wire.listOf(Order.class),
                    Wire.AVRO,
                    Stock.container(schema, "null", Collections.nCopies(300, Notation.hex("02 61"))));
            readers.add(wire.types()
                    .of(Order.class)
                    .reader(wire.types()
                            .catalog()
                            .learn(schema.toString().getBytes(UTF_8), MemoryAccount.NONE)
                            .item()));
        }
        long turns = 1 + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
        assertThat(readers.stream().filter(reader -> reader.compiled() != null).count())
                .isBetween(1L, turns);
    }
}
