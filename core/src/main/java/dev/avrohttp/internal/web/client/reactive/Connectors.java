package dev.avrohttp.internal.web.client.reactive;

import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.Onlookers;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.ExchangeFunctions;

/** Finds what lies below a {@code WebClient}'s filters. Spring keeps the connector in a private field of its exchange function. */
final class Connectors {
    private static final @Nullable Field CONNECTOR = Stream.of(ExchangeFunctions.class.getDeclaredClasses())
            .map(nested -> ReflectionUtils.findField(nested, null, ClientHttpConnector.class))
            .filter(field -> field != null && field.trySetAccessible())
            .findFirst()
            .orElse(null);

    private Connectors() {}

    /** Returns null if a function and its connector may be shown Avro. Where Spring does not show the connector, they may not. */
    static @Nullable Obstacle check(ExchangeFunction function, Onlookers onlookers) {
        if (CONNECTOR == null) {
            return Onlookers.unknown(function.getClass());
        }
        Object below = CONNECTOR.getDeclaringClass().isInstance(function)
                ? Objects.requireNonNull(ReflectionUtils.getField(CONNECTOR, function))
                : function;
        return onlookers.check(below.getClass());
    }
}
