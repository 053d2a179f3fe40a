package dev.avrohttp.internal.web.body;

import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.BodyType.Kind;
import dev.avrohttp.internal.web.http.Format;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.RequestBody;

/** Recognises the Java types that are bodies of generated or generic records. See also {@link MarkedBodyResolver}. */
public final class BodyTypeResolver {
    private BodyTypeResolver() {}

    /** Returns null for a type that is not a record, or a collection, array or stream of one that can be created. */
    public static @Nullable BodyType readable(ResolvableType type) {
        return of(type, false);
    }

    /** Whether a converter reads this type. No media type stands for any. */
    public static boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        if (mediaType != null && Format.of(mediaType) == null && !Format.isLines(mediaType)) {
            return false;
        }
        BodyType body = readable(type);
        return body != null && (body.kind() == Kind.STREAM || !Format.isLines(mediaType));
    }

    /** Like {@link #readable}, and goes by the value's class where the declared type is too wide to tell. */
    public static @Nullable BodyType writable(ResolvableType type, Class<?> valueClass) {
        if (isGenerated(valueClass)) {
            return BodyType.of(valueClass);
        }
        if (IndexedRecord.class.isAssignableFrom(valueClass) && !Collection.class.isAssignableFrom(valueClass)) {
            return BodyType.of(GeneratedClasses.isRecord(valueClass) ? valueClass : null);
        }
        if (valueClass == Optional.class) {
            // Spring MVC has already taken the Optional off the type.
            BodyType held = of(type.toClass() == Optional.class ? type.getGeneric() : type, true);
            return held == null || held.kind() == Kind.STREAM ? null : held;
        }
        BodyType declared = of(type, true);
        // A class of the JDK, such as ArrayList, names no record.
        return declared != null || type.toClass() == valueClass || valueClass.getClassLoader() == null
                ? declared
                : of(ResolvableType.forClass(valueClass), true);
    }

    /** Returns the body type of a collection or a stream whose items only the value can show. */
    public static @Nullable BodyType undeclared(ResolvableType type, Class<?> valueClass) {
        Kind kind = kindOf(valueClass);
        return kind == Kind.RECORD || valueClass.isArray() || itemOf(type).toClass() != Object.class
                ? null
                : new BodyType.Generic(kind);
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

    /** A short cut for the usual body. On Java 17 a test for a superclass is free, and each one for an interface is a search. */
    public static boolean isGenerated(Class<?> type) {
        return SpecificRecordBase.class.isAssignableFrom(type) && !Modifier.isAbstract(type.getModifiers());
    }

    private static @Nullable BodyType of(ResolvableType type, boolean writing) {
        if (isGenerated(type.toClass())) {
            return BodyType.of(type.toClass());
        }
        Kind kind = kindOf(type.toClass());
        ResolvableType item = kind == Kind.RECORD ? type : itemOf(type);
        boolean lossless = Lossless.class.isAssignableFrom(item.toClass());
        Class<?> record = lossless ? item.as(Lossless.class).getGeneric().toClass() : item.toClass();
        if (GeneratedClasses.isRecord(record)) {
            return new BodyType.Generated(kind, record, lossless);
        }
        boolean isRecord = IndexedRecord.class.isAssignableFrom(record);
        boolean fits = writing ? isRecord || lossless : isRecord && record.isAssignableFrom(GenericData.Record.class);
        return fits ? new BodyType.Generic(kind) : null;
    }

    static Kind kindOf(Class<?> type) {
        if (Stream.class.isAssignableFrom(type)) {
            return Kind.STREAM;
        }
        return type.isArray() || Collection.class.isAssignableFrom(type) ? Kind.LIST : Kind.RECORD;
    }

    static ResolvableType itemOf(ResolvableType type) {
        // Every converter asks about every list. Spring's general way took a twentieth of a small call.
        if (type.getType() instanceof ParameterizedType list
                && list.getRawType() == List.class
                && list.getActualTypeArguments()[0] instanceof Class<?> item) {
            return ResolvableType.forClass(item);
        }
        if (type.isArray()) {
            return type.getComponentType();
        }
        return type.as(Stream.class.isAssignableFrom(type.toClass()) ? Stream.class : Collection.class)
                .getGeneric();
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

    /** Whether a handler's parameter insists on a body. */
    public static boolean isRequired(@Nullable Object source) {
        if (!(source instanceof MethodParameter parameter)) {
            return false;
        }
        RequestBody body = parameter.getParameterAnnotation(RequestBody.class);
        return body != null && body.required() && !parameter.isOptional();
    }

    /** Whether a type is a body of records, perhaps within wrappers such as {@code Mono} and {@code ResponseEntity}. */
    public static boolean wrapsRecords(ResolvableType declared) {
        ResolvableType type = unwrap(declared);
        return writable(type, type.toClass()) != null;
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
}
