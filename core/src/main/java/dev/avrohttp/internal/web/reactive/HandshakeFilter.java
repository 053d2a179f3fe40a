package dev.avrohttp.internal.web.reactive;

import dev.avrohttp.internal.codec.bytes.ByteOutput;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.web.protocol.ClientCall;
import dev.avrohttp.internal.web.protocol.Format;
import dev.avrohttp.internal.web.protocol.Protocol;
import dev.avrohttp.internal.web.protocol.ResponseRestorer;
import java.util.List;
import java.util.function.Function;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.ResponseEntity;
import org.springframework.util.Assert;
import org.springframework.web.reactive.function.BodyExtractor;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import org.springframework.web.reactive.function.client.support.ClientResponseWrapper;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** Runs the handshake around a {@code WebClient}'s requests. */
public final class HandshakeFilter implements ExchangeFilterFunction {
    private static final String URI_TEMPLATE = WebClient.class.getName() + ".uriTemplate";

    private final Protocol protocol;

    private HandshakeFilter(Protocol protocol) {
        this.protocol = protocol;
    }

    /** The filter comes first, so that the application's own see every attempt. */
    public static void install(WebClient.Builder builder, Protocol protocol) {
        builder.filters(filters -> {
            if (filters.stream().noneMatch(HandshakeFilter.class::isInstance)) {
                filters.add(0, new HandshakeFilter(protocol));
            }
        });
    }

    @Override
    public Mono<ClientResponse> filter(ClientRequest original, ExchangeFunction next) {
        return Mono.defer(() -> {
            ClientCall call = new ClientCall(
                    protocol,
                    original.method(),
                    original.url(),
                    original.attribute(URI_TEMPLATE).orElse(null));
            ClientRequest request = ClientRequest.from(original)
                    .attribute(ClientCall.ATTRIBUTE, call)
                    .headers(call::prepare)
                    .build();
            return send(request, call, next)
                    .flatMap(response -> restore(response, call, original, next))
                    .map(response -> call.isActive()
                                    || Format.isAvro(Format.contentType(
                                            response.headers().asHttpHeaders()))
                            ? new CallResponse(response, call, protocol)
                            : response);
        });
    }

    /** A further attempt is the same request. The writer finds in the call what to send in it. */
    private static Mono<ClientResponse> send(ClientRequest request, ClientCall call, ExchangeFunction next) {
        return next.exchange(request).flatMap(response -> {
            Throwable failure = call.sourceFailure();
            if (failure != null) {
                return response.releaseBody().onErrorComplete().then(Mono.error(failure));
            }
            HttpHeaders headers = response.headers().asHttpHeaders();
            Mono<ClientResponse> again = Mono.defer(() -> send(request, call, next));
            if (call.needsBody(response.statusCode(), headers)) {
                return response.bodyToMono(byte[].class)
                        .defaultIfEmpty(new byte[0])
                        .flatMap(body -> call.shouldSendAgain(response.statusCode(), headers, body)
                                ? again
                                : Mono.just(with(
                                        response, headers, unused -> Flux.just(ReactiveBodies.wrap(Bytes.of(body))))));
            }
            return call.shouldSendAgain(response.statusCode(), headers, null)
                    ? response.releaseBody().onErrorComplete().then(again)
                    : Mono.just(response);
        });
    }

    /** See {@link ResponseRestorer}. */
    private static Mono<ClientResponse> restore(
            ClientResponse response, ClientCall call, ClientRequest original, ExchangeFunction next) {
        ResponseRestorer restorer = ResponseRestorer.of(
                call,
                original.method(),
                response.statusCode(),
                response.headers().asHttpHeaders());
        if (restorer == null) {
            return Mono.just(response);
        }
        if (!restorer.isWhole()) {
            return Mono.just(with(
                    response,
                    restorer.headers(),
                    body -> ReactiveBodies.decompressed(body, restorer)
                            .map(piece -> ReactiveBodies.wrap(Bytes.of(piece)))));
        }
        Flux<DataBuffer> askAgain = Flux.defer(() -> original.method().equals(HttpMethod.GET)
                ? next.exchange(original)
                        .flatMapMany(again -> again.statusCode().is2xxSuccessful()
                                ? again.bodyToFlux(DataBuffer.class)
                                : again.createError())
                : Flux.error(ResponseRestorer.doubt()));
        return ReactiveBodies.copies(response.bodyToFlux(DataBuffer.class))
                .collect(() -> new ByteOutput(1024), (wire, bytes) -> {
                    if (bytes.length > restorer.limits().maxBodySize() - wire.size()) {
                        throw restorer.limits().bodyTooLarge("more");
                    }
                    wire.write(bytes);
                })
                .flatMap(wire -> ReactiveBodies.offLoopIfNeeded(
                        MemoryAccount.NONE, () -> restorer.restore(wire.bytes(), Schedulers.isInNonBlockingThread())))
                .map(body -> with(
                        response,
                        restorer.headers(),
                        unused -> Flux.deferContextual(
                                context -> restorer.isInDoubt() && !context.hasKey(ReactiveReading.AS_RECORDS)
                                        ? askAgain
                                        : Flux.just(ReactiveBodies.wrap(body)))))
                .onErrorMap(Fault.class, fault -> new DecodingException(fault.getMessage(), fault));
    }

