package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.web.server.Problem;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;

/** Answers a fault with a problem, after the application's own exception handlers have had their turn. */
public final class ProblemResolver implements HandlerExceptionResolver {
    private final List<HandlerExceptionResolver> handlers;

    /** {@code resolvers} are those that will come after this one. */
    public ProblemResolver(List<HandlerExceptionResolver> resolvers) {
        this.handlers = resolvers.stream()
                .filter(ExceptionHandlerExceptionResolver.class::isInstance)
                .toList();
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception ex) {
        if (ex instanceof BrokenOffException brokenOff) {
            // Only an exception that reaches the servlet container makes it drop the connection.
            throw brokenOff;
        }
        Problem problem = Problem.in(ex);
        if (problem == null || response.isCommitted()) {
            return null;
        }
        response.resetBuffer();
        for (HandlerExceptionResolver resolver :
                problem.isHandshake() ? List.<HandlerExceptionResolver>of() : handlers) {
            ModelAndView handled = resolver.resolveException(request, response, handler, problem.exception());
            if (handled != null) {
                return handled;
            }
        }
        try {
            render(problem, response);
        } catch (IOException gone) {
            ex.addSuppressed(gone);
        }
        return new ModelAndView();
    }

    static void render(Problem problem, HttpServletResponse response) throws IOException {
        try (ServletServerHttpResponse answer = new ServletServerHttpResponse(response)) {
            answer.setStatusCode(problem.status());
            byte[] body = problem.render(answer.getHeaders());
            answer.getBody().write(body);
        }
    }
}
