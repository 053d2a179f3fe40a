package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.web.server.ServerExchange;
import java.util.Collection;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.reactive.HandlerMapping;

/** The exchange of WebFlux. Its request has the exchange's attributes. */
record ReactiveExchange(ServerHttpRequest request, ServerHttpResponse response) implements ServerExchange {

    @Override
    public HttpHeaders requestHeaders() {
        return request.getHeaders();
    }

    @Override
    public String method() {
        return request.getMethod().name();
    }

    @Override
    public String path() {
        return request.getURI().getPath();
    }

    @Override
    public @Nullable Object pattern() {
        return attribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
    }

    @Override
    public int status() {
        return Objects.requireNonNullElse(response.getStatusCode(), HttpStatus.OK)
                .value();
    }

    @Override
    public @Nullable Object attribute(String name) {
        return request.getAttributes().get(name);
    }

    @Override
    public @Nullable Object handler() {
        return attribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE);
    }

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable Collection<MediaType> produces() {
        return (Collection<MediaType>) attribute(HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE);
    }

    @Override
    public Collection<String> responseHeader(String name) {
        return response.getHeaders().getOrEmpty(name);
    }

    @Override
    public void setResponseHeader(String name, @Nullable String value) {
        if (value == null) {
            response.getHeaders().remove(name);
        } else {
            response.getHeaders().set(name, value);
        }
    }
}
