package dev.avrohttp.internal.web.body;

import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.BodyType.Kind;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.codec.type.MarkedClasses;
import dev.avrohttp.internal.codec.type.RecordType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;

/**
 * Finds what a Java type is as an Avro body: generated records, generic records or a marked class, alone or in a collection, an array or
 * a stream. A null result means JSON. Every converter asks about every body, so each type is looked into once.
 */
public final class BodyTypeResolver {

    private static final boolean REACTOR = ClassPath.has("reactor.core.publisher.Flux");

    private final MarkedClasses classes;
    /** A type goes in the slot of its identity, since comparing generic types allocates. An entry is immutable, so a race costs only a look. */
    private final @Nullable Declared[] slots = new Declared[4096];

    /**
     * What a declaration shows.
     *
     * @param key the declaration itself
     * @param read the records that it is read as, if any
     * @param written the same for writing, which takes records of any class
     * @param marked whether it, or its item, is a marked class
     * @param extendsMarked whether its class, or that of its array's items, is a marked one or a subclass of one
     * @param undeclared whether it leaves the class of its items open
     * @param publisher whether it is a {@code Flux} or its like
     */
    private record Declared(
            Type key,
            ResolvableType type,
            Kind kind,
            @Nullable BodyType read,
            @Nullable BodyType written,
            boolean marked,
            boolean extendsMarked,
            boolean undeclared,
            boolean publisher) {}

    BodyTypeResolver(MarkedClasses classes) {
        this.classes = classes;
    }

