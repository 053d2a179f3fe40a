package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.web.server.ServerExchange;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.web.method.HandlerMethod;

/** What a converter needs of the request in hand, which Spring MVC does not pass to it. Outside a request there is none. */
interface CurrentExchange extends ServerExchange {
    boolean SERVLET = ClassPath.has("jakarta.servlet.ServletRequest");

    static @Nullable CurrentExchange get() {
        return SERVLET ? ServletExchange.current() : null;
    }

    static boolean isAnsweringError() {
        CurrentExchange exchange = get();
        return exchange != null && exchange.isError();
    }

    /** The handler's parameters and its result; none for a functional endpoint. */
    default List<MethodParameter> handlerParts() {
        return handler() instanceof HandlerMethod method
                ? Stream.concat(Stream.of(method.getMethodParameters()), Stream.of(method.getReturnType()))
                        .toList()
                : List.of();
    }

    void setAttribute(String name, Object value);

    /** Runs when the exchange has ended, in whatever way. */
    void onEnd(Runnable action);
}
