package dev.avrohttp.internal.marked;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns a property's Java value into the value that its binding writes, or the value that its binding read into Java's. */
interface Translation {

    @Nullable
    Object apply(@Nullable Object value);

    /** A translation that leaves null as it is. */
    static <T> Translation of(Class<T> type, Function<T, @Nullable Object> function) {
        return value -> value == null ? null : function.apply(type.cast(value));
    }

    /** Null stands for the translation that changes nothing. */
    static @Nullable Translation chain(@Nullable Translation first, @Nullable Translation second) {
        return first == null ? second : second == null ? first : value -> second.apply(first.apply(value));
    }

    static @Nullable Object applyIfAny(@Nullable Translation translation, @Nullable Object value) {
        return translation == null ? value : translation.apply(value);
    }

    /** From {@code Object} to {@code Object}. */
    default MethodHandle handle() {
        try {
            return MethodHandles.lookup()
                    .findVirtual(Translation.class, "apply", MethodType.genericMethodType(1))
                    .bindTo(this);
        } catch (ReflectiveOperationException ex) {
            throw new IllegalStateException(ex);
        }
    }
}
