package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Offer;
import feign.Body;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpResponse;

/**
 * Lies below a client's interceptors. There it sets the headers that belong to one hop, and turns an answer in the exact form back into JSON.
 * In a client with no interceptors it also runs the call, without buffering its body.
 */
final class HandshakeRequestFactory extends AbstractClientHttpRequestFactoryWrapper {
    private final HandshakeInterceptor handshake;
    private final Supplier<@Nullable Obstacle> onlookerBelow;

    /**
     * A call that {@link HandshakeInterceptor} runs.
     *
     * @param watched whether one of its interceptors may read the answer
     */
    record Above(ClientCall call, boolean watched) {
        static final String ATTRIBUTE = Above.class.getName();
    }

    HandshakeRequestFactory(ClientHttpRequestFactory factory, HandshakeInterceptor handshake) {
        super(unwrap(factory));
        this.handshake = handshake;
        this.onlookerBelow = () -> handshake.onlookerIn(getDelegate());
    }

    static ClientHttpRequestFactory unwrap(ClientHttpRequestFactory factory) {
        return factory instanceof HandshakeRequestFactory wrapper ? wrapper.getDelegate() : factory;
    }

    @Override
    protected Request createRequest(URI uri, HttpMethod method, ClientHttpRequestFactory factory) throws IOException {
        ClientHttpRequest request = factory.createRequest(uri, method);
        return request instanceof StreamingHttpOutputMessage
                ? new StreamingRequest(request, uri)
                : new Request(request, uri);
    }

    class Request implements ClientHttpRequest, HandshakeInterceptor.RepeatableRequest {
        final ClientHttpRequest request;

        /** Apache's request parses its URI anew each time. */
        private final URI uri;

        @Nullable
        HeldBody held;

        @Nullable
        ClientCall call;

        private boolean watched;

        Request(ClientHttpRequest request, URI uri) {
            this.request = request;
            this.uri = uri;
        }

        void hold(HeldBody body) {
            held = body;
        }

        @Override
        public ClientHttpResponse execute() throws IOException {
            if (getAttributes().remove(Above.ATTRIBUTE) instanceof Above above) {
                call = above.call();
                watched = above.watched();
                return send();
            }
            HeldBody body = held;

            call = handshake.begin(this, null);
            return HandshakeInterceptor.exchange(call, this, body, onlookerBelow);
        }

        @Override
        public ClientHttpResponse send() throws IOException {
            ClientCall current = Objects.requireNonNull(call);
            current.beginHop();
            if (current.hasOffer()) {
                current.offer(getHeaders(), onlookerBelow.get(), watched);
            }
            return RestoredResponse.receive(request.execute(), getMethod(), current);
        }

        @Override
        public Request again() throws IOException {
            Request next = createRequest(uri, getMethod(), getDelegate());
            HttpHeaders headers = next.getHeaders();
            headers.addAll(getHeaders());
            ExactHeaders.FRAMING.forEach(headers::remove);
            headers.remove(Offer.HEADER);
            headers.remove(HttpHeaders.CONTENT_TYPE);

            next.getAttributes().putAll(getAttributes());
            next.call = call;

            return next;
        }

        @Override
        public OutputStream getBody() throws IOException {
            return request.getBody();
        }

        @Override
        public HttpMethod getMethod() {
            return request.getMethod();
        }

        @Override
        public URI getURI() {
            return uri;
        }

        @Override
        public Map<String, Object> getAttributes() {
            return request.getAttributes();
        }

        @Override
        public HttpHeaders getHeaders() {
            return request.getHeaders();
        }
    }

    private final class StreamingRequest extends Request implements StreamingHttpOutputMessage {
        StreamingRequest(ClientHttpRequest request, URI uri) {
            super(request, uri);
        }

        @Override
        public void setBody(Body body) {
            // The last body that is set is the one that is sent.
            held = null;
            ClientCall current = call != null ? call : above();
            ((StreamingHttpOutputMessage) request)
                    .setBody(current != null && current.replacesJson() ? new CountedBody(body, current) : body);
        }

        private @Nullable ClientCall above() {
            return getAttributes().get(Above.ATTRIBUTE) instanceof Above above ? above.call() : null;
        }
    }

    /** Nothing else shows that the HTTP client has followed a redirect. */
    private record CountedBody(StreamingHttpOutputMessage.Body body, ClientCall call)
            implements StreamingHttpOutputMessage.Body {
        @Override
        public void writeTo(OutputStream out) throws IOException {
            call.noteSent();
            body.writeTo(out);
        }

        @Override
        public boolean repeatable() {
            return body.repeatable();
        }
    }
}
