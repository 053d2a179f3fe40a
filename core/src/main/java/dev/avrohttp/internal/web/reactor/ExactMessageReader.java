package dev.avrohttp.internal.web.reactor;

import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.exact.jackson.SpringJsonCodecs;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.http.ExactHeaders;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpInputMessage;
import org.springframework.http.codec.DecoderHttpMessageReader;
import org.springframework.http.codec.HttpMessageReader;
import org.springframework.http.codec.json.JacksonJsonDecoder;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Takes the JSON that Jackson's decoder would have, and hands it on. A subclass reads a value that has come in the exact form. */
public abstract class ExactMessageReader implements HttpMessageReader<Object> {
    private static final int MAX_TYPES = 2048;

    protected final AvroHttpContext context;

    private final Supplier<List<HttpMessageReader<?>>> others;
    private final BoundedCache<ResolvableType, Optional<DecoderHttpMessageReader<Object>>> chosen =
            BoundedCache.ofSize(MAX_TYPES);

    /** The list is asked for on first use, when it is complete. */
    protected ExactMessageReader(AvroHttpContext context, Supplier<List<HttpMessageReader<?>>> all) {
        this.context = context;
        this.others = new Lazy<>(() -> all.get().stream()
                .filter(reader -> !(reader instanceof ExactMessageReader))
                .toList());
    }

    @Override
    public List<MediaType> getReadableMediaTypes() {
        return List.of();
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        return mediaType != null
                && context.choosesExactForm(type)
                && ExactHeaders.standsInFor(mediaType)
                && find(type).isPresent();
    }

    /** Returns the reader that would have had a type which this one has taken. */
    protected final DecoderHttpMessageReader<Object> jackson(ResolvableType type) {
        return find(type).orElseThrow();
    }

    @SuppressWarnings("unchecked")
    private Optional<DecoderHttpMessageReader<Object>> find(ResolvableType type) {
        Optional<DecoderHttpMessageReader<Object>> found = chosen.get(type);
        if (found == null) {
            found = others.get().stream()
                    .filter(reader -> reader.canRead(type, MediaType.APPLICATION_JSON))
                    .findFirst()
                    .filter(reader -> reader.getClass() == DecoderHttpMessageReader.class)
                    .map(reader -> (DecoderHttpMessageReader<Object>) reader)
                    .filter(reader ->
                            SpringJsonCodecs.contains(reader.getDecoder().getClass()));
            chosen.put(type, found);
        }
        return found;
    }

    /**
     * Returns the value of a body, or null if Jackson has to read its JSON. So it has if that is past the decoder's limit, which it refuses in
     * its own way.
     */
    protected final @Nullable Object value(ReceivedExactBody body, ResolvableType type, ResolvableType actualType) {
        JacksonJsonDecoder decoder = (JacksonJsonDecoder) jackson(type).getDecoder();
        if (body.isJsonLargerThan(decoder.getMaxInMemorySize())) {
            return null;
        }
        Object source = type.getSource() instanceof MethodParameter || !actualType.hasGenerics()
                ? type.getSource()
                : actualType.getSource();
        return body.read(
                decoder,
                type.getType(),
                source instanceof MethodParameter parameter ? parameter.getContainingClass() : null);
    }

    @Override
    public Flux<Object> read(ResolvableType type, ReactiveHttpInputMessage message, Map<String, Object> hints) {
        return jackson(type).read(type, message, hints);
    }

    @Override
    public Mono<Object> readMono(ResolvableType type, ReactiveHttpInputMessage message, Map<String, Object> hints) {
        return jackson(type).readMono(type, message, hints);
    }

    @Override
    public Flux<Object> read(
            ResolvableType actualType,
            ResolvableType type,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        return jackson(type).read(actualType, type, request, response, hints);
    }

    @Override
    public Mono<Object> readMono(
            ResolvableType actualType,
            ResolvableType type,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        return jackson(type).readMono(actualType, type, request, response, hints);
    }
}
