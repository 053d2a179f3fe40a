package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.Onlookers;
import dev.avrohttp.internal.web.client.CallTarget;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.ResponseKind;
import dev.avrohttp.internal.web.client.ResponseTypeCapture;
import dev.avrohttp.internal.web.client.Route;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Parameters;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.web.client.RestClient;

/**
 * Runs the attempts of a blocking client's call. It is the first interceptor of a client that has others, so that each attempt passes them
 * afresh. Otherwise {@link HandshakeRequestFactory} calls it, since any interceptor makes every body buffer.
 *
 * <p>A converter hands its body over only when the request in its hands leads straight to one of the two. Whatever else has come between, it
 * writes the body itself.
 *
 * <p>Each client needs an object of its own, since that stands for its converters in what projection learns.
 */
public final class HandshakeInterceptor implements ClientHttpRequestInterceptor, Ordered {
    private static final String URI_TEMPLATE = RestClient.class.getName() + ".uriTemplate";
    private static final String HELD_BODY = HeldBody.class.getName();

    private final Handshake handshake;

    public HandshakeInterceptor(Handshake handshake) {
        this.handshake = handshake;
    }

    private Onlookers onlookers() {
        return handshake.context().automatic().onlookers();
    }

    /** Returns the first of a factory and those within it that is not binary-safe. It would see Avro in both directions. */
    @Nullable
    Obstacle onlookerIn(Object factory) {
        Obstacle found = onlookers().check(factory.getClass());
        return found == null && factory instanceof AbstractClientHttpRequestFactoryWrapper wrapper
                ? onlookerIn(wrapper.getDelegate())
                : found;
    }

    /** Keeps a body until its request is sent. Returns false if no handshake is the next to get that request. */
    static boolean hold(HttpRequest request, HeldBody body) {
        if (request instanceof HandshakeRequestFactory.Request direct) {
            direct.hold(body);
            return true;
        }
        List<?> interceptors = SpringInternals.interceptors(request);
        if (interceptors.isEmpty() || !(interceptors.get(0) instanceof HandshakeInterceptor)) {
            return false;
        }
        request.getAttributes().put(HELD_BODY, body);
        return true;
    }

    private record Target(HttpRequest request) implements CallTarget {
        @Override
        public Route route() {
            return Route.of(
                    request.getMethod(),
                    request.getURI(),
                    request.getAttributes().get(URI_TEMPLATE));
        }

        @Override
        public URI address() {
            return request.getURI();
        }
    }

    /** {@code interceptor} is the first of the client's own that is not binary-safe. */
    ClientCall begin(HttpRequest request, @Nullable Obstacle interceptor) {
        Target target = new Target(request);
        // A connection pool may keep a request for good, and with it whatever its attributes reach.
        if (!(request.getAttributes().remove(ResponseTypeCapture.ATTRIBUTE) instanceof ResponseTypeCapture captured)) {
            return handshake.begin(target, kindInAccept(request.getHeaders()), request.getHeaders());
        }
        ClientCall call = handshake.begin(target, captured.kind(handshake.context()), request.getHeaders());
        call.setReader(() -> captured.readerIn(this), () -> interceptor);
        return call;
    }

    /** {@code RestTemplate} asks the converters what to accept for the type that it reads. */
    private static ResponseKind kindInAccept(HttpHeaders headers) {
        if (!Parameters.accepted(headers).contains(Format.AVRO_KNOWING_NONE)) {
            return ResponseKind.UNKNOWN;
        }
        return ExactClientConverter.takeMarker(headers) ? ResponseKind.MARKED : ResponseKind.RECORDS;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        HeldBody held = (HeldBody) request.getAttributes().remove(HELD_BODY);
        Obstacle interceptor = onlookers().checkAll(SpringInternals.interceptors(request));
        ClientCall call = begin(request, interceptor);
        request.getAttributes()
                .put(
                        HandshakeRequestFactory.Above.ATTRIBUTE,
                        new HandshakeRequestFactory.Above(call, interceptor != null));
        try {
            return exchange(
                    call,
                    new InterceptedRequest(request, held == null ? body : null, execution),
                    held,
                    () -> interceptor != null ? interceptor : onlookerIn(SpringInternals.factory(request)));
        } finally {
            request.getAttributes().remove(HandshakeRequestFactory.Above.ATTRIBUTE);
        }
    }

    /** The request of one attempt. */
    interface RepeatableRequest extends HttpRequest, HttpOutputMessage {
        ClientHttpResponse send() throws IOException;

        /** Returns the request for the next attempt, which has no body yet. */
        RepeatableRequest again() throws IOException;
    }

    static ClientHttpResponse exchange(
            ClientCall call, RepeatableRequest first, @Nullable HeldBody body, Supplier<@Nullable Obstacle> onlooker)
            throws IOException {
        for (RepeatableRequest request = first; ; request = request.again()) {
            if (body != null) {
                body.writeTo(request, call, onlooker);
            }
            call.ask(request.getHeaders(), body == null && Format.contentType(request.getHeaders()) == null);
            call.beginHop();
            ClientHttpResponse response;
            try {
                response =
                        body != null && body.value() instanceof Stream<?> ? StreamUpload.send(request) : request.send();
            } catch (IOException | RuntimeException ex) {
                // An interceptor may throw for any 4xx, and so for the one that asks for another attempt.
                if (call.takeRepeat()) {
                    continue;
                }
                throw ex;
            }
            response = call.isAnswered() ? response : RestoredResponse.receive(response, request.getMethod(), call);
            if (!call.takeRepeat()) {
                return CallResponse.finish(response, request.getMethod(), call);
            }
            response.close();
        }
    }
}
