package dev.avrohttp.internal.web.server;

import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.JavaTypes;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.Resource;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.server.WebHandler;

/** What a handler's declaration says of its answers, for a response that has no body to go by. */
enum HandlerResult {
    RECORDS,
    OTHER,
    UNKNOWN;

    static HandlerResult of(AvroHttpContext context, @Nullable Object handler) {
        if (!(handler instanceof HandlerMethod method)) {
            // These two serve static resources.
            return handler instanceof HttpRequestHandler || handler instanceof WebHandler ? OTHER : UNKNOWN;
        }
        ResolvableType type = JavaTypes.unwrap(ResolvableType.forMethodParameter(method.getReturnType()));
        if (context.resolver().writable(type) != null) {
            return RECORDS;
        }
        Class<?> item = JavaTypes.itemOf(type).toClass();
        boolean anyRecord = item == Object.class
                || (item.isInterface() && !Resource.class.isAssignableFrom(item) && !Map.class.isAssignableFrom(item));
        return anyRecord ? UNKNOWN : OTHER;
    }
}
