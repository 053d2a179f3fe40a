package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Offer;
import org.springframework.core.PriorityOrdered;
import org.springframework.http.HttpHeaders;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * The outermost filter. It shows a request in the exact form as one with JSON, and hides the offer, so that every other filter sees what it
 * would without the library. Other requests pass untouched.
 */
public final class ExactWebFilter implements WebFilter, PriorityOrdered {
    private final AvroHttpContext context;

    public ExactWebFilter(AvroHttpContext context) {
        this.context = context;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        HttpHeaders headers = exchange.getRequest().getHeaders();
        return headers.getFirst(Offer.HEADER) == null && !ExactHeaders.isExact(headers)
                ? chain.filter(exchange)
                : new ReactiveExactExchange(context, exchange).run(chain);
    }
}
