package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.GenericClass;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.web.bind.annotation.RequestBody;

/** Takes apart the Java types of handlers and callers. */
public final class JavaTypes {
    /** A bound such as {@code T extends Comparable<T>} never ends. */
    private static final int MAX_NESTING = 8;

    private JavaTypes() {}

    static BodyType.Kind kindOf(Class<?> type) {
        if (Stream.class.isAssignableFrom(type)) {
            return BodyType.Kind.STREAM;
        }
        return type.isArray() || Collection.class.isAssignableFrom(type) ? BodyType.Kind.LIST : BodyType.Kind.RECORD;
    }

    /** Returns the type of a collection's, an array's or a stream's items, and any other type itself. */
    public static ResolvableType itemOf(ResolvableType type) {
        if (type.isArray()) {
            return type.getComponentType();
        }
        return switch (kindOf(type.toClass())) {
            case RECORD -> type;
            case LIST -> type.as(Collection.class).getGeneric();
            case STREAM -> type.as(Stream.class).getGeneric();
        };
    }

    /** Returns the type within wrappers such as {@code Mono} and {@code ResponseEntity}. */
    public static ResolvableType unwrap(ResolvableType declared) {
        ResolvableType type = declared;
        for (int depth = 0; depth < 3 && type.getGenerics().length == 1 && isWrapper(type.toClass()); depth++) {
            type = type.getGeneric();
        }
        return type;
    }

    private static boolean isWrapper(Class<?> type) {
        return ReactiveAdapterRegistry.getSharedInstance().getAdapter(type) != null
                || type.getSimpleName().equals("DeferredResult")
                || Stream.of(HttpEntity.class, Optional.class, Callable.class, CompletionStage.class)
                        .anyMatch(wrapper -> wrapper.isAssignableFrom(type));
    }

    /** Whether a type means the same wherever it is declared. One with a variable does not. */
    public static boolean isSelfContained(Type type) {
        if (type instanceof ParameterizedType generic) {
            return Stream.of(generic.getActualTypeArguments()).allMatch(JavaTypes::isSelfContained);
        }
        if (type instanceof WildcardType wildcard) {
            return wildcard.getLowerBounds().length == 0 && isSelfContained(wildcard.getUpperBounds()[0]);
        }
        return type instanceof Class<?>;
    }

    public static GenericClass genericClass(ResolvableType type) {
        return genericClass(type, 0);
    }

    private static GenericClass genericClass(ResolvableType type, int depth) {
        if (depth > MAX_NESTING) {
            return GenericClass.of(Object.class);
        }
        ResolvableType[] arguments =
                type.isArray() ? new ResolvableType[] {type.getComponentType()} : type.getGenerics();
        return new GenericClass(
                type.toClass(),
                arguments.length == 0
                        ? List.of()
                        : Arrays.stream(arguments)
                                .map(argument -> genericClass(argument, depth + 1))
                                .toList());
    }

    /** Puts a list that was read into the array or collection that was asked for. */
    public static Object adapt(Object value, ResolvableType type) {
        Class<?> wanted = type.toClass();
        if (wanted.isInstance(value) || !(value instanceof List<?> list)) {
            return value;
        }
        if (wanted.isArray()) {
            return list.toArray((Object[]) java.lang.reflect.Array.newInstance(wanted.getComponentType(), 0));
        }
        if (wanted == Stream.class) {
            return list.stream();
        }
        Collection<Object> collection = CollectionFactory.createCollection(wanted, list.size());
        collection.addAll(list);
        return collection;
    }

    /** Whether a handler's parameter takes the request's body. */
    public static boolean isBody(MethodParameter parameter) {
        return parameter.hasParameterAnnotation(RequestBody.class)
                || HttpEntity.class.isAssignableFrom(parameter.getParameterType());
    }

    /** Whether a handler's parameter insists on a body. */
    public static boolean isRequired(@Nullable Object source) {
        if (!(source instanceof MethodParameter parameter)) {
            return false;
        }
        RequestBody body = parameter.getParameterAnnotation(RequestBody.class);
        return body != null && body.required() && !parameter.isOptional();
    }
}
