package dev.avrohttp.internal.web.server.servlet;

import java.util.List;
import java.util.Objects;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import reactor.core.publisher.Flux;

/** A {@code Flux} or a Kotlin {@code Flow} as a request body in Spring MVC. It is read whole, since MVC has no way to wait for demand. */
public final class ReactiveArguments {

    private ReactiveArguments() {}

    public static Object adapt(List<?> records, ResolvableType type) {

        return Objects.requireNonNull(
                        ReactiveAdapterRegistry.getSharedInstance().getAdapter(type.toClass()))
                .fromPublisher(Flux.fromIterable(records));
    }
}
