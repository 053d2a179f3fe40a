package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.ExactFraming;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.client.Answer;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.server.ExactPolicy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

/** Takes the JSON that Jackson's decoder would have. It reads a value that has come in the exact form, and hands everything else on. */
public final class ExactMessageReader implements HttpMessageReader<Object> {
    private final AvroHttpContext context;
    private final Supplier<List<HttpMessageReader<?>>> others;

    /** The list is asked for on first use, when it is complete. */
    public ExactMessageReader(AvroHttpContext context, Supplier<List<HttpMessageReader<?>>> all) {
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
                && context.exact().chooses(type)
                && ExactHeaders.standsInFor(mediaType)
                && jackson(type) != null;
    }

    @SuppressWarnings("unchecked")
    private @Nullable DecoderHttpMessageReader<Object> jackson(ResolvableType type) {
        for (HttpMessageReader<?> reader : others.get()) {
            if (reader.canRead(type, MediaType.APPLICATION_JSON)) {
                return reader.getClass() == DecoderHttpMessageReader.class
                                && ExactFraming.isSpringsJson(((DecoderHttpMessageReader<?>) reader)
                                        .getDecoder()
                                        .getClass())
                        ? (DecoderHttpMessageReader<Object>) reader
                        : null;
            }
        }
        return null;
    }

    @Override
    public Flux<Object> read(ResolvableType type, ReactiveHttpInputMessage message, Map<String, Object> hints) {
        return Objects.requireNonNull(jackson(type))
                .read(type, message, hints)
                .onErrorMap(Fault.class, ReactiveBodyReader::failure);
    }

    @Override
    public Flux<Object> read(
            ResolvableType actualType,
            ResolvableType type,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        return Objects.requireNonNull(jackson(type)).read(actualType, type, request, response, hints);
    }

    @Override
    public Mono<Object> readMono(ResolvableType type, ReactiveHttpInputMessage message, Map<String, Object> hints) {
        DecoderHttpMessageReader<Object> json = Objects.requireNonNull(jackson(type));
        return Mono.deferContextual(view -> {
                    ReceivedExactBody content = view.<Answer>getOrEmpty(Answer.class)
                            .map(Answer::exact)
                            .orElse(null);
                    Object value = content == null || JsonViews.isHinted(hints)
                            ? null
                            : value(content, json, type, ResolvableType.NONE);
                    return value != null ? Mono.just(value) : json.readMono(type, message, hints);
                })
                .onErrorMap(Fault.class, ReactiveBodyReader::failure);
    }

    @Override
    public Mono<Object> readMono(
            ResolvableType actualType,
            ResolvableType type,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        DecoderHttpMessageReader<Object> json = Objects.requireNonNull(jackson(type));
        Mono<Object> asJson = json.readMono(actualType, type, request, response, hints);
        boolean view = JsonViews.appliesTo(actualType, hints);
        ReceivedExactBody content = (ReceivedExactBody) request.getAttributes().get(ExactPolicy.CONTENT);
        new ExactPolicy(context, new ReactiveExchange(request, response))
                .considerInviting(type, content, view ? JsonReason.VIEW : null, response::isCommitted);
        return view || content == null
                ? asJson
                : Mono.fromSupplier(() -> value(content, json, type, actualType))
                        .switchIfEmpty(asJson);
    }

    /** The decoder gets JSON that is past its own limit, and refuses it in its own way. */
    private static @Nullable Object value(
            ReceivedExactBody content,
            DecoderHttpMessageReader<Object> json,
            ResolvableType type,
            ResolvableType actualType) {
        if (content.isJsonLargerThan(((JacksonJsonDecoder) json.getDecoder()).getMaxInMemorySize())) {
            return null;
        }
        Object source = type.getSource() instanceof MethodParameter || !actualType.hasGenerics()
                ? type.getSource()
                : actualType.getSource();
        return content.read(
                json.getDecoder(),
                type.getType(),
                source instanceof MethodParameter parameter ? parameter.getContainingClass() : null);
    }
}
