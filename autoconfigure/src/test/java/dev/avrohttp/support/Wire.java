package dev.avrohttp.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.binary.Compilation;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.codec.BodyType.Kind;
import dev.avrohttp.internal.codec.RecordTypes;
import dev.avrohttp.internal.framing.BinaryFormat;
import dev.avrohttp.internal.framing.Compression;
import dev.avrohttp.internal.framing.SchemaMemory;
import dev.avrohttp.internal.http.BlockingInflow;
import dev.avrohttp.internal.http.Inbound;
import dev.avrohttp.internal.http.Negotiation;
import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.http.Side;
import dev.avrohttp.internal.http.Traffic;
import dev.avrohttp.internal.json.JsonFormat;
import dev.avrohttp.internal.json.JsonOptions;
import dev.avrohttp.internal.schema.KnownSchema;
import dev.avrohttp.internal.shape.GeneratedClasses;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import org.apache.avro.Schema;
import org.springframework.http.HttpHeaders;

/** The protocol with no web stack around it. */
public record Wire(Protocol protocol) {
    public static final String AVRO = "application/avro";
    public static final String CONTAINER = "application/avro;framing=container";
    public static final String AVRO_JSON = "application/avro+json";
    public static final String JSON = "application/json";

    public static Wire create() {
        return create(true, Limits.DEFAULT);
    }

    /** A record that cannot be compiled fails the test. */
    public static Wire create(boolean compiled, Limits limits) {
        RecordTypes types = new RecordTypes(limits, new Compilation(compiled, name -> {
            throw new AssertionError(name + " was not compiled");
        }));
        return new Wire(new Protocol(
                types,
                new BinaryFormat(types, Compression.NULL, null),
                new JsonFormat(new JsonOptions(limits, false, false)),
                -1,
                new Traffic() {}));
    }

    public static BodyType listOf(Class<?> type) {
        return BodyType.of(type).as(Kind.LIST);
    }

    public static BodyType streamOf(Class<?> type) {
        return BodyType.of(type).as(Kind.STREAM);
    }

    public RecordTypes types() {
        return protocol.types();
    }

    /** Makes a schema known as one of the application's own, and returns the type that names it. */
    public String know(Schema schema) {
        return AVRO + ";schema="
                + types().catalog().keep(schema, KnownSchema.Origin.HISTORY).id();
    }

    public Inbound inbound(BodyType target, String type, String encoding) {
        HttpHeaders headers = new HttpHeaders();
        headers.set(HttpHeaders.CONTENT_TYPE, type);
        headers.set(HttpHeaders.CONTENT_ENCODING, encoding);
        return new Inbound(protocol, Side.SERVER, headers, target, SchemaMemory.NONE);
    }

    public <T> T read(Class<T> target, String type, byte[] body) {
        return target.cast(read(BodyType.of(GeneratedClasses.isRecord(target) ? target : null), type, body));
    }

    public Object read(BodyType target, String type, byte[] body) {
        return read(target, type, "identity", body);
    }

    /** A stream is read to its end, and returned as a list. */
    public Object read(BodyType target, String type, String encoding, byte[] body) {
        Inbound inbound = inbound(target, type, encoding);
        InputStream in = new ByteArrayInputStream(body);
        return Stock.unchecked(() -> target.kind() == Kind.STREAM
                ? BlockingInflow.stream(inbound, in, fault -> fault, () -> {}).toList()
                : inbound.read(in));
    }

    public byte[] write(Object value, String type) {
        HttpHeaders response = new HttpHeaders();
        response.set(HttpHeaders.CONTENT_TYPE, type);
        return new Negotiation(new HttpHeaders(), response, null)
                .forRecords(protocol, BodyType.of(null), null)
                .encode(value)
                .bytes()
                .toArray();
    }

    /** Plain JSON, in single quotes. */
    public String show(Object value) {
        return new String(write(value, JSON), UTF_8).replace('"', '\'');
    }

    public static void assertRefused(
            org.assertj.core.api.ThrowableAssert.ThrowingCallable work, int status, String... words) {
        assertThatThrownBy(work).isInstanceOfSatisfying(Fault.class, fault -> {
            assertThat(fault.getMessage()).contains(words).hasSizeLessThan(1200).doesNotContain("\n");
            assertThat(fault.getReason().status()).as(fault.getMessage()).isEqualTo(status);
        });
    }
}
