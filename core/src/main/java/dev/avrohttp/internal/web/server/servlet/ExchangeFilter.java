package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.http.EntityTags;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.server.AnswerPolicy;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Lets {@link AnswerPolicy} see the conditions of a request, a 304 and a 415, none of which reaches a converter. It also keeps the error
 * page out of a stream that has broken off. Other requests pass untouched.
 */
public final class ExchangeFilter implements Filter {
    private final Supplier<AvroHttpContext> context;

    /** A filter is made before most beans, so this one asks for the codec later. */
    public ExchangeFilter(Supplier<AvroHttpContext> context) {
        this.context = new Lazy<>(context);
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (request.getDispatcherType() != DispatcherType.REQUEST
                && request.getAttribute(ServerBodyConverter.BROKEN_OFF) != null) {
            return;
        }
        request.setAttribute(EntityTags.ATTRIBUTE, true);
        if (request instanceof HttpServletRequest http && response instanceof HttpServletResponse answer) {
            boolean conditional = EntityTags.isConditional(http::getHeader);
            if (conditional || Format.isAvro(Format.parse(http.getContentType()))) {
                AnswerPolicy policy = new AnswerPolicy(
                        context.get(), new ServletExchange(new ServletRequestAttributes(http, answer)));
                EntityTags tags = new EntityTags(ServletExchange.headersOf(http));
                chain.doFilter(
                        conditional ? new ConditionalRequest(http, policy, tags) : http,
                        new WatchedResponse(answer, policy, tags));
                return;
            }
        }
        chain.doFilter(request, response);
    }

    private static final class ConditionalRequest extends HttpServletRequestWrapper {
        private final AnswerPolicy policy;
        private final EntityTags tags;

        ConditionalRequest(HttpServletRequest request, AnswerPolicy policy, EntityTags tags) {
            super(request);
            this.policy = policy;
            this.tags = tags;
        }

        @Override
        public @Nullable String getHeader(String name) {
            String value = super.getHeader(name);
            return value == null ? null : policy.forHandler(tags, name, value);
        }

        @Override
        public Enumeration<String> getHeaders(String name) {
            return Collections.enumeration(Collections.list(super.getHeaders(name)).stream()
                    .map(value -> policy.forHandler(tags, name, value))
                    .toList());
        }
    }

    /** Spring sets the status and the headers in any order, and a servlet has no hook for the moment before they are sent. */
    private static final class WatchedResponse extends HttpServletResponseWrapper {
        private final AnswerPolicy policy;
        private final EntityTags tags;

        WatchedResponse(HttpServletResponse response, AnswerPolicy policy, EntityTags tags) {
            super(response);
            this.policy = policy;
            this.tags = tags;
        }

        @Override
        public void setStatus(int status) {
            super.setStatus(status);
            complete();
        }

        @Override
        public void sendError(int status) throws IOException {
            setStatus(status);
            super.sendError(status);
        }

        @Override
        public void sendError(int status, String message) throws IOException {
            setStatus(status);
            super.sendError(status, message);
        }

        @Override
        public void setHeader(String name, String value) {
            super.setHeader(name, value);
            complete();
        }

        @Override
        public void addHeader(String name, String value) {
            super.addHeader(name, value);
            complete();
        }

        private void complete() {
            policy.completeNotModified(tags);
            if (policy.exchange().isError() && policy.exchange().attribute(ServerBodyConverter.AVRO_READ) != null) {
                policy.completeRefusal();
            }
        }
    }
}
