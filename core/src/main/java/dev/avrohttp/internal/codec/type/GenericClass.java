package dev.avrohttp.internal.codec.type;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** A class with its type arguments, as {@code Slice<Order>} has. The one argument of an array class is its component. */
public record GenericClass(Class<?> raw, List<GenericClass> arguments) {

    /** An argument that is not known is {@code Object}. */
    public static GenericClass of(Type type) {
        if (type instanceof ParameterizedType generic) {
            return new GenericClass(
                    (Class<?>) generic.getRawType(),
                    Arrays.stream(generic.getActualTypeArguments())
                            .map(GenericClass::of)
                            .toList());
        }
        if (type instanceof GenericArrayType array) {
            GenericClass component = of(array.getGenericComponentType());
            return new GenericClass(component.raw.arrayType(), List.of(component));
        }
        if (type instanceof WildcardType wildcard) {
            return of(wildcard.getUpperBounds()[0]);
        }
        Class<?> raw = type instanceof Class<?> plain ? plain : Object.class;
        return new GenericClass(
                raw,
                raw.isArray()
                        ? List.of(of(raw.getComponentType()))
                        : Collections.nCopies(
                                raw.getTypeParameters().length, new GenericClass(Object.class, List.of())));
    }

    @Override
    public String toString() {
        if (raw.isArray()) {
            return arguments.get(0) + "[]";
        }
        return arguments.isEmpty()
                ? raw.getName()
                : arguments.stream()
                        .map(GenericClass::toString)
                        .collect(Collectors.joining(", ", raw.getName() + "<", ">"));
    }
}
