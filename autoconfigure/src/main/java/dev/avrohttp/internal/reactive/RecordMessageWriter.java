package dev.avrohttp.internal.reactive;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.http.BodyTypes;
import dev.avrohttp.internal.http.ClientCall;
import dev.avrohttp.internal.http.Encoded;
import dev.avrohttp.internal.http.Format;
import dev.avrohttp.internal.http.Negotiation;
import dev.avrohttp.internal.http.Outbound;
import dev.avrohttp.internal.http.Outflow;
import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.http.Routes;
import dev.avrohttp.internal.http.Side;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.EncodingException;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes records in WebFlux and {@code WebClient}. A {@code Mono} is one body, and any other publisher a stream. */
public final class RecordMessageWriter implements HttpMessageWriter<Object> {
    private final Protocol protocol;
    private final Routes routes;
    private final boolean server;

    public RecordMessageWriter(Protocol protocol, Routes routes, boolean server) {
        this.protocol = protocol;
        this.routes = routes;
        this.server = server;
    }

    @Override
    public List<MediaType> getWritableMediaTypes() {
        return server ? Format.SERVER_TYPES : Format.CLIENT_TYPES;
    }

    @Override
    public boolean canWrite(ResolvableType type, @Nullable MediaType mediaType) {
        BodyType body = BodyTypes.writable(type, type.toClass());
        if (body == null) {
            // On a server, OtherMessageWriter looks at such values first.
            return !server
                    && Format.isAvro(mediaType)
                    && (type.toClass() == Object.class || BodyTypes.undeclared(type, type.toClass()) != null);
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
        BodyType declared = declared(values, type);
        return Mono.defer(() -> {
                    if (!(message instanceof org.springframework.http.client.reactive.ClientHttpRequest request)) {
                        Outbound part = Outbound.part(
                                protocol,
                                server ? Side.SERVER : Side.CLIENT,
                                declared,
                                Objects.requireNonNullElse(
                                        mediaType, getWritableMediaTypes().get(0)));
                        return write(values, part, part::encode, message);
                    }
                    ClientCall filtered = (ClientCall) request.getAttributes().get(ClientCall.ATTRIBUTE);
                    ClientCall call = filtered == null
                            ? new ClientCall(routes, request.getMethod(), request.getURI(), null)
                            : filtered;
                    Outbound body = call.outbound(declared, message.getHeaders());
                    if (filtered != null) {
                        call.listKnown(message.getHeaders());
                    }
                    return write(
                            values instanceof Mono<?>
                                    ? values
                                    : Flux.from(values).doOnError(call::sourceFailed),
                            body,
                            value -> call.encode(body, value),
                            message);
                })
                .onErrorMap(Fault.class, fault -> new EncodingException(fault.getMessage(), fault));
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
        return Mono.defer(() -> {
                    Negotiation negotiation = negotiation(request, response);
                    Outbound body = negotiation.forRecords(protocol, declared(values, type), selected);
                    negotiation.vary(protocol);
                    return write(values, body, body::encode, response);
                })
                .onErrorMap(Fault.class, AvroRequestException::new);
    }

    @SuppressWarnings("unchecked")
    static Negotiation negotiation(ServerHttpRequest request, ServerHttpResponse response) {
        return new Negotiation(
                request.getHeaders(), response.getHeaders(), (Collection<MediaType>) request.getAttributes()
                        .get(org.springframework.web.reactive.HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE));
    }

    private static BodyType declared(Publisher<?> values, ResolvableType type) {
        BodyType declared = Objects.requireNonNullElse(BodyTypes.writable(type, type.toClass()), BodyType.of(null));
        return values instanceof Mono<?> ? declared : declared.as(BodyType.Kind.STREAM);
    }

    private static Mono<Void> write(
            Publisher<?> values, Outbound body, Function<Object, Encoded> encoder, ReactiveHttpOutputMessage message) {
        if (values instanceof Mono<?> single) {
            return single.flatMap(value -> Buffers.offLoopIfNeeded(() -> encoder.apply(value)))
                    .map(encoded -> Buffers.send(encoded, message))
                    .defaultIfEmpty(Mono.defer(() -> {
                        message.getHeaders().setContentType(null);
                        message.getHeaders().setContentLength(0);
                        return message.setComplete();
                    }))
                    .flatMap(Function.identity());
        }
        Outflow flow = new Outflow(body);
        flow.describe(message.getHeaders());
        return message.writeAndFlushWith(Buffers.pieces(Flux.from(values), flow)
                .map(piece -> Mono.fromSupplier(() -> message.bufferFactory().wrap(piece))));
    }
}
