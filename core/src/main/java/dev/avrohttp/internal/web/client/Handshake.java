package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.web.protocol.ClientCall;
import dev.avrohttp.internal.web.protocol.EncodedBody;
import dev.avrohttp.internal.web.protocol.Protocol;
import java.io.IOException;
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
public final class Handshake implements ClientHttpRequestInterceptor, Ordered {
    private static final String URI_TEMPLATE = RestClient.class.getName() + ".uriTemplate";

    private final Protocol protocol;

    public Handshake(Protocol protocol) {
        this.protocol = protocol;
    }

    /** Returns a request's call, or null if no handshake is the next to get the request. */
    static @Nullable ClientCall callOf(HttpRequest request) {
        Object next = request instanceof HandshakeRequestFactory.Request wrapped
                ? wrapped.handshake()
                : SpringInternals.firstInterceptor(request);
        return next instanceof Handshake handshake
                ? (ClientCall)
                        request.getAttributes().computeIfAbsent(ClientCall.ATTRIBUTE, key -> handshake.newCall(request))
                : null;
    }

    private ClientCall newCall(HttpRequest request) {
        return new ClientCall(
                protocol,
                request.getMethod(),
                request.getURI(),
                request.getAttributes().get(URI_TEMPLATE));
    }

    static boolean concerns(HttpRequest request) {
        return request.getAttributes().containsKey(ClientCall.ATTRIBUTE)
                || ClientCall.acceptsBinary(request.getHeaders());
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        if (!concerns(request)) {
            return CallResponse.wrap(execution.execute(request, body));
        }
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
        ClientCall call = request.getAttributes().remove(ClientCall.ATTRIBUTE) instanceof ClientCall begun
                ? begun
                : newCall(request);
        HttpHeaders callers = HttpHeaders.copyOf(request.getHeaders());
        call.prepare(request.getHeaders());
        HttpHeaders headers = HttpHeaders.copyOf(request.getHeaders());
        CallResponse response = CallResponse.receive(first(request, sender), call);
        while (call.isSendingAgain()) {
            response = CallResponse.receive(sender.send(headers, call.encodeAgain()), call);
        }
        return response.restore(request.getMethod(), () -> sender.send(callers, null));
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
