package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.http.Offer;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** A request in the exact form, with the headers and the body that it would have had as JSON. */
final class JsonRequest extends HttpServletRequestWrapper {
    static final String ATTRIBUTE = JsonRequest.class.getName();

    final ReceivedExactBody content;

    private final Bytes wire;
    private boolean showsWire;
    private @Nullable ServletInputStream body;

    JsonRequest(HttpServletRequest request, ReceivedExactBody content, Bytes wire) {
        super(request);
        this.content = content;
        this.wire = wire;
    }

    /** For a handler that gets its body from {@link ExactRequestAdvice}. Interceptors can then check a signature. */
    void showWire() {
        showsWire = true;
    }

    private static boolean isHidden(String name) {
        return ReceivedExactBody.HIDDEN_HEADERS.stream()
                .anyMatch(hidden -> hidden.equalsIgnoreCase(name) && !hidden.equals(Offer.HEADER));
    }

    @Override
    public String getContentType() {
        return MediaType.APPLICATION_JSON_VALUE;
    }

    @Override
    public int getContentLength() {
        return -1;
    }

    @Override
    public long getContentLengthLong() {
        return -1;
    }

    @Override
    public @Nullable String getHeader(String name) {
        Enumeration<String> values = getHeaders(name);
        return values.hasMoreElements() ? values.nextElement() : null;
    }

    /** A request with no length has a body only if it says that it is chunked. */
    @Override
    public Enumeration<String> getHeaders(String name) {
        if (name.equalsIgnoreCase(HttpHeaders.CONTENT_TYPE) || name.equalsIgnoreCase(HttpHeaders.TRANSFER_ENCODING)) {
            return Collections.enumeration(
                    List.of(name.equalsIgnoreCase(HttpHeaders.CONTENT_TYPE) ? getContentType() : "chunked"));
        }
        return isHidden(name) ? Collections.emptyEnumeration() : super.getHeaders(name);
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        List<String> names = Collections.list(super.getHeaderNames());
        names.removeIf(JsonRequest::isHidden);
        return Collections.enumeration(names);
    }

    @Override
    public ServletInputStream getInputStream() {
        if (showsWire) {
            return new Body(wire.stream());
        }
        body = body == null ? new Body(content.json()) : body;
        return body;
    }

    @Override
    public BufferedReader getReader() {
        return new BufferedReader(new InputStreamReader(getInputStream(), StandardCharsets.UTF_8));
    }

    private static final class Body extends ServletInputStream {
        private final InputStream in;
        private boolean finished;

        Body(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            int next = in.read();
            finished = next < 0;
            return next;
        }

        @Override
        public int read(byte[] bytes, int from, int length) throws IOException {
            int count = in.read(bytes, from, length);
            finished = count < 0;
            return count;
        }

        @Override
        public boolean isFinished() {
            return finished;
        }

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setReadListener(ReadListener listener) {
            try {
                listener.onDataAvailable();
                listener.onAllDataRead();
            } catch (IOException ex) {
                listener.onError(ex);
            }
        }
    }
}
