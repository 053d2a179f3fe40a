package dev.avrohttp.internal.web.client.feign;

import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.client.CallTarget;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.ResponseKind;
import dev.avrohttp.internal.web.client.Route;
import dev.avrohttp.internal.web.client.blocking.CurrentCall;
import dev.avrohttp.internal.web.client.blocking.HeldBody;
import java.io.IOException;
import java.net.URI;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpOutputMessage;
import org.springframework.web.util.UriComponentsBuilder;

/** One call of a Feign client's method, over all its attempts. */
final class FeignCall extends CurrentCall implements CallTarget {
    private final Handshake handshake;
    private final ResponseKind response;
    private final Supplier<Route> route;
    private final Consumer<ClientCall> onBegin;
    private @Nullable Obstacle onlooker;
    private @Nullable Supplier<String> address;
    private @Nullable ClientCall call;

    /** {@code onlooker} is the first of the client's interceptors and loggers that is not binary-safe. */
    FeignCall(
            Handshake handshake,
            ResponseKind response,
            Supplier<Route> route,
            Consumer<ClientCall> onBegin,
            @Nullable Obstacle onlooker) {
        this.handshake = handshake;
        this.response = response;
        this.route = route;
        this.onBegin = onBegin;
        this.onlooker = onlooker;
    }

    static @Nullable FeignCall current() {
        return (FeignCall) CurrentCall.get();
    }

    /** The call starts when its first headers are seen. */
    ClientCall call(HttpHeaders headers) {
        if (call == null) {
            call = handshake.begin(this, response, headers);
            onBegin.accept(call);
        }
        return call;
    }

    /** Notes a part of the client that the body passes. */
    void passes(Object part) {
        onlooker = onlooker != null
                ? onlooker
                : handshake.context().automatic().onlookers().check(part.getClass());
    }

    boolean hasOnlooker() {
        return onlooker != null;
    }

    /** Feign knows the address only after it has encoded the body. */
    void setAddress(Supplier<String> url) {
        address = url;
    }

    @Override
    public Route route() {
        return route.get();
    }

    @Override
    public @Nullable URI address() {
        return address == null
                ? null
                : UriComponentsBuilder.fromUriString(address.get()).build().toUri();
    }

    @Override
    protected void write(HeldBody body, HttpOutputMessage message) throws IOException {
        ClientCall current = call(message.getHeaders());
        body.writeTo(message, current, () -> onlooker);
        current.ask(message.getHeaders(), false);
    }

    @Override
    protected SchemaMemory answer() {
        return call == null ? SchemaMemory.NONE : call.answer();
    }
}
