package dev.avrohttp.internal.web.server;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.http.Format;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.service.annotation.HttpExchange;

/** Without automatic mode, a client first sends a marked class by Avro's own rules. A current server asks it for the exact form. */
public final class MarkedRequests {
    private MarkedRequests() {}

    /** Whether a request is to be refused for that. A handler that takes no JSON keeps Avro, and a functional endpoint does not say. */
    public static boolean asksForExactForm(ServerExchange exchange, BodyType target) {
        return target instanceof BodyType.Marked
                && Format.of(Format.contentType(exchange.requestHeaders())) == Format.AVRO
                && exchange.offer().request()
                && exchange.handler() instanceof HandlerMethod method
                && takesJson(method);
    }

    private static boolean takesJson(HandlerMethod method) {
        List<String> consumes = Stream.of(
                        method.getMethodAnnotation(RequestMapping.class),
                        AnnotatedElementUtils.findMergedAnnotation(method.getBeanType(), RequestMapping.class))
                .filter(mapping -> mapping != null && mapping.consumes().length > 0)
                .findFirst()
                .map(mapping -> List.of(mapping.consumes()))
                .orElse(List.of());
        HttpExchange declared = method.getMethodAnnotation(HttpExchange.class);
        return (consumes.isEmpty() || consumes.stream().anyMatch(type -> !type.contains("avro")))
                && (declared == null || !declared.contentType().contains("avro"));
    }
}
