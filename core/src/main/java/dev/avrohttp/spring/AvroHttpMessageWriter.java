package dev.avrohttp.spring;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.client.reactive.ReactiveRequestWriter;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.reactor.DelegateWriters;
import dev.avrohttp.internal.web.server.reactive.ReactiveResponseWriter;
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
    private final BodyTypeResolver resolver;
    private final ReactiveRequestWriter requests;
    private final ReactiveResponseWriter responses;

    /** A server's other writers; none in a client. */
    private final DelegateWriters serverWriters;

    /** Creates a writer with a codec of its own. */
    public AvroHttpMessageWriter() {
        this(AvroCodec.create());
    }

    /** Creates a writer that uses the given codec's settings and its cache of schemas. */
    public AvroHttpMessageWriter(AvroCodec codec) {
        this(AvroHttpContext.of(codec), DelegateWriters.NONE, Side.CLIENT);
    }

    AvroHttpMessageWriter(AvroHttpContext context, DelegateWriters others, Side side) {
        this.resolver = context.resolver();
        this.requests = new ReactiveRequestWriter(context, others);
        this.responses = new ReactiveResponseWriter(context, others);
        this.serverWriters = side == Side.SERVER ? others : DelegateWriters.NONE;
    }

    @Override
    public List<MediaType> getWritableMediaTypes() {
        return Format.SERVER_TYPES;
    }

    @Override
    public boolean canWrite(ResolvableType type, @Nullable MediaType mediaType) {
        BodyType body = resolver.writable(type);
        if (body == null) {
            return Format.isAvro(mediaType) && resolver.mayBeRecords(type);
        }
        if (body instanceof BodyType.Marked) {
            // A server's JSON comes here to be given its Vary, and is handed on.
            return body.kind() != BodyType.Kind.STREAM
                    && (mediaType == null
                            || Format.isAvro(mediaType)
                            || (Format.of(mediaType) == Format.JSON && serverWriters.find(type, mediaType) != null));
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
        return requests.write(values, type, mediaType, message, hints);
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
        return responses.write(values, actualType, type, selected, request, response, hints);
    }
}
