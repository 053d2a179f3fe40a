package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.web.http.ExactHeaders;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** A request with the headers and the body that it would have had without the library. */
final class JsonRequest extends HttpServletRequestWrapper {
    private final ServletExactExchange exchange;
    private @Nullable BufferedReader reader;

    JsonRequest(HttpServletRequest request, ServletExactExchange exchange) {
        super(request);
        this.exchange = exchange;
    }

    @Override
    public @Nullable String getContentType() {
        return exchange.hasExactBody() ? ExactHeaders.jsonLabel(super.getContentType()) : super.getContentType();
    }

    @Override
    public int getContentLength() {
        long length = getContentLengthLong();
        return length > Integer.MAX_VALUE ? -1 : (int) length;
    }

    @Override
    public long getContentLengthLong() {
        if (!exchange.isWatched()) {
            return super.getContentLengthLong();
        }
        if (exchange.isOnlySpringAsking()) {
            // Spring 7.0 copies this into the headers that a handler may get.
            return exchange.hasExactBody() ? -1 : super.getContentLengthLong();
        }
        return exchange.length();
    }

    private boolean isWatchedLength(String name) {
        return exchange.isWatched() && name.equalsIgnoreCase(HttpHeaders.CONTENT_LENGTH);
    }

    private static List<String> lines(long length) {
        return length < 0 ? List.of() : List.of(Long.toString(length));
    }

    @Override
    public @Nullable String getHeader(String name) {
        if (isWatchedLength(name) && exchange.isOnlySpringAsking()) {
            return exchange.hasExactBody()
                    ? Objects.requireNonNullElse(super.getHeader(name), "1")
                    : super.getHeader(name);
        }
        List<String> shown = isWatchedLength(name) ? lines(exchange.length()) : exchange.shownHeader(name);
        if (shown == null) {
            return super.getHeader(name);
        }
        return shown.isEmpty() ? null : shown.get(0);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        List<String> shown = isWatchedLength(name) ? lines(getContentLengthLong()) : exchange.shownHeader(name);
        return shown == null ? super.getHeaders(name) : Collections.enumeration(shown);
    }

    @Override
    public int getIntHeader(String name) {
        return isWatchedLength(name) ? getContentLength() : super.getIntHeader(name);
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        List<String> names = Collections.list(super.getHeaderNames());
        names.removeIf(name -> !isWatchedLength(name) && List.of().equals(exchange.shownHeader(name)));
        if (exchange.hasExactBody() && super.getHeader(HttpHeaders.CONTENT_LENGTH) == null) {
            names.add(HttpHeaders.CONTENT_LENGTH);
        }
        return Collections.enumeration(names);
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        return exchange.isWatched() ? exchange.body() : super.getInputStream();
    }

    @Override
    public BufferedReader getReader() throws IOException {
        if (!exchange.isWatched()) {
            return super.getReader();
        }
        if (reader == null) {
            String encoding = Objects.requireNonNullElse(getCharacterEncoding(), StandardCharsets.ISO_8859_1.name());
            reader = new BufferedReader(new InputStreamReader(getInputStream(), encoding));
        }
        return reader;
    }
}
