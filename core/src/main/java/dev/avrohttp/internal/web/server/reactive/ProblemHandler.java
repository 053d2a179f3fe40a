package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.web.server.Problem;
import org.springframework.core.Ordered;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import reactor.core.publisher.Mono;

/** Answers a fault that the application's own exception handlers have left with a problem. */
public final class ProblemHandler implements WebExceptionHandler, Ordered {
    /** Ahead of Boot's error handler. */
    @Override
    public int getOrder() {
        return -2;
    }

    @Override
    public Mono<Void> handle(ServerWebExchange exchange, Throwable ex) {
        Problem problem = Problem.in(ex);
        ServerHttpResponse response = exchange.getResponse();
        if (problem == null || response.isCommitted()) {
            return Mono.error(ex);
        }
        return render(problem, response);
    }

    static Mono<Void> render(Problem problem, ServerHttpResponse response) {
        response.setStatusCode(problem.status());
        byte[] body = problem.render(response.getHeaders());
        return response.writeWith(
                Mono.fromSupplier(() -> response.bufferFactory().wrap(body)));
    }
}
