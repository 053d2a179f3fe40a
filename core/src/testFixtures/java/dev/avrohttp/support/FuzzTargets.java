package dev.avrohttp.support;

import static dev.avrohttp.support.Notation.named;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.fixture.all.Everything;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.RecordReader;
import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.StreamingBodyReader;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.Payload;
import dev.avrohttp.internal.web.client.ResponseKind;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Offer;
import dev.avrohttp.internal.web.server.Negotiation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.server.NotAcceptableStatusException;

/** The parsers, each as a function of some bytes. Any outcome but a record or a fault is a bug. */
public final class FuzzTargets {
    public static final List<String> NAMES = List.of(
            "binary",
            "plainJson",
            "avroJson",
            "container",
            "schema",
            "mediaType",
            "lines",
            "gzip",
            "zstd",
            "exact",
            "mask");

    private static final String LINES = "application/x-ndjson";
    private static final Limits LIMITS = new Limits(1 << 18, 5000, 40, 1 << 14);
    private static final Wire COMPILED = Wire.create(true, LIMITS);
    private static final Wire INTERPRETED = Wire.create(false, LIMITS);
    private static final AvroHttpContext COMPRESSING =
            AvroHttpContext.of(Wire.builder(LIMITS).compression(true).build());
    private static final Schema EARLIER = Notation.schema(named(
            "Everything",
            "gone:string{}[]",
            "big:int",
            "price:decimal(12,4)",
            "at:timestamp-micros?",
            "text:bytes",
            "colour:{'type':'enum','name':'Colour','symbols':['BLUE','RED']}",
            "next:Everything?"));

    private FuzzTargets() {}

    /** Jazzer instruments each class as it loads, which must not count against the time of the first input. */
    public static void fuzzerInitialize() {
        seeds(System.getProperty("fuzz.target")).forEach(FuzzTargets::fuzzerTestOneInput);
    }

    /** Jazzer's entry point. */
    public static void fuzzerTestOneInput(byte[] input) {
        run(System.getProperty("fuzz.target"), input);
    }

    public static void run(String target, byte[] input) {
        switch (target) {
            case "binary" -> {
                bothPaths(Everything.SCHEMA$, input);
                bothPaths(EARLIER, input);
            }
            case "plainJson", "avroJson" -> {
                String type = target.equals("plainJson") ? Wire.JSON : Wire.AVRO_JSON;
                read(BodyType.of(Everything.class), type, input);
                read(Wire.streamOf(Everything.class), type, input);
            }
            case "container" -> everyWay(input);
            case "exact" -> outcome(() -> ExactFuzzing.run(input, LIMITS));
            case "mask" -> MaskFuzzing.run(input);
            case "lines" -> inPieces(Everything.class, LINES, "identity", input);
            case "gzip", "zstd" -> compressed(target, input);
            case "schema" -> {
                int split = IntStream.range(0, input.length)
                        .filter(i -> input[i] == 0)
                        .findFirst()
                        .orElse(input.length);
                everyWay(container(
                        Arrays.copyOf(input, split),
                        Arrays.copyOfRange(input, Math.min(split + 1, input.length), input.length)));
            }
            default -> mediaType(new String(input, StandardCharsets.ISO_8859_1));
        }
    }

    /** The decompressors take their input as it arrives. The JDK is the referee for gzip, and zstd's one-step call for its stream. */
    private static void compressed(String coding, byte[] input) {
        Object streamed = inPieces(Order.class, LINES, coding, input);
        Object plain = outcome(() -> (coding.equals("gzip") ? BodyCompression.GZIP : BodyCompression.zstd())
                .expand(Bytes.of(input), LIMITS, MemoryAccount.NONE));
        if (plain instanceof Bytes bytes && streamed instanceof List<?> && input.length > 0) {
            assertThat(streamed).isEqualTo(inPieces(Order.class, LINES, "identity", bytes.toArray()));
        }
        if (plain instanceof Bytes bytes && coding.equals("gzip")) {
            try (InputStream referee = new GZIPInputStream(new ByteArrayInputStream(input))) {
                assertThat(referee.readNBytes(bytes.length())).isEqualTo(bytes.toArray());
            } catch (IOException stricter) {
                // Only the JDK checks the optional sum of a header.
                assertThat(stricter).hasMessage("Corrupt GZIP header");
            }
        }
    }

