package dev.avrohttp.internal.web.client.blocking;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.client.support.HttpRequestWrapper;
import org.springframework.util.FastByteArrayOutputStream;

/** One attempt on its way through a client's interceptors. They change the headers that they get, so each attempt has a copy of the caller's. */
final class InterceptedRequest extends HttpRequestWrapper implements HandshakeInterceptor.RepeatableRequest {
    private final ClientHttpRequestExecution execution;
    private final HttpHeaders headers;
    private final byte @Nullable [] written;
    private final FastByteArrayOutputStream buffer = new FastByteArrayOutputStream(1024);

    /** {@code written} is the body, unless that is still to be written. */
    InterceptedRequest(HttpRequest request, byte @Nullable [] written, ClientHttpRequestExecution execution) {
        super(request);
        this.execution = execution;
        this.written = written;
        this.headers = HttpHeaders.copyOf(request.getHeaders());
        if (written == null && headers.getContentLength() == 0) {
            // This is the length that Spring has found, and not one that the caller has set.
            headers.remove(HttpHeaders.CONTENT_LENGTH);
        }
    }

    @Override
    public HttpHeaders getHeaders() {
        return headers;
    }

    @Override
    public OutputStream getBody() {
        return buffer;
    }

    @Override
    public ClientHttpResponse send() throws IOException {
        byte[] body = written != null ? written : buffer.toByteArrayUnsafe();
        if (headers.getContentLength() < 0) {
            headers.setContentLength(body.length);
        }
        return execution.execute(this, body);
    }

    @Override
    public InterceptedRequest again() {
        return new InterceptedRequest(getRequest(), null, execution);
    }
}
