package dev.avrohttp.internal.web.client.reactive;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.client.Payload;
import dev.avrohttp.internal.web.client.RequestPolicy;
import dev.avrohttp.internal.web.reactor.DelegateWriters;
import dev.avrohttp.internal.web.reactor.ReactiveBodyWriter;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.EncodingException;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/** Writes records, and marked classes, as the requests of a {@code WebClient} and as the parts of a multipart body. */
public final class ReactiveRequestWriter {
    private final AvroHttpContext context;
    private final DelegateWriters others;

    public ReactiveRequestWriter(AvroHttpContext context, DelegateWriters others) {
        this.context = context;
        this.others = others;
    }

    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        ReactiveCall call = ReactiveCall.of(message);
        Mono<Void> written = values instanceof Mono<?> single
                ? ReactiveBodyWriter.byValue(call == null ? single : call.source(single), message, value -> {
                    Payload payload = Payload.of(context, type, value, mediaType, hints)
                            .withJackson(() -> DelegateWriters.jackson(others.find(type, MediaType.APPLICATION_JSON)));
                    return write(Mono.just(value), type, payload, call, message, hints);
                })
                : Mono.defer(() ->
                        write(values, type, Payload.of(context, type, null, mediaType, hints), call, message, hints));
        return written.onErrorMap(Fault.class, fault -> new EncodingException(fault.getMessage(), fault));
    }

    private Mono<Void> write(
            Publisher<?> values,
            ResolvableType type,
            Payload payload,
            @Nullable ReactiveCall call,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        Side side = message instanceof ServerHttpResponse ? Side.SERVER : Side.CLIENT;
        Mono<Void> sent = call != null
                ? call.write(
                        payload,
                        values,
                        (ClientHttpRequest) message,
                        written -> Objects.requireNonNull(others.find(type, MediaType.APPLICATION_JSON))
                                .write(
                                        Mono.just(written),
                                        ResolvableType.forInstance(written),
                                        MediaType.APPLICATION_JSON,
                                        message,
                                        hints))
                : withoutHandshake(values, payload, side, message);
        if (sent != null) {
            return sent;
        }
        message.getHeaders().setContentType(MediaType.APPLICATION_JSON);
        HttpMessageWriter<Object> json = others.find(type, MediaType.APPLICATION_JSON);
        return json != null
                ? json.write(values, type, MediaType.APPLICATION_JSON, message, hints)
                : ReactiveBodyWriter.writeJson(context, values, payload.type(), payload.view(), side, message);
    }

    /** Returns null for a body that stays JSON. */
    private @Nullable Mono<Void> withoutHandshake(
            Publisher<?> values, Payload payload, Side side, ReactiveHttpOutputMessage message) {
        BodyWriter writer = message instanceof ClientHttpRequest
                ? RequestPolicy.withoutHandshake(context, payload, message.getHeaders())
                : RequestPolicy.forPart(context, side, payload);
        return writer == null ? null : ReactiveBodyWriter.write(values, writer, MemoryAccount.NONE, message);
    }
}
