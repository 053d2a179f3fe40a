package dev.avrohttp.internal.exact.jackson;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.jsontype.NamedType;

/** Estimates the heap that the reader's objects take. A peer's schema does not show that: an empty record can stand for any class. */
final class ClassFootprint {
    private static final int HEADER = 16;

    /** A bean often starts such a field with an empty one. */
    private static final int EMPTY_COLLECTION = 48;

    private static final int MAX_TYPES = 1000;

    private ClassFootprint() {}

    /** One object of a class, without the values that are read into it. */
    static int of(Class<?> type) {
        int size = HEADER;
        for (Field field : JacksonInternals.fieldsOf(type)) {
            Class<?> held = field.getType();
            boolean collection = Collection.class.isAssignableFrom(held) || Map.class.isAssignableFrom(held);
            size += held == long.class || held == double.class ? 8 : 4;
            size += collection && !type.isRecord() ? EMPTY_COLLECTION : 0;
        }
        return size;
    }

    /** The largest object that a value of a type may hold. It stands for each object of the JSON that Jackson reads unwatched. */
    static int largestIn(JavaType root, ObjectMapper mapper) {
        Set<JavaType> seen = new HashSet<>();
        Deque<JavaType> left = new ArrayDeque<>(List.of(root));
        int largest = HEADER;
        while (!left.isEmpty() && seen.size() < MAX_TYPES) {
            JavaType type = left.pop();
            if (!seen.add(type)) {
                continue;
            }
            if (type.hasContentType()) {
                left.add(type.getContentType());
            } else if (type.getRawClass().getClassLoader() != null && !type.isEnumType()) {
                largest = Math.max(largest, of(type.getRawClass()));
                try {
                    left.addAll(partsOf(type, mapper));
                } catch (RuntimeException | LinkageError unreadable) {
                    // Jackson cannot make such parts either.
                }
            }
        }
        return largest;
    }

    private static List<JavaType> partsOf(JavaType type, ObjectMapper mapper) {
        List<JavaType> parts = new ArrayList<>();
        for (Field field : JacksonInternals.fieldsOf(type.getRawClass())) {
            JavaType owner = type.findSuperType(field.getDeclaringClass());
            if (!Modifier.isTransient(field.getModifiers())) {
                parts.add(mapper.getTypeFactory().resolveMemberType(field.getGenericType(), owner.getBindings()));
            }
        }
        for (NamedType subtype : mapper.deserializationConfig()
                .getSubtypeResolver()
                .collectAndResolveSubtypesByClass(
                        mapper.deserializationConfig(),
                        mapper._deserializationContext().introspectClassAnnotations(type))) {
            parts.add(mapper.constructType(subtype.getType()));
        }
        return parts;
    }
}
