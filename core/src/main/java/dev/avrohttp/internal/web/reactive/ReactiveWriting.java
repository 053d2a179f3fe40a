package dev.avrohttp.internal.web.reactive;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.protocol.BodyTypeResolver;
import dev.avrohttp.internal.web.protocol.BodyWriter;
import dev.avrohttp.internal.web.protocol.ClientCall;
import dev.avrohttp.internal.web.protocol.EncodedBody;
import dev.avrohttp.internal.web.protocol.EntityTags;
import dev.avrohttp.internal.web.protocol.Format;
import dev.avrohttp.internal.web.protocol.Negotiation;
import dev.avrohttp.internal.web.protocol.Problem;
import dev.avrohttp.internal.web.protocol.Protocol;
import dev.avrohttp.internal.web.protocol.Side;
import dev.avrohttp.internal.web.protocol.StreamingBodyWriter;
import java.util.Collection;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.EncodingException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.reactive.HandlerMapping;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes responses in WebFlux and requests in {@code WebClient}. A {@code Mono} is one body, and any other publisher a stream. */
public final class ReactiveWriting {
    private final Protocol protocol;

    public ReactiveWriting(Protocol protocol) {
        this.protocol = protocol;
    }

    /** Writes a client's request, or a part of a multipart body. {@code ordinary} is none for generated and generic records. */
    public Mono<Void> request(
            Publisher<?> values,
            ResolvableType type,
            @Nullable BodyType ordinary,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message) {
        BodyType declared = declared(values, type, ordinary);
        return Mono.defer(() -> {
                    if (!(message instanceof ClientHttpRequest request)) {
                        boolean server = message instanceof ServerHttpResponse;
                        BodyWriter part = BodyWriter.part(
                                protocol,
                                server ? Side.SERVER : Side.CLIENT,
                                declared,
                                Objects.requireNonNullElse(
                                        mediaType,
                                        server ? MediaType.APPLICATION_JSON : AvroMediaTypes.APPLICATION_AVRO));
                        return write(
                                values,
                                part,
                                MemoryAccount.NONE,
                                value -> part.encode(value, MemoryAccount.NONE),
                                message);
                    }
                    if (!(request.getAttributes().get(ClientCall.ATTRIBUTE) instanceof ClientCall call)) {
                        BodyWriter alone = ClientCall.withoutHandshake(protocol, declared, message.getHeaders());
                        return write(
                                values,
                                alone,
                                MemoryAccount.NONE,
                                value -> alone.encode(value, MemoryAccount.NONE),
                                message);
                    }
                    BodyWriter body = call.bodyWriter(declared, message.getHeaders());
                    if (call.isSendingAgain()) {
                        // The source is not subscribed to again: that could repeat whatever produced it.
                        return ReactiveBodies.offLoopIfNeeded(MemoryAccount.NONE, call::encodeAgain)
                                .flatMap(again -> ReactiveBodies.send(again, message));
                    }
                    return write(
                            values instanceof Mono<?>
                                    ? values
                                    : Flux.from(values).doOnError(call::sourceFailed),
                            body,
                            MemoryAccount.NONE,
                            value -> call.encode(body, value),
                            message);
                })
                .onErrorMap(Fault.class, fault -> new EncodingException(fault.getMessage(), fault));
    }

    public Mono<Void> response(
            Publisher<?> values,
            ResolvableType type,
            @Nullable BodyType ordinary,
            @Nullable MediaType selected,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        boolean safe = request.getMethod().equals(HttpMethod.GET)
                || request.getMethod().equals(HttpMethod.HEAD);
        return Flux.defer(() -> ExchangeWebFilter.withAccount(protocol, request, account -> {
                    Negotiation negotiation = negotiation(request, response);
                    BodyWriter body = negotiation.forRecords(protocol, declared(values, type, ordinary), selected);
                    negotiation.vary(protocol);
                    String tag = body.format() == Format.JSON
                                    || !request.getAttributes().containsKey(EntityTags.ATTRIBUTE)
                            ? null
                            : response.getHeaders().getETag();
                    if (tag != null) {
                        response.getHeaders().set(HttpHeaders.ETAG, new EntityTags(request.getHeaders()).forAvro(tag));
                    }
                    return write(
                            values,
                            body,
                            account,
                            value -> {
                                account.beginAnswer();
                                try {
                                    return body.encode(value, account);
                                } catch (Fault fault) {
                                    throw Problem.afterHandler(fault, safe);
                                }
                            },
                            response);
                }))
                .then()
                .onErrorMap(Fault.class, AvroRequestException::new);
    }

    @SuppressWarnings("unchecked")
    static Negotiation negotiation(ServerHttpRequest request, ServerHttpResponse response) {
        return new Negotiation(request.getHeaders(), response.getHeaders(), (Collection<MediaType>)
                request.getAttributes().get(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE));
    }

    private static BodyType declared(Publisher<?> values, ResolvableType type, @Nullable BodyType ordinary) {
        BodyType declared = ordinary != null
                ? ordinary
                : Objects.requireNonNullElse(BodyTypeResolver.writable(type, type.toClass()), BodyType.of(null));
        return values instanceof Mono<?> ? declared : declared.as(BodyType.Kind.STREAM);
    }

    private static Mono<Void> write(
            Publisher<?> values,
            BodyWriter body,
            MemoryAccount account,
            Function<Object, EncodedBody> encoder,
            ReactiveHttpOutputMessage message) {
        if (values instanceof Mono<?> single) {
            return single.flatMap(value -> ReactiveBodies.offLoopIfNeeded(account, () -> encoder.apply(value)))
                    .map(encoded -> ReactiveBodies.send(encoded, message))
                    .defaultIfEmpty(noBody(message))
                    .flatMap(Function.identity());
        }
        StreamingBodyWriter writer = new StreamingBodyWriter(body, MemoryAccount.NONE);
        writer.describe(message.getHeaders());
        return message.writeAndFlushWith(ReactiveBodies.pieces(Flux.from(values), writer)
                .map(piece -> Mono.fromSupplier(() -> message.bufferFactory().wrap(piece))));
    }

    static Mono<Void> noBody(ReactiveHttpOutputMessage message) {
        return Mono.defer(() -> {
            message.getHeaders().setContentType(null);
            message.getHeaders().setContentLength(0);
            return message.setComplete();
        });
    }
}
