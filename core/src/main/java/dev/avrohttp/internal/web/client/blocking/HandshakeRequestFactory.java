package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.web.body.EncodedBody;
import feign.Body;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpResponse;

/** Puts the handshake around requests without buffering their bodies. */
final class HandshakeRequestFactory extends AbstractClientHttpRequestFactoryWrapper {
    private final HandshakeInterceptor handshake;

    HandshakeRequestFactory(ClientHttpRequestFactory factory, HandshakeInterceptor handshake) {
        super(unwrap(factory));
        this.handshake = handshake;
    }

    static ClientHttpRequestFactory unwrap(ClientHttpRequestFactory factory) {
        return factory instanceof HandshakeRequestFactory wrapper ? wrapper.getDelegate() : factory;
    }

    @Override
    protected ClientHttpRequest createRequest(URI uri, HttpMethod method, ClientHttpRequestFactory factory)
            throws IOException {
        ClientHttpRequest request = factory.createRequest(uri, method);
        return request instanceof StreamingHttpOutputMessage ? new StreamingRequest(request) : new Request(request);
    }

    class Request implements ClientHttpRequest {

        final ClientHttpRequest request;

        /** Apache's request parses its URI anew each time. */
        private @Nullable URI uri;

        Request(ClientHttpRequest request) {
            this.request = request;
        }

        @Override
        public ClientHttpResponse execute() throws IOException {
            return handshake.exchange(request, this::send);
        }

        HandshakeInterceptor handshake() {
            return handshake;
        }

        private ClientHttpResponse send(HttpHeaders headers, @Nullable EncodedBody replacement) throws IOException {
            if (replacement == null) {
                return request.execute();
            }
            ClientHttpRequest next = getDelegate().createRequest(getURI(), getMethod());
            next.getHeaders().addAll(headers);
            next.getAttributes().putAll(getAttributes());
            ClientBodyConverter.send(replacement, next);
            return next.execute();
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
            uri = uri == null ? request.getURI() : uri;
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
        StreamingRequest(ClientHttpRequest request) {
            super(request);
        }

        @Override
        public void setBody(Body body) {
            ((StreamingHttpOutputMessage) request).setBody(body);
        }
    }
}
