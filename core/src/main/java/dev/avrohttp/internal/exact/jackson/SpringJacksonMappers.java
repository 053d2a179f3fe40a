package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.FieldReader;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.JsonReason;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.ResolvableType;
import org.springframework.http.codec.JacksonCodecSupport;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.util.CollectionUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.TypeUtils;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;

/**
 * Finds out how Spring's own Jackson converter, encoder or decoder would treat a body. A subclass may do anything, so it has no
 * answer for one. Load this only where Jackson 3 is present.
 */
public final class SpringJacksonMappers {

    private final BoundedCache<Object, ExactMapper> mappers = BoundedCache.ofSize(32);
    private final BoundedCache<ReaderKey, Target> targets = BoundedCache.ofSize(2048);
    private final @Nullable Field prefix =
            ReflectionUtils.findField(JacksonJsonHttpMessageConverter.class, "jsonPrefix");

    public SpringJacksonMappers() {
        if (prefix != null) {
            prefix.trySetAccessible();
        }
    }

    /** Returns null unless its one mapper, and nothing else, decides the JSON of this class. */
    public @Nullable ExactMapper mapperOf(@Nullable Object codec, Class<?> type) {
        ObjectMapper mapper;
        if (codec instanceof ObjectMapper own) {
            mapper = own;
        } else if (codec == null || !SpringJsonCodecs.contains(codec.getClass())) {
            mapper = null;
        } else if (codec instanceof JacksonJsonHttpMessageConverter converter) {
            mapper = prefix != null
                            && ReflectionUtils.getField(prefix, converter) == null
                            && converter.getMappersForType(type).isEmpty()
                    ? converter.getMapper()
                    : null;
        } else {
            JacksonCodecSupport<?> reactive = (JacksonCodecSupport<?>) codec;
            mapper = CollectionUtils.isEmpty(reactive.getMappersForType(type)) ? reactive.getMapper() : null;
        }
        ExactMapper exact = mapper == null ? null : mappers.get(mapper);
        if (mapper != null && exact == null) {
            exact = new ExactMapper(mapper);
            mappers.put(mapper, exact);
        }
        return exact;
    }

    /**
     * Returns the writer that writes a value as Spring would have it written, or throws {@link JsonReason.StaysJson}.
     *
     * @param owner what produces the value. An envelope has another schema for each owner, so that none lists another's contents.
     * @param asText whether the reader may take the JSON as text
     */
    public ExactWriter writer(
            @Nullable Object codec, Object value, Type declared, @Nullable Method owner, boolean asText) {
        Class<?> type = value.getClass();
        boolean blocking = codec instanceof HttpMessageConverter<?> || codec instanceof ObjectMapper;
        ExactMapper mapper = mapperOf(
                codec, blocking ? type : ResolvableType.forType(declared).toClass());
        if (mapper == null) {
            throw JsonReason.CONVERTER.exception();
        }
        if (asText && !mapper.hasUsualText()) {
            throw JsonReason.TEXT.exception();
        }
        Object key = new WriterKey(type, declared, type.getTypeParameters().length == 0 ? null : owner, blocking);
        return mapper.writer(key, type, () -> {
            if (!ClassPath.isLasting(type, owner == null ? Object.class : owner.getDeclaringClass())) {
                throw JsonReason.FOREIGN_CLASS.exception();
            }
            JavaType root = blocking && !TypeUtils.isAssignable(declared, type)
                    ? null
                    : mapper.mapper().constructType(GenericTypeResolver.resolveType(declared, (Class<?>) null));
            return root != null && (root.isContainerType() || (blocking && root.isTypeOrSubTypeOf(Optional.class)))
                    ? root
                    : null;
        });
    }

    private record WriterKey(
            Class<?> type, Type declared, @Nullable Method owner, boolean blocking) {}

    /** An {@link ExactMapper.Read}, with the name of its type. */
    public record Read(Object value, boolean gains, int leaves, String name) {}

    public Read read(
            Object codec,
            ExactDatum datum,
            Type declared,
            @Nullable Class<?> context,
            Limits limits,
            MemoryAccount account) {
        Target target = target(codec, declared, context);
        ExactMapper.Read read = target.mapper().read(datum, target.type(), limits, account);
        return new Read(read.value(), read.gains(), read.leaves(), target.name());
    }

    /** See {@link ExactMapper#largestObject}. */
    public int largestObject(Object codec, Type declared, @Nullable Class<?> context) {
        Target target = target(codec, declared, context);
        return target.mapper().largestObject(target.type());
    }

    /** What reads the fields of a body that is read so. */
    public FieldReader fieldsOf(Object codec, Type declared, @Nullable Class<?> context) {
        Target target = target(codec, declared, context);
        return target.mapper().fieldsOf(target.type());
    }

    private Target target(Object codec, Type declared, @Nullable Class<?> context) {
        ReaderKey key = new ReaderKey(codec, declared, context);
        Target target = targets.get(key);
        if (target == null) {
            target = targetOf(key);
            targets.put(key, target);
        }
        return target;
    }

    private record ReaderKey(
            Object codec, Type declared, @Nullable Class<?> context) {}

    private record Target(ExactMapper mapper, JavaType type, String name) {}

    private Target targetOf(ReaderKey key) {
        Type type = GenericTypeResolver.resolveType(key.declared(), key.context());
        ExactMapper mapper = mapperOf(key.codec(), ResolvableType.forType(type).toClass());
        if (mapper == null) {
            throw JsonReason.CONVERTER.exception();
        }
        JavaType target = mapper.mapper().constructType(type);
        return new Target(mapper, target, ExactMapper.nameOf(target));
    }
}
