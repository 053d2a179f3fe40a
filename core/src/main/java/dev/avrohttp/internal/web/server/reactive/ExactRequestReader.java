package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.reactor.ExactMessageReader;
import dev.avrohttp.internal.web.server.ServerExchange;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.http.codec.HttpMessageReader;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/** Reads a request that has come in the exact form, and has the route invited. */
public final class ExactRequestReader extends ExactMessageReader {
    public ExactRequestReader(AvroHttpContext context, Supplier<List<HttpMessageReader<?>>> all) {
        super(context, all);
    }

    @Override
    public Mono<Object> readMono(
            ResolvableType actualType,
            ResolvableType type,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        Mono<Object> asJson = super.readMono(actualType, type, request, response, hints);
        ServerExchange current = new ReactiveExchange(request, response);
        if (!(current.exact() instanceof ReactiveExactExchange exchange) || !exchange.isWatched()) {
            current.row(context, true).stayedJson(JsonReason.NOT_OFFERED);
            return asJson;
        }
        return Mono.defer(() -> {
                    Obstacle between = exchange.handOver(request);
                    Obstacle obstacle = JsonViews.appliesTo(actualType, hints) ? Obstacle.of(JsonReason.VIEW) : between;
                    return exchange.charged(
                            () -> exchange.read(type, current, obstacle, body -> checkedValue(body, type, actualType)));
                })
                .onErrorMap(Fault.class, fault -> refusal(fault, actualType))
                .switchIfEmpty(asJson);
    }

    /** Only now is the class known that Jackson will make of the JSON, and so the memory that it needs. */
    private @Nullable Object checkedValue(ReceivedExactBody body, ResolvableType type, ResolvableType actualType) {
        Object value = value(body, type, actualType);
        if (value == null) {
            body.check();
        }
        return value;
    }

    /** A handler that takes a {@code Mono} has run by now. */
    private static AvroRequestException refusal(Fault fault, ResolvableType actualType) {
        boolean handled = ReactiveAdapterRegistry.getSharedInstance().getAdapter(actualType.toClass()) != null;
        return new AvroRequestException(handled ? fault.afterHandler() : fault);
    }
}
