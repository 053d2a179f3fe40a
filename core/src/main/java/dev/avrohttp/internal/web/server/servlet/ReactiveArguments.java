package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.support.ClassPath;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import reactor.core.publisher.Flux;

/** A {@code Flux} or a Kotlin {@code Flow} as a request body in Spring MVC. It is read whole, since MVC has no way to wait for demand. */
public final class ReactiveArguments {
    private static final boolean REACTOR = ClassPath.has("reactor.core.publisher.Flux");

    private ReactiveArguments() {}

    /** Returns the list type that such an argument is read as, or null for any other type. */
    public static @Nullable ResolvableType asList(ResolvableType type) {
        ReactiveAdapter adapter = REACTOR && type.toClass() != List.class && type.hasGenerics()
                ? ReactiveAdapterRegistry.getSharedInstance().getAdapter(type.toClass())
                : null;
        return adapter != null && adapter.isMultiValue()
                ? ResolvableType.forClassWithGenerics(List.class, type.getGeneric())
                : null;
    }

    public static Object adapt(List<?> records, ResolvableType type) {
        return Publishers.adapt(records, type);
    }

    private static final class Publishers {
        static Object adapt(List<?> records, ResolvableType type) {
            return Objects.requireNonNull(
                            ReactiveAdapterRegistry.getSharedInstance().getAdapter(type.toClass()))
                    .fromPublisher(Flux.fromIterable(records));
        }
    }
}
