package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.http.ExactHeaders;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/** Takes, in automatic mode, what Jackson's encoder would have. One value may go in the exact form, and everything else is handed on. */
public final class ExactMessageWriter implements HttpMessageWriter<Object> {
    private final AvroHttpContext context;
    private final DelegateWriters others;
    private final ReactiveBodyWriter writing;

    public ExactMessageWriter(AvroHttpContext context, DelegateWriters others) {
        this.context = context;
        this.others = others;
        this.writing = new ReactiveBodyWriter(context, others);
    }

    @Override
    public List<MediaType> getWritableMediaTypes() {
        return List.of();
    }

    /** Spring asks about {@code Object} with no type as it files a writer, when the list of others is not yet complete. */
    @Override
    public boolean canWrite(ResolvableType type, @Nullable MediaType mediaType) {
        if (!context.exact().isAutomatic()
                || !ExactHeaders.standsInFor(mediaType)
                || (mediaType == null && type.toClass() == Object.class)) {
            return false;
        }
        HttpMessageWriter<Object> json = others.find(type, mediaType);
        return json != null
                && DelegateWriters.jackson(json) != null
                && (mediaType != null || json.getWritableMediaTypes(type).indexOf(MediaType.APPLICATION_JSON) == 0);
    }

    @Override
    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        return writing.jsonRequest(
                values, type, Objects.requireNonNull(others.find(type, mediaType)), mediaType, message, hints);
    }

    @Override
    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType actualType,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        return writing.jsonResponse(
                values,
                actualType,
                type,
                Objects.requireNonNull(others.find(type, mediaType)),
                mediaType,
                request,
                response,
                hints);
    }
}