    private static ClientResponse with(
            ClientResponse response, HttpHeaders headers, Function<Flux<DataBuffer>, Flux<DataBuffer>> body) {
        return response.mutate()
                .headers(own -> {
                    own.clear();
                    own.addAll(headers);
                })
                .body(body)
                .build();
    }

    /** Carries the call to the reader, in the subscriber's context. */
    private static final class CallResponse extends ClientResponseWrapper {
        private final Context context;

        private final ClientCall call;
        private final Protocol protocol;

        CallResponse(ClientResponse response, ClientCall call, Protocol protocol) {
            super(response);
            this.call = call;
            this.protocol = protocol;
            this.context = Context.of(ClientCall.class, call);
        }

        @Override
        @SuppressWarnings("unchecked")
        public <T> T body(
                BodyExtractor<T, ? super org.springframework.http.client.reactive.ClientHttpResponse> extractor) {
            T body = super.body(extractor);
            return body instanceof Mono<?> mono
                    ? (T) mono.contextWrite(context)
                    : body instanceof Flux<?> flux ? (T) flux.contextWrite(context) : body;
        }

        @Override
        public Mono<Void> releaseBody() {
            return super.releaseBody().contextWrite(outer -> outer.put(ReactiveReading.AS_RECORDS, true));
        }

        @Override
        public Mono<ResponseEntity<Void>> toBodilessEntity() {
            return super.toBodilessEntity().contextWrite(outer -> outer.put(ReactiveReading.AS_RECORDS, true));
        }

        /** Spring would decode the body without its headers, which name the schema. */
        @Override
        public Mono<WebClientResponseException> createException() {
            HttpHeaders headers = headers().asHttpHeaders();
            return !Format.isAvro(Format.contentType(headers))
                    ? super.createException()
                    : super.createException()
                            .doOnNext(ex -> ex.setBodyDecodeFunction(type -> protocol.readable(type) == null
                                    ? rawBody(ex, type)
                                    : new ReactiveReading(protocol)
                                            .whole(type, headers, call, ex.getResponseBodyAsByteArray())));
        }

        private Context readingAs(Class<?> type) {
            return readingAs(ParameterizedTypeReference.forType(type));
        }

        /** The JSON of an ordinary class passes the Avro reader by, so this is where the call sees what its answer is read as. */
        private Context readingAs(ParameterizedTypeReference<?> type) {
            if (call.isCautious() && protocol.readable(ResolvableType.forType(type)) != null) {
                call.readAsRecords();
            }
            return context;
        }

        private static Object rawBody(WebClientResponseException ex, ResolvableType type) {
            Assert.state(
                    type.toClass() == byte[].class || type.toClass() == String.class,
                    () -> "An Avro body cannot be read as " + type + ".");
            return type.toClass() == String.class ? ex.getResponseBodyAsString() : ex.getResponseBodyAsByteArray();
        }

        @Override
        public <T> Mono<T> createError() {
            return createException().flatMap(Mono::error);
        }

        @Override
        public <T> Mono<T> bodyToMono(Class<? extends T> type) {
            return super.<T>bodyToMono(type).contextWrite(readingAs(type));
        }

        @Override
        public <T> Mono<T> bodyToMono(ParameterizedTypeReference<T> type) {
            return super.bodyToMono(type).contextWrite(readingAs(type));
        }

        @Override
        public <T> Flux<T> bodyToFlux(Class<? extends T> type) {
            return super.<T>bodyToFlux(type).contextWrite(readingAs(type));
        }

        @Override
        public <T> Flux<T> bodyToFlux(ParameterizedTypeReference<T> type) {
            return super.bodyToFlux(type).contextWrite(readingAs(type));
        }

        @Override
        public <T> Mono<ResponseEntity<T>> toEntity(Class<T> type) {
            return super.toEntity(type).contextWrite(readingAs(type));
        }

        @Override
        public <T> Mono<ResponseEntity<T>> toEntity(ParameterizedTypeReference<T> type) {
            return super.toEntity(type).contextWrite(readingAs(type));
        }

        @Override
        public <T> Mono<ResponseEntity<List<T>>> toEntityList(Class<T> type) {
            return super.toEntityList(type).contextWrite(readingAs(type));
        }

        @Override
        public <T> Mono<ResponseEntity<List<T>>> toEntityList(ParameterizedTypeReference<T> type) {
            return super.toEntityList(type).contextWrite(readingAs(type));
        }
    }
}
