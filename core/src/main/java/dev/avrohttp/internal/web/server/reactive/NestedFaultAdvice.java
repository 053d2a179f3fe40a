package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.jackson.NestedFault;
import org.springframework.core.annotation.Order;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Goes just ahead of Boot's problem handler, which would drop the words of a fault in a record inside an ordinary class. */
@ControllerAdvice
@Order(-1)
public final class NestedFaultAdvice {
    @ExceptionHandler(NestedFault.class)
    public Mono<Void> handle(Exception ex, ServerWebExchange exchange) {
        return new ProblemHandler().handle(exchange, ex);
    }
}
