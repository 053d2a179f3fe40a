package dev.avrohttp.internal.exact.jackson;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeIdResolver;

/**
 * Reads what Jackson's serializers and deserializers keep to themselves. Only that shows what the mapper really does, with every
 * annotation, module and setting in it. A version that lacks a member fails here, and the value is then left to Jackson.
 */
final class JacksonInternals {
    private JacksonInternals() {}

    /** Whether an object is of one of Jackson's own classes with these simple names, and has nothing set that is not known. */
    static boolean is(@Nullable Object candidate, String... names) {
        return candidate != null
                && Arrays.asList(names).contains(candidate.getClass().getSimpleName())
                && isKnown(candidate);
    }

    static boolean isKnown(Object candidate) {
        return KnownFields.JACKSON.cover(candidate);
    }

    static boolean isJacksons(Object candidate) {
        return candidate.getClass().getName().startsWith("tools.jackson.databind.");
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    static <T> @Nullable T find(Object owner, String name) {
        for (Field field : fieldsOf(owner.getClass())) {
            if (field.getName().equals(name)) {
                return (T) valueOf(field, owner);
            }
        }
        throw new IllegalStateException(owner.getClass().getName() + " has no field " + name);
    }

    static boolean has(Object owner, String name) {
        return fieldsOf(owner.getClass()).stream()
                .anyMatch(field -> field.getName().equals(name));
    }

    /** The fields that each object of a class has. */
    static List<Field> fieldsOf(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
                    fields.add(field);
                }
            }
        }
        return fields;
    }

    static @Nullable Object valueOf(Field field, Object owner) {
        try {
            field.setAccessible(true);
            return field.get(owner);
        } catch (IllegalAccessException ex) {
            throw new IllegalStateException(ex);
        }
    }

    @SuppressWarnings("TypeParameterUnusedInFormals")
    static <T> T get(Object owner, String name) {
        return Objects.requireNonNull(JacksonInternals.<T>find(owner, name));
    }

    /** Calls a protected method of a class, which the owner is an instance of. */
    static Object call(Object owner, Class<?> declaring, String name, List<Class<?>> parameters, Object... arguments) {
        try {
            Method method = declaring.getDeclaredMethod(name, parameters.toArray(Class<?>[]::new));
            method.setAccessible(true);
            return method.invoke(owner, arguments);
        } catch (ReflectiveOperationException ex) {
            throw ex.getCause() instanceof JacksonException refusal ? refusal : new IllegalStateException(ex);
        }
    }

    /** A method that the owner's own class declares, bound to the owner. */
    static MethodHandle method(Object owner, String name) {
        Method method = Stream.of(owner.getClass().getDeclaredMethods())
                .filter(candidate -> candidate.getName().equals(name) && !candidate.isBridge())
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(owner.getClass().getName() + " has no method " + name));
        method.trySetAccessible();
        try {
            return MethodHandles.lookup().unreflect(method).bindTo(owner);
        } catch (IllegalAccessException ex) {
            throw new IllegalStateException(ex);
        }
    }

    /** Whether an object has no field of any of these types, and no array of one. */
    static boolean holdsNo(Object owner, Class<?>... types) {
        return fieldsOf(owner.getClass()).stream()
                .<Class<?>>map(
                        field -> field.getType().isArray() ? field.getType().getComponentType() : field.getType())
                .noneMatch(held -> Stream.of(types).anyMatch(type -> type.isAssignableFrom(held)));
    }

    /** Whether none of these fields is set. */
    static boolean lacks(Object owner, String... names) {
        return Stream.of(names).allMatch(name -> isUnset(find(owner, name)));
    }

    static boolean isUnset(@Nullable Object value) {
        return value == null
                || Boolean.FALSE.equals(value)
                || (value instanceof Number number && number.doubleValue() == 0)
                || (value instanceof Collection<?> all && all.isEmpty());
    }

    /** Whether type ids depend on nothing but classes. */
    static boolean isPlain(@Nullable TypeIdResolver ids) {
        return is(
                ids, "TypeNameIdResolver", "SimpleNameIdResolver", "ClassNameIdResolver", "MinimalClassNameIdResolver");
    }

    /** A getter, or else a setter, a constructor or another method, with all its types erased to {@code Object}. */
    static MethodHandle handle(AnnotatedMember accessor, boolean sets) {
        Member member = accessor.getMember();
        ((AccessibleObject) member).trySetAccessible();
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        try {
            MethodHandle handle;
            if (member instanceof Field field) {
                handle = sets ? lookup.unreflectSetter(field) : lookup.unreflectGetter(field);
            } else {
                handle = member instanceof Method method
                        ? lookup.unreflect(method)
                        : lookup.unreflectConstructor((Constructor<?>) member);
            }
            return handle.asFixedArity().asType(handle.type().generic());
        } catch (IllegalAccessException ex) {
            throw new IllegalStateException(ex);
        }
    }
}