    /** However a stream's bytes are split, it gives the same records, or it is refused. */
    private static Object inPieces(Class<?> record, String type, String coding, byte[] input) {
        List<Object> outcomes = new ArrayList<>();
        for (int size : new int[] {Math.max(1, input.length), 1, 7}) {
            Object value = outcome(() -> {
                BodyReader body = COMPILED.reader(Wire.streamOf(record), type, coding);
                body.check();
                List<String> records = new ArrayList<>();
                try (StreamingBodyReader reader = new StreamingBodyReader(body)) {
                    for (int from = 0; from < input.length + size; from += size) {
                        if (from < input.length) {
                            reader.add(
                                    Arrays.copyOfRange(input, from, from + size), Math.min(size, input.length - from));
                        } else {
                            reader.end();
                        }
                        for (Object next = reader.poll(); next != null; next = reader.poll()) {
                            records.add(COMPILED.show(next));
                        }
                    }
                }
                return records;
            });
            outcomes.add(value instanceof Fault ? "refused" : value);
        }
        assertThat(outcomes).containsOnly(outcomes.get(0));
        return outcomes.get(0);
    }

    private static byte[] lines(Wire wire, Object first, Object second) {
        return Notation.concat(
                wire.write(first, Wire.JSON),
                Notation.hex("0D 0A 0A"),
                wire.write(second, Wire.JSON),
                Notation.hex("0A"));
    }

    /** Some bodies are two members or frames, one after the other. */
    private static byte[] compress(String coding, byte[] body, int copies) {
        byte[] once = coding.equals("gzip")
                ? Stock.gzip(body)
                : BodyCompression.zstd()
                        .compress(Bytes.of(body), MemoryAccount.NONE)
                        .toArray();
        return copies == 1 ? once : Notation.concat(once, once);
    }

    private static void everyWay(byte[] container) {
        read(Wire.listOf(null), Wire.AVRO, container);
        read(Wire.streamOf(Order.class), Wire.CONTAINER, container);
        read(new BodyType.Generated(BodyType.Kind.LIST, Order.class, true), Wire.AVRO, container);
        read(Wire.listOf(Everything.class), Wire.AVRO, container);
    }

    /** What was read can be written in every format. */
    private static void read(BodyType target, String type, byte[] body) {
        Object value = outcome(() -> COMPILED.read(target, type, body));
        if (!(value instanceof Fault)) {
            for (Object record : value instanceof List<?> list ? list : List.of(value)) {
                List.of(Wire.AVRO, Wire.JSON, Wire.AVRO_JSON).forEach(format -> COMPILED.write(record, format));
            }
        }
    }

    private static Object outcome(Supplier<Object> work) {
        try {
            return work.get();
        } catch (Fault fault) {
            assertThat(fault.getMessage()).hasSizeLessThan(1500).doesNotContainPattern("\\p{Cntrl}");
            return fault;
        }
    }

    private static void bothPaths(Schema writer, byte[] body) {
        List<Object> outcomes = new ArrayList<>();
        for (Wire wire : List.of(COMPILED, INTERPRETED)) {
            RecordType type = wire.types().of(Everything.class);
            RecordReader reader = type.reader(writer == EARLIER ? Known.EARLIER : type.schema());
            BinaryInput in = new BinaryInput(body, 0, body.length, LIMITS);
            Object value = outcome(() -> (wire == COMPILED ? reader.compiled() : reader).read(in, LIMITS.maxDepth()));
            outcomes.add(
                    value instanceof Fault fault
                            ? fault.getReason()
                            : HexFormat.of().formatHex(wire.write(value, Wire.AVRO)) + " " + in.remaining());
        }
        assertThat(outcomes.get(0)).isEqualTo(outcomes.get(1));
    }

    private static final class Known {
        static final KnownSchema EARLIER = new KnownSchema(FuzzTargets.EARLIER, KnownSchema.Origin.HISTORY);
    }

