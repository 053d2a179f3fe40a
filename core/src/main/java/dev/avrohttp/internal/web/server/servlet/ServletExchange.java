package dev.avrohttp.internal.web.server.servlet;

import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.CollectionUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.util.UrlPathHelper;

/** The exchange of a servlet container. */
record ServletExchange(ServletRequestAttributes attributes) implements CurrentExchange {
    private static final String PRODUCES = "org.springframework.web.servlet.HandlerMapping.producibleMediaTypes";

    private static final String HANDLER = "org.springframework.web.servlet.HandlerMapping.bestMatchingHandler";

    static @Nullable ServletExchange current() {
        return RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
                ? new ServletExchange(current)
                : null;
    }

    /** A view for looking headers up by name. A copy would cost as much as the codec does for a small record. */
    static HttpHeaders headersOf(HttpServletRequest request) {
        return new HttpHeaders(CollectionUtils.toMultiValueMap(new AbstractMap<String, List<String>>() {
            @Override
            public @Nullable List<String> get(Object name) {
                Enumeration<String> values = request.getHeaders((String) name);
                return values.hasMoreElements() ? Collections.list(values) : null;
            }

            @Override
            public Set<Entry<String, List<String>>> entrySet() {
                return Collections.list(request.getHeaderNames()).stream()
                        .map(name -> Map.<String, List<String>>entry(name, Collections.list(request.getHeaders(name))))
                        .collect(Collectors.toSet());
            }
        }));
    }

    @Override
    public HttpHeaders requestHeaders() {
        return headersOf(attributes.getRequest());
    }

    @Override
    public String method() {
        return attributes.getRequest().getMethod();
    }

    @Override
    public String path() {
        return UrlPathHelper.defaultInstance.getRequestUri(attributes.getRequest());
    }

    @Override
    public @Nullable Object pattern() {
        return attribute("org.springframework.web.servlet.HandlerMapping.bestMatchingPattern");
    }

    @Override
    public int status() {
        HttpServletResponse response = attributes.getResponse();
        return response == null ? HttpServletResponse.SC_OK : response.getStatus();
    }

    @Override
    public @Nullable Object handler() {
        return attribute(HANDLER);
    }

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable Collection<MediaType> produces() {
        return (Collection<MediaType>) attribute(PRODUCES);
    }

    @Override
    public Collection<String> responseHeader(String name) {
        HttpServletResponse response = attributes.getResponse();
        return response == null || !response.containsHeader(name) ? List.of() : response.getHeaders(name);
    }

    @Override
    public void setResponseHeader(String name, @Nullable String value) {
        HttpServletResponse response = attributes.getResponse();
        if (response != null) {
            response.setHeader(name, value);
        }
    }

    @Override
    public @Nullable Object attribute(String name) {
        return attributes.getRequest().getAttribute(name);
    }

    @Override
    public void setAttribute(String name, Object value) {
        attributes.getRequest().setAttribute(name, value);
    }

    @Override
    public void onEnd(Runnable action) {
        HttpServletRequest request = attributes.getRequest();
        attributes.registerDestructionCallback(
                ObjectUtils.identityToString(action),
                () -> whenComplete(request, action),
                RequestAttributes.SCOPE_REQUEST);
    }

    /** Is called as a dispatch ends. It runs the action at once, unless the request goes on. */
    static void whenComplete(HttpServletRequest request, Runnable action) {
        if (request.isAsyncStarted()) {
            request.getAsyncContext().addListener(new OnComplete(action));
        } else {
            action.run();
        }
    }

    /** A container calls {@code onComplete} after a time-out and after an error too. */
    private record OnComplete(Runnable action) implements AsyncListener {
        @Override
        public void onComplete(AsyncEvent event) {
            action.run();
        }

        @Override
        public void onStartAsync(AsyncEvent event) {
            event.getAsyncContext().addListener(this);
        }

        @Override
        public void onTimeout(AsyncEvent event) {}

        @Override
        public void onError(AsyncEvent event) {}
    }
}
