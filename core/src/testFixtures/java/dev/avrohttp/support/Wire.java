package dev.avrohttp.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.BodyType.Kind;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BlockingStreamReader;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.server.Negotiation;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import org.apache.avro.Schema;
import org.springframework.http.HttpHeaders;

/** The protocol with no web stack around it. */
public record Wire(AvroCodec codec) {
    public static final String AVRO = "application/avro";
    public static final String CONTAINER = "application/avro;framing=container";
    public static final String AVRO_JSON = "application/avro+json";
    public static final String JSON = "application/json";

    public static Wire create() {
        return create(true, Limits.DEFAULT);
    }

    /** A record that cannot be compiled fails the test. */
    public static Wire create(boolean compiled, Limits limits) {
        AvroCodec codec = builder(limits).compiler(compiled).build();
        DefaultAvroCodec.of(codec).onFallback(name -> {
            throw new AssertionError(name + " was not compiled");
        });
        return new Wire(codec);
    }

    public static AvroCodec.Builder builder(Limits limits) {
        return AvroCodec.builder()
                .maxBodySize(limits.maxBodySize())
                .maxItems(limits.maxItems())
                .maxDepth(limits.maxDepth())
                .maxSchemaSize(limits.maxSchemaSize());
    }

    public AvroHttpContext bodies() {
        return AvroHttpContext.of(codec);
    }

    public static BodyType listOf(Class<?> type) {
        return BodyType.of(type).as(Kind.LIST);
    }

    public static BodyType streamOf(Class<?> type) {
        return BodyType.of(type).as(Kind.STREAM);
    }

    public RecordTypeCache types() {
        return bodies().types();
    }

    /** Makes a schema known as one of the application's own, and returns the type that names it. */
    public String know(Schema schema) {
        return AVRO + ";schema="
                + types().catalog().keep(schema, KnownSchema.Origin.HISTORY).id();
    }

    public BodyReader reader(BodyType target, String type, String encoding) {
        HttpHeaders headers = new HttpHeaders();
        headers.set(HttpHeaders.CONTENT_TYPE, type);
        headers.set(HttpHeaders.CONTENT_ENCODING, encoding);
        return new BodyReader(bodies(), Side.SERVER, headers, target, SchemaMemory.NONE, MemoryAccount.NONE);
    }

    public <T> T read(Class<T> target, String type, byte[] body) {
        return target.cast(read(BodyType.of(GeneratedClasses.isRecord(target) ? target : null), type, body));
    }

    public Object read(BodyType target, String type, byte[] body) {
        return read(target, type, "identity", body);
    }

    /** A stream is read to its end, and returned as a list. */
    public Object read(BodyType target, String type, String encoding, byte[] body) {
        BodyReader reader = reader(target, type, encoding);
        InputStream in = new ByteArrayInputStream(body);
        return Stock.unchecked(() -> target.kind() == Kind.STREAM
                ? BlockingStreamReader.stream(reader, in, fault -> fault, () -> {})
                        .toList()
                : reader.read(in));
    }

    public byte[] write(Object value, String type) {
        HttpHeaders response = new HttpHeaders();
        response.set(HttpHeaders.CONTENT_TYPE, type);
        return new Negotiation(new HttpHeaders(), response, null)
                .forRecords(bodies(), BodyType.of(null), null, false)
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