    private static void mediaType(String text) {
        read(BodyType.of(Order.class), text, Stock.binary(Fixtures.order("a")));
        outcome(() -> COMPILED.read(BodyType.of(Order.class), Wire.AVRO, text, new byte[] {0, 0, 0}));
        HttpHeaders request = new HttpHeaders();
        List.of(HttpHeaders.ACCEPT, HttpHeaders.ACCEPT_ENCODING, HttpHeaders.CONTENT_TYPE)
                .forEach(name -> request.set(name, text));

        try {
            String label = new Negotiation(request, new HttpHeaders(), null)
                    .forRecords(COMPRESSING, BodyType.of(Order.class), null, false)
                    .encode(Fixtures.order("a"))
                    .contentType();
            assertThat(Format.of(MediaType.parseMediaType(label))).isNotNull();
            assertThat(label).hasSizeLessThan(200);
        } catch (NotAcceptableStatusException refused) {
            assertThat(request.getAccept()).isNotEmpty();
        }
        request.set(Offer.HEADER, text);
        assertThat(Offer.of(request).limits().within(Limits.DEFAULT))
                .isEqualTo(Offer.of(request).limits());
        HttpHeaders sent = new HttpHeaders();
        ClientCall call =
                new Handshake(COMPRESSING, System::nanoTime).begin(new FixedTarget(), ResponseKind.RECORDS, sent);
        call.encode(
                Payload.of(
                        COMPRESSING,
                        ResolvableType.forClass(Order.class),
                        Fixtures.order("a".repeat(2000)),
                        null,
                        null),
                sent,
                () -> null);
        call.bytes();
        call.ask(sent, false);
        call.receive(HttpStatus.UNSUPPORTED_MEDIA_TYPE, request, null);
    }

    /** A container of one datum around any schema text. */
    public static byte[] container(byte[] schema, byte[] datum) {
        byte[] sync = new byte[16];
        return Notation.concat(
                Notation.hex("4F 62 6A 01 02 16"),
                Notation.utf8("avro.schema"),
                Stock.varint(schema.length),
                schema,
                new byte[] {0},
                sync,
                new byte[] {2},
                Stock.varint(datum.length),
                datum,
                sync);
    }

    /** Valid inputs to start from. */
    public static List<byte[]> seeds(String target) {
        Wire wire = Wire.create();
        List<byte[]> seeds = new ArrayList<>();
        for (int seed = 0; seed < 24; seed++) {
            RandomAvro random = new RandomAvro(seed, "s", true);
            GenericRecord everything = random.value(Everything.SCHEMA$);
            GenericRecord any = seed % 3 == 0
                    ? Fixtures.newer("a")
                    : seed % 3 == 1 ? random.value(random.record(3, 2)) : random.value(random.evolve(Order.SCHEMA$));
            seeds.add(
                    switch (target) {
                        case "binary" -> Stock.binary(seed % 2 == 0 ? everything : random.value(EARLIER));
                        case "plainJson", "avroJson" ->
                            wire.write(
                                    seed % 4 == 0 ? List.of(everything) : everything,
                                    target.equals("plainJson") ? Wire.JSON : Wire.AVRO_JSON);
                        case "container" ->
                            Stock.container(
                                    any.getSchema(),
                                    List.of("null", "null", "deflate", "snappy", "bzip2", "xz", "zstandard")
                                            .get(seed % 7),
                                    List.of(any, any));
                        case "exact" -> ExactFuzzing.seed(seed);
                        case "mask" -> MaskFuzzing.seed(seed);
                        case "lines" -> lines(wire, everything, random.value(Everything.SCHEMA$));
                        case "gzip", "zstd" ->
                            compress(
                                    target,
                                    lines(wire, Fixtures.order("a"), random.value(Order.SCHEMA$)),
                                    1 + seed % 2);
                        case "schema" ->
                            Notation.concat(any.getSchema().toString().getBytes(UTF_8), new byte[1], Stock.binary(any));
                        default ->
                            List.of(
                                            "application/avro;schema=" + Fixtures.id(Order.SCHEMA$),
                                            "application/avro;framing=\"container\";q=0.5, */*;q=0",
                                            "avro/binary;known=a.b",
                                            "application/x+json;charset=UTF-16",
                                            "zstd;q=0, gzip",
                                            "application/avro;framing=single-object")
                                    .get(seed % 6)
                                    .getBytes(UTF_8);
                    });
        }
        return seeds;
    }
}
