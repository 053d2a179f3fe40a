package dev.avrohttp.internal.client;

import dev.avrohttp.internal.http.Encoded;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpResponse;

/** Puts the handshake around requests without buffering their bodies. */
final class HandshakeRequestFactory extends AbstractClientHttpRequestFactoryWrapper {
    private final Handshake handshake;

    HandshakeRequestFactory(ClientHttpRequestFactory factory, Handshake handshake) {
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

    private class Request implements ClientHttpRequest {
        final ClientHttpRequest request;

        Request(ClientHttpRequest request) {
            this.request = request;
        }

        @Override
        public ClientHttpResponse execute() throws IOException {
            return handshake.exchange(request, again -> again == null ? request.execute() : resend(again));
        }

        private ClientHttpResponse resend(Encoded body) throws IOException {
            ClientHttpRequest second = getDelegate().createRequest(getURI(), getMethod());
            second.getHeaders().addAll(getHeaders());
            second.getAttributes().putAll(getAttributes());
            ClientConverter.send(body, second);
            return second.execute();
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
            return request.getURI();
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
