package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.body.StreamingBodyWriter;
import dev.avrohttp.internal.web.client.Attempt;
import dev.avrohttp.internal.web.client.CallProgress;
import dev.avrohttp.internal.web.client.Payload;
import dev.avrohttp.internal.web.client.RequestPolicy;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.server.AnswerPolicy;
import dev.avrohttp.internal.web.server.ExactPolicy;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.EncodingException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes responses in WebFlux and requests in {@code WebClient}. A {@code Mono} is one body, and any other publisher a stream. */
public final class ReactiveBodyWriter {
    private final AvroHttpContext context;
    private final DelegateWriters others;

    public ReactiveBodyWriter(AvroHttpContext context, DelegateWriters others) {
        this.context = context;
        this.others = others;
    }

    /** Writes a client's request, or a part of a multipart body. */
    public Mono<Void> request(
            Publisher<?> values,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        Map<String, Object> attributes =
                message instanceof ClientHttpRequest request ? request.getAttributes() : Map.of();
        CallProgress call = (CallProgress) attributes.get(CallProgress.ATTRIBUTE);
        return Mono.defer(() -> {
                    Attempt again = call == null ? null : call.repetition();
                    // The source is not subscribed to again: that could repeat whatever produced it.
                    Publisher<?> source = again != null && again.payload() != null
                            ? Mono.justOrEmpty(again.payload().value())
                            : values;
                    if (source instanceof Mono<?> single) {
                        return byValue(
                                single,
                                message,
                                value -> request(
                                        Mono.just(value),
                                        type,
                                        Payload.of(context, type, value, mediaType, hints)
                                                .withExact(
                                                        context,
                                                        type,
                                                        () -> DelegateWriters.jackson(
                                                                others.find(type, MediaType.APPLICATION_JSON)),
                                                        hints),
                                        call,
                                        message,
                                        hints));
                    }
                    return request(
                            HandshakeFilter.reportingFailure(source, attributes),
                            type,
                            Payload.of(context, type, null, mediaType, hints),
                            call,
                            message,
                            hints);
                })
                .onErrorMap(Fault.class, fault -> new EncodingException(fault.getMessage(), fault));
    }

    private Mono<Void> request(
            Publisher<?> values,
            ResolvableType type,
            Payload payload,
            @Nullable CallProgress call,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        HttpHeaders headers = message.getHeaders();
        Attempt attempt = call == null ? null : call.plan(payload, headers);
        if (call != null && attempt != null && attempt.exact() != null) {
            return sendExact(attempt, call, message);
        }
        Side side = message instanceof ServerHttpResponse ? Side.SERVER : Side.CLIENT;
        BodyWriter writer = attempt != null
                ? attempt.writer()
                : message instanceof ClientHttpRequest
                        ? RequestPolicy.withoutHandshake(context, payload, headers)
                        : RequestPolicy.forPart(context, side, payload);
        Consumer<ContentCoding> sending = coding -> {
            if (call != null && attempt != null) {
                call.send(attempt, coding, headers);
            }
        };
        if (writer != null) {
            return write(values, writer, MemoryAccount.NONE, sending, message);
        }
        sending.accept(ContentCoding.IDENTITY);
        headers.setContentType(MediaType.APPLICATION_JSON);
        HttpMessageWriter<Object> json = others.find(type, MediaType.APPLICATION_JSON);
        return json != null
                ? json.write(values, type, MediaType.APPLICATION_JSON, message, hints)
                : writeJson(values, payload.type(), payload.notAvro(), side, message);
    }

    private static Mono<Void> sendExact(Attempt attempt, CallProgress call, ReactiveHttpOutputMessage message) {
        EncodedBody encoded = attempt.encode();
        call.send(attempt, encoded.coding(), message.getHeaders());
        return ReactiveBodies.send(encoded, message);
    }

    /** Writes a request that Spring has chosen to write as JSON. Several values go as they come, and so as JSON. */
    Mono<Void> jsonRequest(
            Publisher<?> values,
            ResolvableType type,
            HttpMessageWriter<Object> json,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        if (!(values instanceof Mono<?> single
                && message instanceof ClientHttpRequest request
                && request.getAttributes().get(CallProgress.ATTRIBUTE) instanceof CallProgress call)) {
            return json.write(values, type, mediaType, message, hints);
        }
        Attempt again = call.repetition();
        return byValue(
                again != null && again.payload() != null
                        ? Mono.justOrEmpty(again.payload().value())
                        : single,
                message,
                value -> {
                    Attempt attempt = call.plan(
                            Payload.ofJson(value).withExact(context, type, () -> DelegateWriters.jackson(json), hints),
                            message.getHeaders());
                    if (attempt.exact() != null) {
                        return sendExact(attempt, call, message);
                    }
                    call.send(attempt, ContentCoding.IDENTITY, message.getHeaders());
                    return json.write(Mono.just(value), type, mediaType, message, hints);
                });
    }

