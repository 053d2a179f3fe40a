package dev.avrohttp.internal.exact.jackson;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.util.ClassUtil;

/**
 * A getter that Jackson calls by reflection, as for {@code @JsonValue}. It fails as it does there.
 *
 * @param step its name in the path of a failure
 */
record Accessor(AnnotatedMember member, MethodHandle getter, String step) {
    static Accessor of(AnnotatedMember member, String step) {
        return new Accessor(member, JacksonInternals.handle(member, false), step);
    }

    @Nullable
    Object get(ExactOutput out, Object bean) {
        try {
            return (Object) getter.invokeExact(bean);
        } catch (Throwable thrown) {
            InvocationTargetException cause = new InvocationTargetException(thrown);
            String message = "Failed to getValue() with method " + member.getFullName() + ": "
                    + ClassUtil.exceptionMessage(cause);
            throw WalkFailures.inProperty(new IllegalArgumentException(message, cause), bean, step, out);
        }
    }
}
