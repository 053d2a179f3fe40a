package dev.avrohttp.internal.marked;

import dev.avrohttp.internal.codec.type.GenericClass;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedTypeVariable;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;

/**
 * What a property's declarations say about null, at one place in its type. Annotations count by their simple names.
 * Validation constraints such as {@code @NotNull} do not count: an invalid value has to reach the validator.
 *
 * @param marked whether the declarations are in the scope of {@code @NullMarked}
 */
record Nullness(List<AnnotatedType> types, List<Annotation> declared, boolean marked) {

    static final Nullness UNKNOWN = new Nullness(List.of(), List.of(), false);

    private static final Set<String> NULLABLE = Set.of("Nullable", "CheckForNull");
    private static final Set<String> NON_NULL = Set.of("NonNull", "Nonnull");

    /** {@code accessor} is the one in use, and {@code field} is that which holds the property, if it has one. */
    static Nullness of(AnnotatedMember accessor, @Nullable Field field) {
        List<AnnotatedType> types = new ArrayList<>();
        List<Annotation> declared = new ArrayList<>(MapperView.annotations(accessor));
        Member member = accessor.getMember();
        if (member instanceof Field own) {
            types.add(own.getAnnotatedType());
        } else if (member instanceof Method getter && getter.getParameterCount() == 0) {
            types.add(getter.getAnnotatedReturnType());
        } else if (member instanceof Executable code) {
            int index = accessor instanceof AnnotatedParameter parameter ? parameter.getIndex() : 0;
            types.add(code.getParameters()[index].getAnnotatedType());
            declared.addAll(List.of(code.getParameters()[index].getAnnotations()));
        }
        if (field != null && field.getType() == accessorType(types, field)) {
            types.add(field.getAnnotatedType());
            declared.addAll(List.of(field.getAnnotations()));
        }
        return new Nullness(types, declared, isMarked(member));
    }

    private static Class<?> accessorType(List<AnnotatedType> types, Field field) {
        return types.isEmpty()
                ? field.getType()
                : GenericClass.of(types.get(0).getType()).raw();
    }

    private static boolean isMarked(Member member) {
        List<AnnotatedElement> scopes = new ArrayList<>(List.of((AnnotatedElement) member));
        for (Class<?> type = member.getDeclaringClass(); type != null; type = type.getEnclosingClass()) {
            scopes.add(type);
        }
        scopes.add(member.getDeclaringClass().getPackage());
        scopes.add(member.getDeclaringClass().getModule());
        return scopes.stream()
                .flatMap(scope -> Stream.of(scope.getDeclaredAnnotations()))
                .map(Nullness::name)
                .filter(name -> name.equals("NullMarked") || name.equals("NullUnmarked"))
                .findFirst()
                .filter("NullMarked"::equals)
                .isPresent();
    }

    private static String name(Annotation annotation) {
        return annotation.annotationType().getSimpleName();
    }

    /** A type variable or a wildcard may stand for a nullable type, whatever its scope. */
    boolean isNonNull() {
        List<String> names = Stream.concat(
                        declared.stream(), types.stream().flatMap(type -> Stream.of(type.getAnnotations())))
                .map(Nullness::name)
                .toList();
        if (names.stream().anyMatch(NULLABLE::contains)) {
            return false;
        }
        return names.stream().anyMatch(NON_NULL::contains)
                || (marked
                        && !types.isEmpty()
                        && types.stream()
                                .noneMatch(type -> type instanceof AnnotatedTypeVariable
                                        || type instanceof AnnotatedWildcardType));
    }

    /** The same for the items of an array or a collection, or the values of a map. */
    Nullness content() {
        List<AnnotatedType> inner = new ArrayList<>();
        for (AnnotatedType type : types) {
            if (type instanceof AnnotatedArrayType array) {
                inner.add(array.getAnnotatedGenericComponentType());
            } else if (type instanceof AnnotatedParameterizedType generic
                    && GenericClass.of(type.getType()).raw().getName().startsWith("java.")) {
                AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
                inner.add(arguments[arguments.length - 1]);
            }
        }
        return new Nullness(inner, List.of(), marked);
    }
}
