package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.web.reactor.ReactiveBodies;
import dev.avrohttp.internal.web.server.ExactExchange;
import java.util.Objects;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Drops whatever the application answers once the client is to send its request again. The outermost filter then answers. */
final class RefusableResponse extends ServerHttpResponseDecorator {
    private final ExactExchange exchange;

    RefusableResponse(ServerHttpResponse delegate, ExactExchange exchange) {
        super(delegate);
        this.exchange = exchange;
    }

    private boolean isRefused() {
        exchange.answering(
                Objects.requireNonNullElse(getStatusCode(), HttpStatus.OK).value());
        return exchange.refusal() != null;
    }

    private static Mono<Void> drop(Publisher<? extends DataBuffer> body) {
        return ReactiveBodies.drain(Flux.from(body), 0);
    }

    @Override
    public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
        return isRefused() ? drop(body) : super.writeWith(body);
    }

    @Override
    public Mono<Void> writeAndFlushWith(Publisher<? extends Publisher<? extends DataBuffer>> body) {
        return isRefused() ? drop(Flux.concat(body)) : super.writeAndFlushWith(body);
    }

    @Override
    public Mono<Void> setComplete() {
        return isRefused() ? Mono.empty() : super.setComplete();
    }
}