    private int slotOf(Type key) {
        return System.identityHashCode(key) & (slots.length - 1);
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Declared known(Type key) {
        Declared known = slots[slotOf(key)];
        return known != null && known.key() == key ? known : null;
    }

    private Declared declared(ResolvableType type) {
        Declared known = known(type.getType());
        if (known == null) {
            known = describe(type);
            if (JavaTypes.isSelfContained(known.key()) && ClassPath.isLasting(type.toClass(), Object.class)) {
                slots[slotOf(known.key())] = known;
            }
        }
        return known;
    }

    private Declared declared(Type type) {
        Declared known = known(type);
        return known != null ? known : declared(ResolvableType.forType(type));
    }

    /** The same as {@link ResolvableType#forType(Type)}, without its cost for a type that has been seen. */
    public ResolvableType resolve(Type type) {
        return declared(type).type();
    }

    private Declared describe(ResolvableType type) {
        Kind kind = JavaTypes.kindOf(type.toClass());
        ResolvableType item = JavaTypes.itemOf(type);
        boolean lossless = Lossless.class.isAssignableFrom(item.toClass());
        Class<?> record = lossless ? item.as(Lossless.class).getGeneric().toClass() : item.toClass();
        BodyType read = null;
        BodyType written = null;
        if (GeneratedClasses.isRecord(record)) {
            read = new BodyType.Generated(kind, record, lossless);
            written = read;
        } else if (IndexedRecord.class.isAssignableFrom(record) || lossless) {
            written = new BodyType.Generic(kind);
            read = IndexedRecord.class.isAssignableFrom(record) && record.isAssignableFrom(GenericData.Record.class)
                    ? written
                    : null;
        }
        ReactiveAdapter adapter = REACTOR && type.hasGenerics()
                ? ReactiveAdapterRegistry.getSharedInstance().getAdapter(type.toClass())
                : null;
        return new Declared(
                type.getType(),
                type,
                kind,
                read,
                written,
                classes.contains(item.toClass()),
                extendsMarked(type.toClass()),
                item.toClass() == Object.class,
                adapter != null && adapter.isMultiValue());
    }

    private boolean extendsMarked(@Nullable Class<?> type) {
        return type != null
                && (classes.contains(type)
                        || extendsMarked(type.isArray() ? type.getComponentType() : type.getSuperclass()));
    }

    /** Returns null for a marked class that has no schema, and so stays JSON. */
    private @Nullable BodyType marked(ResolvableType type, Kind kind) {
        RecordType found = classes.find(JavaTypes.genericClass(JavaTypes.itemOf(type)));
        return found == null ? null : new BodyType.Marked(kind, found);
    }

    /** Returns what a type is read as. */
    public @Nullable BodyType readable(ResolvableType type) {
        Declared declared = declared(type);
        return declared.marked() ? marked(type, declared.kind()) : declared.read();
    }

    /** Returns what a type is written as. It goes by the value's class where the declared type is too wide to tell. */
    public @Nullable BodyType writable(ResolvableType type, Class<?> valueClass) {
        if (valueClass == Optional.class) {
            // Spring MVC has already taken the Optional off the type.
            ResolvableType held = type.toClass() == Optional.class ? type.getGeneric() : type;
            BodyType body = held.toClass() == Optional.class ? null : writable(held);
            return body == null || body.kind() == Kind.STREAM ? null : body;
        }
        Declared value = declared(valueClass);
        if (value.written() != null && value.kind() == Kind.RECORD && !Lossless.class.isAssignableFrom(valueClass)) {
            return value.written();
        }
        Declared declared = declared(type);
        if (declared.written() != null || value.written() != null) {
            return declared.written() != null ? declared.written() : value.written();
        }
        if (declared.marked()) {
            return marked(type, declared.kind());
        }
        return value.marked() && value.extendsMarked()
                ? marked(ResolvableType.forClass(valueClass), value.kind())
                : null;
    }

    /** The same where there is no value to go by. */
    public @Nullable BodyType writable(ResolvableType type) {
        return writable(type, type.toClass());
    }

    /** The same for a value. A marked class has no schema for a subclass with other properties, or for a null item. */
    public @Nullable BodyType ofValue(ResolvableType type, Object value) {
        BodyType body = writable(type, value.getClass());
        if (body == null
                && value instanceof Collection<?> items
                && !items.isEmpty()
                && undeclared(type, value.getClass()) != null) {
            Object first = items.iterator().next();
            body = first != null && classes.contains(first.getClass())
                    ? marked(ResolvableType.forClass(first.getClass()), Kind.LIST)
                    : null;
        }
        return body instanceof BodyType.Marked marked && !fits(marked, value) ? null : body;
    }

    private static boolean fits(BodyType.Marked body, Object value) {
        if (value instanceof Optional<?> optional) {
            return optional.map(held -> fits(body, held)).orElse(true);
        }
        ClassDescription item = Objects.requireNonNull(body.type().description());
        Object items = value instanceof Object[] array ? Arrays.asList(array) : value;
        return switch (body.kind()) {
            case RECORD -> item.takes(value);
            case LIST -> items instanceof Collection<?> all && all.stream().allMatch(item::takes);
            case STREAM -> value instanceof Stream<?>;
        };
    }

    /** Returns the body type of a collection or a stream whose items only the value can show. */
    public @Nullable BodyType undeclared(ResolvableType type, Class<?> valueClass) {
        Kind kind = declared(valueClass).kind();
        Declared declared = declared(type);
        return kind != Kind.RECORD && !valueClass.isArray() && (declared.undeclared() || declared.kind() == Kind.RECORD)
                ? new BodyType.Generic(kind)
                : null;
    }

    /** Whether a type is so wide that only a value can show if it holds records. */
    public boolean mayBeRecords(ResolvableType type) {
        return type.toClass() == Object.class || undeclared(type, type.toClass()) != null;
    }

    /** Whether a type, or its item, is a marked class, with a schema or without. */
    public boolean isMarked(ResolvableType type) {
        return declared(type).marked();
    }

    /** Whether a value of this class may be a marked body. Only its declared type can tell for sure. */
    public boolean extendsMarkedClass(Class<?> valueClass) {
        return declared(valueClass).extendsMarked();
    }

    /** Returns the list that Spring MVC reads a {@code Flux} or a Kotlin {@code Flow} as, or null for any other type. */
    public @Nullable ResolvableType asList(ResolvableType type) {
        return declared(type).publisher() ? ResolvableType.forClassWithGenerics(List.class, type.getGeneric()) : null;
    }

    /** Returns the body of a handler's parameter or result, within wrappers such as {@code Mono} and {@code ResponseEntity}. */
    public @Nullable BodyType ofHandler(MethodParameter part) {
        return writable(JavaTypes.unwrap(ResolvableType.forMethodParameter(part)));
    }

    /** Whether a body is one of generated or generic records. */
    public static boolean isRecords(@Nullable BodyType body) {
        return body != null && !(body instanceof BodyType.Marked);
    }

    /** Whether a value is a record, or holds nothing else. An advice may have replaced what the handler declared. */
    public static boolean holdsRecords(@Nullable Object value) {
        if (value instanceof SpecificRecordBase || value instanceof Stream<?>) {
            return true;
        }
        if (value instanceof Optional<?> optional) {
            return optional.map(BodyTypeResolver::holdsRecords).orElse(true);
        }
        Object items = value instanceof Object[] array ? Arrays.asList(array) : value;
        return items instanceof Collection<?> all
                ? all.stream().allMatch(item -> item == null || isRecord(item))
                : isRecord(value);
    }

    private static boolean isRecord(@Nullable Object value) {
        return value instanceof IndexedRecord || value instanceof Lossless<?>;
    }
}
