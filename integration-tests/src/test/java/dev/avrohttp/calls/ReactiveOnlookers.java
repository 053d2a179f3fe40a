package dev.avrohttp.calls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.reactivestreams.Publisher;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The same as {@link ServletOnlookers}, for WebFlux. */
class ReactiveOnlookers {
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE)
    WebFilter first() {
        return (exchange, chain) -> filter(0, exchange, chain);
    }

    @Bean
    @Order(0)
    WebFilter middle() {
        return (exchange, chain) -> filter(1, exchange, chain);
    }

    @Bean
    WebFilter last() {
        return (exchange, chain) -> filter(2, exchange, chain);
    }

    static Mono<String> join(Publisher<? extends DataBuffer> body) {
        return DataBufferUtils.join(body)
                .map(buffer -> {
                    String text = buffer.toString(ISO_8859_1);
                    DataBufferUtils.release(buffer);
                    return text;
                })
                .defaultIfEmpty("");
    }

    static DataBuffer buffer(String body) {
        return DefaultDataBufferFactory.sharedInstance.wrap(Onlooker.bytes(body));
    }

    private static Mono<Void> filter(int place, ServerWebExchange exchange, WebFilterChain chain) {
        ServerHttpRequest request = exchange.getRequest();
        ServerHttpResponse response = exchange.getResponse();
        HttpHeaders headers = request.getHeaders();
        Onlooker onlooker = Onlooker.at(place, headers.getFirst("Onlookers"));
        if (onlooker == Onlooker.RELABEL) {
            response.beforeCommit(
                    () -> Mono.fromRunnable(() -> response.getHeaders().set("Content-Type", Onlooker.RELABELLED)));
        }
        ServerWebExchange.Builder next =
                exchange.mutate().response(onlooker.readsAnswers() ? watching(response, onlooker) : response);
        if (onlooker == Onlooker.BUFFER) {
            next.request(withBody(
                    request, join(request.getBody()).map(body -> onlooker.see("server request", headers, body))));
        }
        if (!onlooker.readsRequests()) {
            return chain.filter(next.build());
        }
        return join(request.getBody())
                .map(body -> onlooker.see("server request", headers, body))
                .flatMap(body -> {
                    if (!onlooker.accepts(headers, body)) {
                        response.setStatusCode(HttpStatus.UNAUTHORIZED);
                        return response.setComplete();
                    }
                    return chain.filter(
                            next.request(withBody(request, Mono.just(body))).build());
                });
    }

    private static ServerHttpRequest withBody(ServerHttpRequest request, Mono<String> body) {
        return new ServerHttpRequestDecorator(request) {
            @Override
            public Flux<DataBuffer> getBody() {
                return body.map(ReactiveOnlookers::buffer).flux();
            }
        };
    }

    private static ServerHttpResponse watching(ServerHttpResponse response, Onlooker onlooker) {
        return new ServerHttpResponseDecorator(response) {
            @Override
            public Mono<Void> writeWith(Publisher<? extends DataBuffer> written) {
                return join(written)
                        .map(body -> onlooker.see("server answer", getHeaders(), body))
                        .flatMap(body -> {
                            if (onlooker == Onlooker.SIGN) {
                                getHeaders().set("Signature", Onlooker.signatureOf(body));
                            }
                            return super.writeWith(Mono.just(buffer(body)));
                        });
            }
        };
    }
}