    /** The same for a response. Jackson's encoder would hold all of the JSON, so the smaller exact form is not charged either. */
    Mono<Void> jsonResponse(
            Publisher<?> values,
            ResolvableType actualType,
            ResolvableType type,
            HttpMessageWriter<Object> json,
            @Nullable MediaType mediaType,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        ExactPolicy policy = new ExactPolicy(context, new ReactiveExchange(request, response));
        if (!(values instanceof Mono<?> single) || !policy.isConcerned()) {
            if (policy.isConcerned()) {
                policy.exchange().row(context, false).stayedJson(JsonReason.STREAM);
            }
            return json.write(values, actualType, type, mediaType, request, response, hints);
        }
        Supplier<@Nullable JsonReason> view = () -> JsonViews.appliesTo(actualType, hints) ? JsonReason.VIEW : null;
        return byValue(single, response, value -> {
            MediaType preset = Format.contentType(response.getHeaders());
            EncodedBody exact = policy.answer(
                    value,
                    type.getType(),
                    DelegateWriters.jackson(json),
                    preset == null ? mediaType : preset,
                    view,
                    response.getHeaders(),
                    MemoryAccount.NONE);
            return exact != null
                    ? ReactiveBodies.send(exact, response)
                    : json.write(Mono.just(value), actualType, type, mediaType, request, response, hints);
        });
    }

    public Mono<Void> response(
            Publisher<?> values,
            ResolvableType actualType,
            ResolvableType type,
            @Nullable MediaType selected,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        AnswerPolicy policy = new AnswerPolicy(context, new ReactiveExchange(request, response));
        boolean view = JsonViews.appliesTo(actualType, hints);
        BiFunction<Publisher<?>, @Nullable BodyType, Mono<Void>> answer = (all, body) -> {
            BodyWriter writer = policy.writerFor(body, selected, view, response.getHeaders());
            if (writer != null) {
                return ExchangeWebFilter.withAccount(
                                context, request, account -> write(all, writer, account, coding -> {}, response))
                        .then();
            }
            MediaType label =
                    selected == null ? null : policy.labelFor(type.toClass(), selected, false, response.getHeaders());
            if (label != null && Format.isAvro(selected)) {
                response.getHeaders().setContentType(label);
            }
            HttpMessageWriter<Object> json =
                    others.find(type, Format.of(label) == Format.JSON ? label : MediaType.APPLICATION_JSON);
            return json != null
                    ? jsonResponse(all, actualType, type, json, label, request, response, hints)
                    : writeJson(all, Objects.requireNonNullElse(body, BodyType.of(null)), view, Side.SERVER, response);
        };
        // Only its value can tell whether a marked class has the schema of its type.
        BodyType records = BodyTypeResolver.writable(type, type.toClass());
        return Mono.defer(() -> !(values instanceof Mono<?> single)
                        ? answer.apply(
                                values,
                                Payload.of(context, type, null, null, null).type())
                        : records != null
                                ? answer.apply(single, records)
                                : byValue(
                                        single,
                                        response,
                                        value -> answer.apply(
                                                Mono.just(value), AnswerPolicy.bodyOf(context, type, value))))
                .onErrorMap(Fault.class, fault -> new AvroRequestException(policy.afterHandler(fault)));
    }

    /** For a writer that was registered by hand, and so has no other to hand JSON to. */
    private Mono<Void> writeJson(
            Publisher<?> values, BodyType type, boolean view, Side side, ReactiveHttpOutputMessage message) {
        if (view) {
            throw new EncodingException(
                    "A JSON view needs Jackson's writer. Register the Avro writer with AvroHttpSetup, which can hand the body on.");
        }
        return write(
                values,
                BodyWriter.part(context, side, type, MediaType.APPLICATION_JSON),
                MemoryAccount.NONE,
                coding -> {},
                message);
    }

    /** {@code sending} is told the body's coding while the headers can still be changed. */
    private static Mono<Void> write(
            Publisher<?> values,
            BodyWriter body,
            MemoryAccount account,
            Consumer<ContentCoding> sending,
            ReactiveHttpOutputMessage message) {
        if (values instanceof Mono<?> single && message instanceof ServerHttpResponse response) {
            return byValue(single, message, value -> ReactiveAnswer.send(value, body, account, response));
        }
        if (values instanceof Mono<?> single) {
            return byValue(
                    single,
                    message,
                    value -> ReactiveBodies.offLoopIfNeeded(account, () -> body.encode(value))
                            .flatMap(encoded -> {
                                sending.accept(encoded.coding());
                                return ReactiveBodies.send(encoded, message);
                            }));
        }
        sending.accept(ContentCoding.IDENTITY);
        StreamingBodyWriter writer = new StreamingBodyWriter(body, MemoryAccount.NONE);
        writer.describe(message.getHeaders());
        return message.writeAndFlushWith(ReactiveBodies.pieces(Flux.from(values), writer)
                .map(piece -> Mono.fromSupplier(() -> message.bufferFactory().wrap(piece))));
    }

    private static Mono<Void> byValue(
            Mono<?> source, ReactiveHttpOutputMessage message, Function<Object, Mono<Void>> writer) {
        Mono<Void> noBody = Mono.defer(() -> {
            message.getHeaders().setContentType(null);
            message.getHeaders().setContentLength(0);
            return message.setComplete();
        });
        return source.map(writer).defaultIfEmpty(noBody).flatMap(Function.identity());
    }
}
