package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.web.server.ExactExchange;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;

/** Stands before Spring's resolver of a body argument, and tells the exchange when that one is at work. */
record ExactArgumentResolver(HandlerMethodArgumentResolver resolver) implements HandlerMethodArgumentResolver {
    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return resolver.supportsParameter(parameter);
    }

    @Override
    public @Nullable Object resolveArgument(
            MethodParameter parameter,
            @Nullable ModelAndViewContainer model,
            NativeWebRequest request,
            @Nullable WebDataBinderFactory binders)
            throws Exception {
        if (request.getAttribute(ExactExchange.ATTRIBUTE, RequestAttributes.SCOPE_REQUEST)
                instanceof ServletExactExchange exchange) {
            exchange.beginResolving();
        }
        return resolver.resolveArgument(parameter, model, request, binders);
    }
}
