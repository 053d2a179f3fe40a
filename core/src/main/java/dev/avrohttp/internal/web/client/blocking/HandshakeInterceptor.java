package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.client.Attempt;
import dev.avrohttp.internal.web.client.CallProgress;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.ResponseKind;
import dev.avrohttp.internal.web.client.ResponseTypeCapture;
import dev.avrohttp.internal.web.client.Route;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Parameters;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.client.support.HttpRequestWrapper;
import org.springframework.web.client.RestClient;

/**
 * Runs the handshake around a blocking client's requests. It is the first interceptor of a client that has others, so
 * that they see every attempt. For the rest it wraps the request factory, since any interceptor makes every body buffer.
 *
 * <p>The converter sends a bare datum only when the request in its hands leads straight to one of the two. Whatever else
 * has come between, it sends a container.
 */
public final class HandshakeInterceptor implements ClientHttpRequestInterceptor, Ordered {
    private static final String URI_TEMPLATE = RestClient.class.getName() + ".uriTemplate";

    private final Handshake handshake;

    public HandshakeInterceptor(Handshake handshake) {
        this.handshake = handshake;
    }

    /** Returns a request's call, or null if no handshake is the next to get the request. */
    static @Nullable CallProgress callOf(HttpRequest request) {
        Object next = request instanceof HandshakeRequestFactory.Request wrapped
                ? wrapped.handshake()
                : SpringInternals.firstInterceptor(request);
        if (!(next instanceof HandshakeInterceptor interceptor)) {
            return null;
        }
        CallProgress call = interceptor.begin(request);
        request.getAttributes().put(CallProgress.ATTRIBUTE, call);
        return call;
    }

    private CallProgress begin(HttpRequest request) {
        Map<String, Object> attributes = request.getAttributes();
        // RestTemplate asks the converters what to accept for the type that it reads, and ours names this one.
        boolean asksConverter = !attributes.containsKey(ResponseTypeCapture.ATTRIBUTE)
                && Parameters.accepted(request.getHeaders()).contains(Format.AVRO_KNOWING_NONE);
        boolean marked = asksConverter && ExactClientConverter.takeMarker(request.getHeaders());
        ResponseKind reading = marked
                ? ResponseKind.MARKED
                : asksConverter ? ResponseKind.RECORDS : ResponseTypeCapture.reading(handshake.context(), attributes);
        return new CallProgress(handshake.begin(
                () -> Route.of(request.getMethod(), request.getURI(), attributes.get(URI_TEMPLATE)),
                request::getURI,
                reading,
                request.getHeaders()));
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {

        return exchange(request, (headers, replacement) -> {
            // Interceptors change the headers that they are given, so each attempt gets a copy of the caller's.
            HttpHeaders own = HttpHeaders.copyOf(headers);
            if (replacement != null) {
                replacement.describe(own);
            }
            HttpRequest attempt = new HttpRequestWrapper(request) {
                @Override
                public HttpHeaders getHeaders() {
                    return own;
                }
            };
            return execution.execute(
                    attempt, replacement == null ? body : replacement.bytes().toArray());
        });
    }

    ClientHttpResponse exchange(HttpRequest request, Sender sender) throws IOException {
        // A connection pool may keep a request for good, and with it whatever its attributes reach.
        CallProgress call = request.getAttributes().remove(CallProgress.ATTRIBUTE) instanceof CallProgress begun
                ? begun
                : begin(request);
        request.getAttributes().remove(ResponseTypeCapture.ATTRIBUTE);
        boolean bodiless = request.getHeaders().getFirst(HttpHeaders.CONTENT_TYPE) == null;
        if (!call.prepare(request.getHeaders(), bodiless).isActive()) {
            return CallResponse.wrap(first(request, sender));
        }
        HttpHeaders headers = HttpHeaders.copyOf(request.getHeaders());
        CallResponse response = CallResponse.receive(first(request, sender), request.getMethod(), call);
        while (response == null) {
            Attempt again = Objects.requireNonNull(call.repetition());
            EncodedBody body = again.encode();

            call.send(again, body.coding(), headers);
            response = CallResponse.receive(sender.send(headers, body), request.getMethod(), call);
        }
        return response;
    }

    /** HTTP clients report a failed upload in their own ways, or not at all if the server's answer comes first. */
    private static ClientHttpResponse first(HttpRequest request, Sender sender) throws IOException {
        ClientHttpResponse response;
        try {
            response = sender.send(request.getHeaders(), null);
        } catch (IOException | RuntimeException ex) {
            RuntimeException failure = StreamUpload.end(request);
            if (failure != null) {
                throw failure;
            }
            throw ex;
        }
        RuntimeException failure = StreamUpload.end(request);
        if (failure != null) {
            response.close();
            throw failure;
        }
        return response;
    }

    /** Sends the request with these headers, and with its own body or another. */
    interface Sender {
        ClientHttpResponse send(HttpHeaders headers, @Nullable EncodedBody replacement) throws IOException;
    }
}
