package dev.avrohttp.calls;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.mock.web.DelegatingServletInputStream;
import org.springframework.web.util.ContentCachingRequestWrapper;
import org.springframework.web.util.ContentCachingResponseWrapper;

/** Filters at the start, in the middle and at the end of the chain, which do what a request's header names. */
class ServletOnlookers {
    @Bean
    FilterRegistrationBean<Filter> first() {
        return at(0, Ordered.HIGHEST_PRECEDENCE);
    }

    @Bean
    FilterRegistrationBean<Filter> middle() {
        return at(1, 0);
    }

    @Bean
    FilterRegistrationBean<Filter> last() {
        return at(2, Ordered.LOWEST_PRECEDENCE);
    }

    private static FilterRegistrationBean<Filter> at(int place, int order) {
        FilterRegistrationBean<Filter> filter = new FilterRegistrationBean<>((request, response, chain) -> {
            HttpServletRequest http = (HttpServletRequest) request;
            Onlooker.AT_WORK.incrementAndGet();
            try {
                filter(Onlooker.at(place, http.getHeader("Onlookers")), http, (HttpServletResponse) response, chain);
            } finally {
                Onlooker.AT_WORK.decrementAndGet();
            }
        });
        filter.setOrder(order);
        return filter;
    }

    private static void filter(
            Onlooker onlooker, HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpHeaders headers = new ServletServerHttpRequest(request).getHeaders();
        HttpServletRequest in = onlooker == Onlooker.BUFFER ? new ContentCachingRequestWrapper(request, 0) : request;
        if (onlooker.readsRequests()) {
            String body = onlooker.see(
                    "server request",
                    headers,
                    Onlooker.text(request.getInputStream().readAllBytes()));
            if (!onlooker.accepts(headers, body)) {
                response.setStatus(401);
                return;
            }
            in = replaying(request, body);
        }
        ContentCachingResponseWrapper out =
                onlooker.readsAnswers() ? new ContentCachingResponseWrapper(response) : null;
        chain.doFilter(in, out == null ? response : out);
        if (onlooker == Onlooker.BUFFER) {
            onlooker.see(
                    "server request",
                    headers,
                    Onlooker.text(((ContentCachingRequestWrapper) in).getContentAsByteArray()));
        }
        if (onlooker == Onlooker.RELABEL) {
            response.setContentType(Onlooker.RELABELLED);
        }
        if (out != null) {
            HttpHeaders label = new HttpHeaders();
            label.set("Content-Type", out.getContentType());
            String body = onlooker.see("server answer", label, Onlooker.text(out.getContentAsByteArray()));
            if (onlooker == Onlooker.SIGN) {
                response.setHeader("Signature", Onlooker.signatureOf(body));
            }
            response.getOutputStream().write(Onlooker.bytes(body));
        }
    }

    private static HttpServletRequest replaying(HttpServletRequest request, String body) {
        ServletInputStream in = new DelegatingServletInputStream(new ByteArrayInputStream(Onlooker.bytes(body)));
        return new HttpServletRequestWrapper(request) {
            @Override
            public ServletInputStream getInputStream() {
                return in;
            }
        };
    }
}
