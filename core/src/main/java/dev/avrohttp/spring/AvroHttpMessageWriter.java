package dev.avrohttp.spring;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.protocol.BodyTypeResolver;
import dev.avrohttp.internal.web.protocol.Format;
import dev.avrohttp.internal.web.protocol.Protocol;
import dev.avrohttp.internal.web.reactive.OrdinaryWriting;
import dev.avrohttp.internal.web.reactive.OtherWriters;
import dev.avrohttp.internal.web.reactive.ReactiveWriting;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/**
 * Writes Avro records in WebFlux and {@code WebClient}, in the formats of {@link AvroHttpMessageConverter}. A {@code Mono}
 * is one body, and a {@code Flux} is a stream. In a client that {@link AvroHttpSetup} has not set up, it sends the schema with
 * every request.
 *
 * <pre>{@code
 * codecs.customCodecs().register(new AvroHttpMessageWriter());
 * }</pre>
 *
 * @see AvroHttpSetup#codecs(org.springframework.http.codec.CodecConfigurer)
 * @since 0.2.0
 */
public final class AvroHttpMessageWriter implements HttpMessageWriter<Object> {
    private final Protocol protocol;
    private final ReactiveWriting writing;
    private final OrdinaryWriting ordinary;

    /** Creates a writer with a codec of its own. */
    public AvroHttpMessageWriter() {
        this(AvroCodec.create());
    }

    /** Creates a writer that uses the given codec's settings and its cache of schemas. */
    public AvroHttpMessageWriter(AvroCodec codec) {
        this(Protocol.of(codec), OtherWriters.NONE);
    }

    AvroHttpMessageWriter(Protocol protocol, OtherWriters others) {
        this.protocol = protocol;
        this.writing = new ReactiveWriting(protocol);
        this.ordinary = new OrdinaryWriting(protocol, writing, others);
    }

    @Override
    public List<MediaType> getWritableMediaTypes() {
        return Format.SERVER_TYPES;
    }

    @Override
    public boolean canWrite(ResolvableType type, @Nullable MediaType mediaType) {
        BodyType body = BodyTypeResolver.writable(type, type.toClass());
        if (body == null) {
            BodyType marked = mediaType == null || Format.isAvro(mediaType)
                    ? protocol.ordinary().writable(type, type.toClass())
                    : null;
            if (marked != null) {
                return marked.kind() != BodyType.Kind.STREAM;
            }
            return Format.isAvro(mediaType)
                    && (type.toClass() == Object.class || BodyTypeResolver.undeclared(type, type.toClass()) != null);
        }
        return body.kind() != BodyType.Kind.STREAM
                && (mediaType == null || !mediaType.isConcrete() || Format.of(mediaType) != null);
    }

    @Override
    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        return isRecords(type)
                ? writing.request(values, type, null, mediaType, message)
                : Mono.defer(() -> ordinary.request(values, type, mediaType, message, hints));
    }

    @Override
    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType actualType,
            ResolvableType type,
            @Nullable MediaType selected,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        return isRecords(type)
                ? writing.response(values, type, null, selected, request, response)
                : ordinary.response(values, actualType, type, selected, request, response, hints);
    }

    private static boolean isRecords(ResolvableType type) {
        return BodyTypeResolver.writable(type, type.toClass()) != null;
    }
}
