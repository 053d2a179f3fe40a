package dev.avrohttp.codec;

import static dev.avrohttp.support.Fixtures.order;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.RecordStreamEncoder;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.Projector;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.StreamingBodyReader;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContainerTest {
    private final Wire wire = Wire.create();
    private final List<Order> two = List.of(order("a"), order("b"));
    private final byte[] file = Stock.container(Order.SCHEMA$, "null", two);
    private final byte[] sync = Arrays.copyOfRange(file, file.length - 16, file.length);

    private Stream<Supplier<Object>> reads(byte[] body) {
        return Stream.of(Wire.listOf(Order.class), Wire.streamOf(Order.class))
                .flatMap(target ->
                        Stream.of(Wire.AVRO, Wire.CONTAINER).map(type -> () -> wire.read(target, type, body)));
    }

    private void assertGives(byte[] body, List<Order> expected) {
        reads(body).forEach(read -> assertThat(read.get()).isEqualTo(expected));
    }

    private void assertRefused(byte[] body, int status, String... words) {
        reads(body).forEach(read -> Wire.assertRefused(read::get, status, words));
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "deflate", "bzip2", "snappy", "xz", "zstandard"})
    void everyCodecIsReadAndWritten(String codec) {
        assertGives(Stock.container(Order.SCHEMA$, codec, two), two);
        BinaryOutput out = new BinaryOutput(1, Limits.DEFAULT);
        new BinaryFormat(wire.types(), Compression.codec(codec), null)
                .write(wire.types().resolve(two, BodyType.of(null)), Framing.CONTAINER, out, MemoryAccount.NONE);
        Bytes ours = out.bytes();
        assertThat(new String(ours.toArray(), UTF_8)).contains(codec);
        assertThat(Stock.records(ours.toArray())).hasToString(two.toString());
    }

    @Test
    void blocksWhoseCountsAndSizesTakeMoreOrFewerBytesAreWrittenWhole() {
        RecordStreamEncoder encoder = new BinaryFormat(wire.types(), Compression.NULL, null)
                .containerEncoder(BodyType.of(Order.class), false, Projector.NONE, MemoryAccount.NONE);
        ByteOutput out = new ByteOutput(16);
        List<Order> written = new ArrayList<>();
        for (int count : new int[] {1, 1, 200, 200, 0, 1, 9000, 2, 70, 0}) {
            for (int i = 0; i < count; i++) {
                written.add(order("id-" + written.size()));
                encoder.add(written.get(written.size() - 1));
            }
            out.write(encoder.take(false));
        }
        out.write(encoder.take(true));
        assertThat(Stock.records(out.bytes().toArray())).hasToString(written.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"deflate", "bzip2", "snappy", "xz", "zstandard"})
    void aBlockThatExpandsPastTheLimitIsRefused(String codec) {
        byte[] bomb = Stock.container(Order.SCHEMA$, codec, List.of(order("0".repeat(200_000))));
        Wire small = Wire.create(true, new Limits(100_000, 100, 20, 10_000));
        Wire.assertRefused(
                () -> small.read(Wire.streamOf(Order.class), Wire.AVRO, bomb),
                413,
                "100000 bytes",
                "after decompression");
    }

    @Test
    void anEmptyBlockInTheMiddleEndsNothing() {
        byte[] third = Stock.binary(order("c"));
        assertGives(
                Notation.concat(file, new byte[] {0, 0}, sync, new byte[] {2}, Stock.varint(third.length), third, sync),
                List.of(order("a"), order("b"), order("c")));
    }

    @Test
    void aHeaderAloneIsAnEmptyList() {
        assertGives(Stock.container(Order.SCHEMA$, "null", List.of()), List.of());
    }

    @Test
    void arraysOfRecordsAreFlattened() {
        assertGives(
                Stock.container(
                        Schema.createArray(Order.SCHEMA$), "null", List.of(two, List.of(), List.of(order("c")))),
                List.of(order("a"), order("b"), order("c")));
    }

    @Test
    void damageIsRefused() {
        assertRefused(Arrays.copyOf(file, file.length - 5), 400, "the rest of a container's block");
        assertRefused(Notation.concat(file, new byte[] {0, 2, 7}, sync), 400, "left over");
        file[file.length - 1]++;
        assertRefused(file, 400, "sync marker");
    }

    @Test
    void anUnknownCodecIsNamed() {
        byte[] deflated = Stock.container(Order.SCHEMA$, "deflate", two);
        assertRefused(
                new String(deflated, StandardCharsets.ISO_8859_1)
                        .replace("deflate", "brotli\n")
                        .getBytes(StandardCharsets.ISO_8859_1),
                415,
                "brotli\\u000a");
    }

    @Test
    void oneRecordMeansExactlyOne() {
        Wire.assertRefused(() -> wire.read(Order.class, Wire.AVRO, file), 400, "exactly one record", "more");
        Wire.assertRefused(
                () -> wire.read(Order.class, Wire.AVRO, Stock.container(Order.SCHEMA$, "null", List.of())),
                400,
                "exactly one record",
                "none");
    }

    @Test
    void limitsHoldForAWholeListButForEachBlockOfAStream() {
        Wire small = Wire.create(true, new Limits(100_000, 3, 20, 10_000));
        assertThat(small.read(Wire.streamOf(Order.class), Wire.AVRO, file)).isEqualTo(two);
        Wire.assertRefused(() -> small.read(Wire.listOf(Order.class), Wire.AVRO, file), 413, "at most 3");
    }

    @Test
    void singleObjectEncodingIsStockAvros() throws IOException {
        ByteBuffer stock = order("a").toByteBuffer();
        byte[] bytes = Arrays.copyOf(stock.array(), stock.remaining());
        assertThat(wire.read(Order.class, Wire.AVRO, bytes)).isEqualTo(order("a"));
        assertThat(wire.write(order("a"), "application/avro;framing=single-object"))
                .isEqualTo(bytes);
    }

    @Test
    void aStreamMayBeSplitAtAnyByte() {
        Map.of(
                        Wire.AVRO,
                        file,
                        Wire.JSON,
                        Notation.utf8(
                                "\uFEFF[ {'id':'a','x':'],\\\\','status':'PAID','items':[{'sku':'k','quantity':2}]} /* ] */ ,"
                                        + wire.show(order("b")) + "]"))
                .forEach((type, body) -> {
                    BodyReader reader = wire.reader(Wire.streamOf(Order.class), type, "identity");
                    StreamingBodyReader stream = new StreamingBodyReader(reader);
                    List<Object> records = new ArrayList<>();
                    for (byte next : body) {
                        stream.add(new byte[] {next}, 1);
                        Stream.generate(stream::poll)
                                .takeWhile(Objects::nonNull)
                                .forEach(records::add);
                    }
                    stream.end();
                    assertThat(stream.poll()).isNull();
                    assertThat(records).isEqualTo(two);
                });
    }
}
