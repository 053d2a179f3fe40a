package dev.avrohttp.internal.web.mvc;

import dev.avrohttp.internal.web.protocol.EntityTags;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Translates {@link EntityTags}, and keeps the error page out of a stream that has broken off. Other requests pass untouched. */
public final class ExchangeFilter implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (request.getDispatcherType() != DispatcherType.REQUEST
                && request.getAttribute(ServerBodies.BROKEN_OFF) != null) {
            return;
        }
        request.setAttribute(EntityTags.ATTRIBUTE, true);
        if (request instanceof HttpServletRequest http
                && response instanceof HttpServletResponse answer
                && (http.getHeader(HttpHeaders.IF_NONE_MATCH) != null
                        || http.getHeader(HttpHeaders.IF_MATCH) != null)) {
            EntityTags tags = new EntityTags(ServletExchange.headersOf(http));
            chain.doFilter(new ConditionalRequest(http, tags), new ConditionalResponse(answer, tags));
        } else {
            chain.doFilter(request, response);
        }
    }

    private static final class ConditionalRequest extends HttpServletRequestWrapper {
        private final EntityTags tags;

        ConditionalRequest(HttpServletRequest request, EntityTags tags) {
            super(request);
            this.tags = tags;
        }

        @Override
        public @Nullable String getHeader(String name) {
            String value = super.getHeader(name);
            return value == null ? null : tags.forHandler(name, value);
        }

        @Override
        public Enumeration<String> getHeaders(String name) {
            return Collections.enumeration(Collections.list(super.getHeaders(name)).stream()
                    .map(value -> tags.forHandler(name, value))
                    .toList());
        }
    }

    /** Spring sets the status and the tag in either order. */
    private static final class ConditionalResponse extends HttpServletResponseWrapper {
        private final EntityTags tags;

        ConditionalResponse(HttpServletResponse response, EntityTags tags) {
            super(response);
            this.tags = tags;
        }

        @Override
        public void setStatus(int status) {
            super.setStatus(status);
            restoreTag();
        }

        @Override
        public void setHeader(String name, String value) {
            super.setHeader(name, value);
            restoreTag();
        }

        @Override
        public void addHeader(String name, String value) {
            super.addHeader(name, value);
            restoreTag();
        }

        private void restoreTag() {
            String tag = getStatus() == SC_NOT_MODIFIED ? getHeader(HttpHeaders.ETAG) : null;
            String callers = tag == null ? null : tags.forNotModified(tag);
            if (callers != null) {
                super.setHeader(HttpHeaders.ETAG, callers);
                super.addHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT);
            }
        }
    }
}
