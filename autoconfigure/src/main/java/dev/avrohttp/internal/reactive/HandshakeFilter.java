package dev.avrohttp.internal.reactive;

import dev.avrohttp.internal.http.ClientCall;
import dev.avrohttp.internal.http.Encoded;
import dev.avrohttp.internal.http.Format;
import dev.avrohttp.internal.http.Routes;
import java.util.List;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.ResponseEntity;
import org.springframework.web.reactive.function.BodyExtractor;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.support.ClientResponseWrapper;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Runs the handshake around a {@code WebClient}'s requests. */
public final class HandshakeFilter implements ExchangeFilterFunction {
    private static final String URI_TEMPLATE = WebClient.class.getName() + ".uriTemplate";

    private final Routes routes;

    public HandshakeFilter(Routes routes) {
        this.routes = routes;
    }

    @Override
    public Mono<ClientResponse> filter(ClientRequest original, ExchangeFunction next) {
        return Mono.defer(() -> {
            ClientCall call = new ClientCall(
                    routes,
                    original.method(),
                    original.url(),
                    original.attribute(URI_TEMPLATE).orElse(null));
            ClientRequest request = ClientRequest.from(original)
                    .attribute(ClientCall.ATTRIBUTE, call)
                    .headers(call::listKnown)
                    .build();
            return next.exchange(request)
                    .flatMap(response -> {
                        Throwable failure = call.sourceFailure();
                        if (failure != null) {
                            return response.releaseBody().onErrorComplete().then(Mono.<ClientResponse>error(failure));
                        }
                        Encoded again = call.retry(
                                response.statusCode(), response.headers().asHttpHeaders());
                        return again == null
                                ? Mono.just(response)
                                : response.releaseBody()
                                        .onErrorComplete()
                                        .then(Mono.defer(() -> next.exchange(with(again, request, call))));
                    })
                    .map(response ->
                            Format.isAvro(Format.contentType(response.headers().asHttpHeaders()))
                                    ? new CallResponse(response, call)
                                    : response);
        });
    }

    /** The body is not subscribed to again: that could repeat whatever produced it. */
    private static ClientRequest with(Encoded body, ClientRequest request, ClientCall call) {
        return ClientRequest.from(request)
                .headers(headers -> {
                    ClientCall.acceptBinaryByDefault(headers);
                    call.listKnown(headers);
                    body.describe(headers);
                })
                .body((message, context) -> Buffers.send(body, message))
                .build();
    }

    /** Carries the call to the reader, in the subscriber's context. */
    private static final class CallResponse extends ClientResponseWrapper {
        private final reactor.util.context.Context context;

        CallResponse(ClientResponse response, ClientCall call) {
            super(response);
            this.context = reactor.util.context.Context.of(ClientCall.class, call);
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
        public <T> Mono<T> bodyToMono(Class<? extends T> type) {
            return super.<T>bodyToMono(type).contextWrite(context);
        }

        @Override
        public <T> Mono<T> bodyToMono(ParameterizedTypeReference<T> type) {
            return super.bodyToMono(type).contextWrite(context);
        }

        @Override
        public <T> Flux<T> bodyToFlux(Class<? extends T> type) {
            return super.<T>bodyToFlux(type).contextWrite(context);
        }

        @Override
        public <T> Flux<T> bodyToFlux(ParameterizedTypeReference<T> type) {
            return super.bodyToFlux(type).contextWrite(context);
        }

        @Override
        public <T> Mono<ResponseEntity<T>> toEntity(Class<T> type) {
            return super.toEntity(type).contextWrite(context);
        }

        @Override
        public <T> Mono<ResponseEntity<T>> toEntity(ParameterizedTypeReference<T> type) {
            return super.toEntity(type).contextWrite(context);
        }

        @Override
        public <T> Mono<ResponseEntity<List<T>>> toEntityList(Class<T> type) {
            return super.toEntityList(type).contextWrite(context);
        }

        @Override
        public <T> Mono<ResponseEntity<List<T>>> toEntityList(ParameterizedTypeReference<T> type) {
            return super.toEntityList(type).contextWrite(context);
        }
    }
}
