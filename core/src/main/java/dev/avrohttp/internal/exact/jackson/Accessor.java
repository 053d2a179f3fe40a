package dev.avrohttp.internal.exact.jackson;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.util.ClassUtil;

/** A getter that Jackson calls by reflection, as for {@code @JsonValue}. It fails as it does there. */
record Accessor(AnnotatedMember member, MethodHandle getter) {
    static Accessor of(AnnotatedMember member) {
        return new Accessor(member, JacksonInternals.handle(member, false));
    }

    @Nullable
    Object get(Object bean) {
        try {
            return (Object) getter.invokeExact(bean);
        } catch (Throwable thrown) {
            InvocationTargetException cause = new InvocationTargetException(thrown);
            throw new IllegalArgumentException(
                    "Failed to getValue() with method " + member.getFullName() + ": "
                            + ClassUtil.exceptionMessage(cause),
                    cause);
        }
    }
}
