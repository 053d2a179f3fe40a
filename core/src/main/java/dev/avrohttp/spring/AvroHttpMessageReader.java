package dev.avrohttp.spring;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.reactor.ReactiveBodyReader;
import dev.avrohttp.internal.web.reactor.WholeBodyDecoder;
import dev.avrohttp.internal.web.server.reactive.ReactiveRequestReader;
import java.util.Map;
import org.springframework.core.ResolvableType;
import org.springframework.http.ReactiveHttpInputMessage;
import org.springframework.http.codec.DecoderHttpMessageReader;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads Avro records in WebFlux and {@code WebClient}, in the formats of {@link AvroHttpMessageConverter}. A {@code Flux}
 * is read record by record.
 *
 * <pre>{@code
 * codecs.customCodecs().register(new AvroHttpMessageReader());
 * }</pre>
 *
 * @see AvroHttpSetup#codecs(org.springframework.http.codec.CodecConfigurer)
 * @since 0.2.0
 */
public final class AvroHttpMessageReader extends DecoderHttpMessageReader<Object> {
    private final ReactiveBodyReader responses;
    private final ReactiveRequestReader requests;

    /** Creates a reader with a codec of its own. */
    public AvroHttpMessageReader() {
        this(AvroCodec.create());
    }

    /** Creates a reader that uses the given codec's settings and its cache of schemas. */
    public AvroHttpMessageReader(AvroCodec codec) {
        super(new WholeBodyDecoder(AvroHttpContext.of(codec)));
        this.responses = new ReactiveBodyReader(AvroHttpContext.of(codec));
        this.requests = new ReactiveRequestReader(AvroHttpContext.of(codec));
    }

    @Override
    public Mono<Object> readMono(ResolvableType type, ReactiveHttpInputMessage message, Map<String, Object> hints) {
        return responses.response(type, false, message).singleOrEmpty();
    }

    @Override
    public Flux<Object> read(ResolvableType type, ReactiveHttpInputMessage message, Map<String, Object> hints) {
        return responses.response(type, true, message);
    }

    @Override
    public Mono<Object> readMono(
            ResolvableType actualType,
            ResolvableType type,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        return requests.read(actualType, type, false, request, response).singleOrEmpty();
    }

    @Override
    public Flux<Object> read(
            ResolvableType actualType,
            ResolvableType type,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        return requests.read(actualType, type, true, request, response);
    }
}
