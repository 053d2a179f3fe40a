package dev.avrohttp.internal.web.client.reactive;

import dev.avrohttp.internal.web.client.ForwardingProxy;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.ResponseTypeCapture;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/**
 * Runs the handshake around a {@code WebClient}'s requests. It is the first filter, and {@code WebClient} joins its filters with {@link
 * #andThen}. So it is handed all the others, and can stand both above them and below them.
 */
public final class HandshakeFilter implements ExchangeFilterFunction {
    private static final ResponseTypeCapture.Specs<WebClient.RequestBodyUriSpec, WebClient.ResponseSpec> SPECS =
            new ResponseTypeCapture.Specs<>(
                    WebClient.RequestBodyUriSpec.class,
                    WebClient.ResponseSpec.class,
                    (request, capture) -> request.attribute(ResponseTypeCapture.ATTRIBUTE, capture));

    private final Handshake handshake;
    private final @Nullable ExchangeFilterFunction others;

    /** Those of them that are the application's own. {@code WebClient} adds one itself, for observations. */
    private final List<ExchangeFilterFunction> own;

    /** Stands for the client and its codecs, in what projection learns. */
    private final Object client;

    private HandshakeFilter(Handshake handshake) {
        this(handshake, null, List.of(), new Object());
    }

    private HandshakeFilter(
            Handshake handshake,
            @Nullable ExchangeFilterFunction others,
            List<ExchangeFilterFunction> own,
            Object client) {
        this.handshake = handshake;
        this.others = others;
        this.own = own;
        this.client = client;
    }

    /** Returns a builder whose clients tell the filter what each answer is read as. */
    public static WebClient.Builder install(WebClient.Builder builder, Handshake handshake) {
        builder.filters(filters -> {
            if (filters.stream().noneMatch(HandshakeFilter.class::isInstance)) {
                filters.add(0, new HandshakeFilter(handshake));
            }
        });
        // A mock, or a builder that is watched already, stays as it is.
        return builder.getClass().getName().endsWith(".DefaultWebClientBuilder") ? watch(builder) : builder;
    }

    @SuppressWarnings("ReferenceEquality")
    private static WebClient.Builder watch(WebClient.Builder builder) {
        return new ForwardingProxy<>(builder) {
            @Override
            protected @Nullable Object intercept(Method method, @Nullable Object @Nullable [] arguments) {
                if (method.getName().equals("build")) {
                    return watch(builder.clone()
                            .filters(HandshakeFilter::prepareForClient)
                            .build());
                }
                Object result = proceed(method, arguments);
                return result instanceof WebClient.Builder other && result != builder ? watch(other) : result;
            }
        }.as(WebClient.Builder.class);
    }

    /** Each client gets a filter of its own, as its first. */
    private static void prepareForClient(List<ExchangeFilterFunction> filters) {
        filters.replaceAll(
                filter -> filter instanceof HandshakeFilter shared ? new HandshakeFilter(shared.handshake) : filter);
        filters.sort(Comparator.comparing(filter -> !(filter instanceof HandshakeFilter)));
    }

    private static WebClient watch(WebClient client) {
        return new ForwardingProxy<>(client) {
            @Override
            protected @Nullable Object intercept(Method method, @Nullable Object @Nullable [] arguments) {
                Object result = proceed(method, arguments);
                if (result instanceof WebClient.RequestBodyUriSpec request) {
                    return SPECS.watch(request);
                }
                return result instanceof WebClient.Builder builder ? watch(builder) : result;
            }
        }.as(WebClient.class);
    }

    @Override
    public ExchangeFilterFunction andThen(ExchangeFilterFunction after) {
        return new HandshakeFilter(
                handshake,
                others == null ? after : others.andThen(after),
                after.getClass().getName().endsWith("DefaultWebClient$ObservationFilterFunction")
                        ? own
                        : Stream.concat(own.stream(), Stream.of(after)).toList(),
                client);
    }

    @Override
    public Mono<ClientResponse> filter(ClientRequest request, ExchangeFunction next) {
        return Mono.defer(() -> new ReactiveCall(handshake, request, others, own, client, next).run());
    }
}
