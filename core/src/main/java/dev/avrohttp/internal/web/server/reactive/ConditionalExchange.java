package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.http.EntityTags;
import dev.avrohttp.internal.web.server.AnswerPolicy;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.ServerWebExchangeDecorator;
import reactor.core.publisher.Mono;

/** Lets {@link AnswerPolicy} see the conditions of a request, and a 304. Neither reaches a reader or a writer. */
final class ConditionalExchange extends ServerWebExchangeDecorator {
    private final AnswerPolicy policy;
    private final HttpHeaders received;
    private final EntityTags tags;

    ConditionalExchange(AvroHttpContext context, ServerWebExchange exchange) {
        super(exchange);
        this.policy = new AnswerPolicy(context, new ReactiveExchange(exchange.getRequest(), exchange.getResponse()));
        this.received = HttpHeaders.copyOf(exchange.getRequest().getHeaders());
        this.tags = new EntityTags(received);
        exchange.getResponse().beforeCommit(() -> Mono.fromRunnable(() -> policy.completeNotModified(tags)));
    }

    /**
     * The translation depends on the handler, which is found later, so it is made at each use. An exchange checks conditions against
     * its original request, so that one's headers are changed in place.
     */
    private void translate() {
        HttpHeaders headers = new HttpHeaders(super.getRequest().getHeaders());
        for (String name : List.of(HttpHeaders.IF_NONE_MATCH, HttpHeaders.IF_MATCH)) {
            String condition = String.join(", ", received.getOrEmpty(name));
            String translated = condition.isEmpty() ? condition : policy.forHandler(tags, name, condition);
            if (!translated.equals(String.join(", ", headers.getOrEmpty(name)))) {
                headers.set(name, translated);
            }
        }
    }

    @Override
    public ServerHttpRequest getRequest() {
        translate();
        return super.getRequest();
    }

    @Override
    public boolean checkNotModified(String tag) {
        translate();
        return super.checkNotModified(tag);
    }

    @Override
    public boolean checkNotModified(@Nullable String tag, Instant lastModified) {
        translate();
        return super.checkNotModified(tag, lastModified);
    }
}
