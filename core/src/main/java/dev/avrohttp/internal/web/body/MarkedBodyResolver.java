package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.BodyType.Kind;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.codec.type.GenericClass;
import dev.avrohttp.internal.codec.type.MarkedClasses;
import dev.avrohttp.internal.codec.type.RecordType;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** Recognises the Java types that are bodies of marked classes: one instance, or a collection, array or stream of them. */
public final class MarkedBodyResolver {
    /** A bound such as {@code T extends Comparable<T>} never ends. */
    private static final int MAX_NESTING = 8;

    private final MarkedClasses classes;

    MarkedBodyResolver(MarkedClasses classes) {
        this.classes = classes;
    }

    /** Returns null for any other type, and for a class that stays JSON. */
    public @Nullable BodyType declared(ResolvableType type) {
        ResolvableType item = itemOf(type);
        RecordType found = classes.contains(item.toClass()) ? classes.find(genericClass(item)) : null;
        return found == null ? null : new BodyType.Marked(BodyTypeResolver.kindOf(type.toClass()), found);
    }

    /** Like {@link #declared}, and goes by the value's class where the declared type is too wide to tell. */
    public @Nullable BodyType writable(ResolvableType type, Class<?> valueClass) {
        if (valueClass == Optional.class) {
            // Spring MVC has already taken the Optional off the type.
            BodyType held = declared(type.toClass() == Optional.class ? type.getGeneric() : type);
            return held == null || held.kind() == Kind.STREAM ? null : held;
        }
        if (classes.contains(itemOf(type).toClass())) {
            return declared(type);
        }
        return classes.contains(valueClass.isArray() ? valueClass.getComponentType() : valueClass)
                ? declared(ResolvableType.forClass(valueClass))
                : null;
    }

    /** Returns the type that a value can be written as. There is none for a subclass with other properties, or a null item. */
    public @Nullable BodyType ofValue(ResolvableType type, Object value) {
        BodyType body = writable(type, value.getClass());
        if (body == null
                && value instanceof Collection<?> items
                && !items.isEmpty()
                && BodyTypeResolver.undeclared(type, value.getClass()) != null) {
            Object first = items.iterator().next();
            BodyType item = first == null || !classes.contains(first.getClass())
                    ? null
                    : declared(ResolvableType.forClass(first.getClass()));
            body = item == null ? null : item.as(Kind.LIST);
        }
        return body != null && holds(body, value) ? body : null;
    }

    private static boolean holds(BodyType body, Object value) {
        if (value instanceof Optional<?> optional) {
            return optional.map(held -> holds(body, held)).orElse(true);
        }
        ClassDescription item =
                Objects.requireNonNull(((BodyType.Marked) body).type().description());
        Object items = value instanceof Object[] array ? Arrays.asList(array) : value;
        return switch (body.kind()) {
            case RECORD -> item.takes(value);
            case LIST -> items instanceof Collection<?> all && all.stream().allMatch(item::takes);
            case STREAM -> value instanceof Stream<?>;
        };
    }

    /** Whether a value of this class may be a body. Only its declared type can tell for sure. */
    public boolean mayBeBody(@Nullable Class<?> type) {
        return type != null
                && (classes.contains(type)
                        || mayBeBody(type.isArray() ? type.getComponentType() : type.getSuperclass()));
    }

    /** The type of a collection's, an array's or a stream's items; any other type itself. */
    public static ResolvableType itemOf(ResolvableType type) {
        return BodyTypeResolver.kindOf(type.toClass()) == Kind.RECORD ? type : BodyTypeResolver.itemOf(type);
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
}
