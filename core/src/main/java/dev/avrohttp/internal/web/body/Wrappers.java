package dev.avrohttp.internal.web.body;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** One kind of wrapper around a request or a response, and the method with which a subclass gets at the body. */
public final class Wrappers<W> {
    private final Class<W> base;
    private final Function<W, Object> delegate;
    private final ClassValue<Class<?>> declaring;

    public Wrappers(Class<W> base, Function<W, Object> delegate, String method, Class<?>... parameters) {
        this.base = base;
        this.delegate = delegate;
        this.declaring = new ClassValue<>() {
            @Override
            protected Class<?> computeValue(Class<?> type) {
                return ClassUtils.getMethod(type, method, parameters).getDeclaringClass();
            }
        };
    }

    /** Returns what a layer wraps, or null if it is no wrapper. */
    @Nullable
    Object inside(Object layer) {
        return base.isInstance(layer) ? delegate.apply(base.cast(layer)) : null;
    }

    /** Returns the class in which a wrapper overrides the method, or null if it does not. */
    @Nullable
    Class<?> overrider(Object layer) {
        Class<?> type = base.isInstance(layer) ? declaring.get(layer.getClass()) : base;
        return type == base ? null : type;
    }

    /** Unwraps a message as far as {@code end}, or else as far as it goes. */
    @SuppressWarnings("ReferenceEquality")
    public Object innermost(Object layer, @Nullable Object end) {
        Object next = layer == end ? null : inside(layer);
        return next == null ? layer : innermost(next, end);
    }
}
