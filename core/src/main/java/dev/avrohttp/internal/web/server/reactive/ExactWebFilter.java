package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.http.Offer;
import dev.avrohttp.internal.web.server.ExactPolicy;
import java.util.Optional;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Shows a request in the exact form to WebFlux as one with JSON. A handler that takes a {@code Mono} runs before its body is read, so
 * whatever may ask the client for another form is settled here.
 */
final class ExactWebFilter {
    private ExactWebFilter() {}

    static Mono<Void> filter(
            AvroHttpContext context,
            Mono<Optional<Object>> handler,
            ServerWebExchange exchange,
            WebFilterChain chain,
            MemoryAccount account) {
        ServerHttpRequest request = exchange.getRequest();
        ServerHttpResponse response = exchange.getResponse();
        ExactPolicy policy = new ExactPolicy(context, new ReactiveExchange(request, response));
        Limits limits = context.limits();
        return ReactiveBodies.join(
                        request.getBody(),
                        account,
                        size -> size <= limits.maxBodySize(),
                        () -> limits.bodyTooLarge("more"),
                        2L * Math.max(limits.maxBodySize(), Limits.DEFAULT.maxBodySize()))
                .delayUntil(wire -> handler.doOnNext(found -> policy.requireTakenBy(found.orElse(null))))
                .flatMap(wire -> ReactiveBodies.offLoopIfNeeded(account, () -> {
                    ReceivedExactBody content = policy.receive(wire.all(), account);
                    content.check();
                    return content;
                }))
                .onErrorResume(
                        Fault.class,
                        fault -> new ProblemHandler()
                                .handle(exchange, policy.refusal(fault))
                                .then(Mono.empty()))
                .flatMap(content -> {
                    exchange.getAttributes().put(ExactPolicy.CONTENT, content);
                    response.beforeCommit(() -> Mono.fromRunnable(() -> {
                        // With no handler, it is the mapping that takes no JSON.
                        if (policy.exchange().handler() != null
                                || policy.exchange().status() != HttpStatus.UNSUPPORTED_MEDIA_TYPE.value()) {
                            policy.markRead();
                        }
                    }));
                    return chain.filter(
                            exchange.mutate().request(asJson(request, content)).build());
                });
    }

    private static ServerHttpRequest asJson(ServerHttpRequest request, ReceivedExactBody content) {
        HttpHeaders headers = ReceivedExactBody.asJson(request.getHeaders());
        // A request with no length has a body only if it says that it is chunked.
        headers.set(HttpHeaders.TRANSFER_ENCODING, "chunked");
        headers.addAll(Offer.HEADER, request.getHeaders().getOrEmpty(Offer.HEADER));
        return new ServerHttpRequestDecorator(request) {
            @Override
            public HttpHeaders getHeaders() {
                return headers;
            }

            @Override
            public Flux<DataBuffer> getBody() {
                return ReactiveBodies.buffers(content::json, content);
            }
        };
    }
}
