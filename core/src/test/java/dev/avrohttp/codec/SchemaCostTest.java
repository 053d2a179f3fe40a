package dev.avrohttp.codec;

import static dev.avrohttp.support.Notation.named;
import static dev.avrohttp.support.Notation.r;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.container.ContainerDatum;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.CanonicalForm;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Forked;
import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;

/** What a peer's schema costs. Work is measured in allocated bytes, which do not depend on the machine's speed. */
class SchemaCostTest {
    private final Wire wire = Wire.create();

    private static String join(int count, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(","));
    }

    /** A union of records with Item's name, whose quantity is an int or one of 800 fixed types. */
    private static byte[] refusedBranches(int records, int variant) {
        IntFunction<String> quantity = record -> "['int',"
                + join(
                        800,
                        i -> record == 0
                                ? "{'type':'fixed','name':'a.F" + i + "','size':" + (variant + 1) + "}"
                                : "'a.F" + i + "'")
                + "]";
        String schema = "["
                + join(
                        records,
                        i -> "{'namespace':'n" + i + "',"
                                + named("Item", "sku:string", "quantity:" + quantity.apply(i))
                                        .substring(1))
                + "]";
        return FuzzTargets.container(Notation.utf8(schema), Notation.hex("00 00 00 02"));
    }

    /** A record whose n fields may each hold a record of n fields, or one of another type with as many aliases. */
    private static byte[] wideInWide(int n) {
        String inner = "{'type':'record','name':'W','aliases':[" + join(n, i -> "'old" + i + "'") + "],'fields':["
                + join(n, i -> "{'name':'w" + i + "','type':'int'}") + "]}";
        String schema = "{'type':'record','name':'R','fields':["
                + join(
                        n,
                        i -> "{'name':'f" + i + "','type':['null'," + (i == 0 ? inner + "," + named("V") : "'W','V'")
                                + "]}")
                + "]}";
        return FuzzTargets.container(Notation.utf8(schema), new byte[n]);
    }

    private static long allocated(Runnable work) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        work.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    private static long echoAsJson(byte[] container) {
        Wire fresh = Wire.create();
        return allocated(() -> assertThat(fresh.show(fresh.read(GenericRecord.class, Wire.AVRO, container)))
                .startsWith("{'f0':null,"));
    }

    @Test
    void aGenericEchoAsJsonTakesWorkInProportionToTheSchema() {
        echoAsJson(wideInWide(10));
        assertThat(echoAsJson(wideInWide(2000))).isLessThan(5 * echoAsJson(wideInWide(500)));
    }

    @Test
    void idsOfASchemaThatIsHashedInPiecesAreThoseOfItsWholeText() {
        String fields = join(
                40,
                i -> "{'name':'f" + i + "','type':[" + join(40, j -> i == 0 ? named("T" + j) : "'T" + j + "'") + "]}");
        Schema schema = Notation.schema(
                "{'type':'record','name':'R','namespace':'" + "n".repeat(250) + "','fields':[" + fields + "]}");
        KnownSchema known = new KnownSchema(schema, KnownSchema.Origin.PEER);
        assertThat(known.id())
                .isEqualTo(Bytes.of(CanonicalForm.of(schema).getBytes(UTF_8))
                        .sha256()
                        .substring(0, 24));
        assertThat(new WriterSchema(known, true).fingerprint())
                .isEqualTo(SchemaNormalization.parsingFingerprint64(Schema.createArray(schema)));
    }

    @Test
    void plansCountAgainstTheCacheThatHoldsTheirSchema() {
        byte[] body = refusedBranches(50, 0);
        KnownSchema schema = new ContainerDatum(wire.types(), Bytes.of(body), MemoryAccount.NONE)
                .schema()
                .item();
        BoundedCache<String, KnownSchema> cache = SchemaCatalog.cache(schema.text().length + 4096, List::of);
        cache.put("key", schema);
        assertThat(cache.get("key")).isSameAs(schema);
        assertThat(wire.read(Item.class, Wire.AVRO, body)).isEqualTo(new Item("", 1));
        assertThat(cache.get("key")).isNull();
    }

    @Test
    void manyCostlySchemasFitASmallHeap() throws Exception {
        assertThat(Forked.run(
                        Forked.classPath(entry -> true),
                        Duration.ofMinutes(2),
                        "-Xmx96m",
                        "-XX:+UseSerialGC",
                        SchemaCostTest.class.getName()))
                .contains("within a twelfth of the heap: true");
    }

    public static void main(String[] arguments) {
        Wire wire = Wire.create();
        wire.show(wire.read(GenericRecord.class, Wire.AVRO, wideInWide(1)));
        wire.read(Item.class, Wire.AVRO, refusedBranches(1, 0));
        long before = heapInUse();
        long most = 0;
        for (int i = 0; i < 8; i++) {
            wire.read(Item.class, Wire.AVRO, refusedBranches(i == 0 ? 50 : 10, i));
            wire.show(wire.read(GenericRecord.class, Wire.AVRO, wideInWide(500 + i)));
            most = Math.max(most, heapInUse() - before);
        }
        System.out.println(most + " bytes stay, within a twelfth of the heap: "
                + (most < Runtime.getRuntime().maxMemory() / 12));
        Reference.reachabilityFence(wire);
    }

    private static long heapInUse() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    /** Searching 3,000 branches for each of these values would be past the limit on work, and so a 413. */
    @Test
    void aLongArrayOfALargeUnionNeedsNoSearch() {
        String branches = join(1000, i -> named("Twin" + i, "v:int")) + ","
                + join(1000, i -> named("Own" + i, "id:int", "v" + i + ":int")) + ","
                + join(1000, i -> "{'type':'enum','name':'E" + i + "','symbols':['A']}") + ",'long','string','boolean'";
        Schema schema = Notation.schema(r("all:[" + branches + "][]"));
        Schema union = schema.getField("all").schema().getElementType();
        UnionBinding binding = (UnionBinding) BindingFactory.generic(union);
        assertThat(binding.searched()).containsExactly(3000, 3001, 3002);

        byte[] round = Notation.concat(
                Stock.varint(999),
                new byte[1],
                Stock.varint(1999),
                new byte[2],
                Stock.varint(2999),
                new byte[1],
                Stock.varint(3000),
                new byte[1],
                Stock.varint(3001),
                new byte[1],
                Stock.varint(3002),
                new byte[1]);
        byte[] datum = Notation.concat(
                Stock.varint(6 * 500),
                Notation.concat(Collections.nCopies(500, round).toArray(byte[][]::new)),
                new byte[1]);
        Wire strict = Wire.create(true, new Limits(1 << 20, 10_000, 10, 1 << 20));
        GenericRecord record =
                strict.read(GenericRecord.class, Wire.AVRO, Stock.container(schema, "null", List.of(datum)));
        for (String type : List.of(Wire.JSON, Wire.AVRO_JSON)) {
            Object again = strict.read(
                    GenericRecord.class, type + ";schema=" + Fixtures.id(schema), strict.write(record, type));
            assertThat(strict.write(again, Wire.AVRO)).as(type).isEqualTo(datum);
        }
    }

    @Test
    void valuesThatDoNeedALongSearchCountAgainstTheLimits() {
        Schema schema = Notation.schema(
                r("all:[" + join(1000, i -> "{'type':'enum','name':'E" + i + "','symbols':['S" + i + "']}") + "][]"));
        Wire strict = Wire.create(true, new Limits(1 << 20, 10_000, 10, 1 << 20));
        String type = strict.know(schema).replace(Wire.AVRO, Wire.JSON);
        assertThat(strict.show(strict.read(GenericRecord.class, type, Notation.utf8("{'all':['S7']}"))))
                .isEqualTo("{'all':[{'E7':'S7'}]}");
        Wire.assertRefused(
                () -> strict.read(GenericRecord.class, type, Notation.utf8("{'all':[" + join(500, i -> "'S7'") + "]}")),
                413,
                "1000 branches",
                "Wrap each value");
    }
}
