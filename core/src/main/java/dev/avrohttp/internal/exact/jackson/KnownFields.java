package dev.avrohttp.internal.exact.jackson;

import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Says whether all of one of Jackson's objects is known. A later Jackson keeps a new setting in a new field, so an object with a field that
 * is set and is not listed may do what compiled code does not.
 */
final class KnownFields {
    static final KnownFields JACKSON = new KnownFields(KnownClasses.LIST + KnownClasses.MODULES);

    private static final String PREFIX = "tools.jackson.";
    private static final String MUST_BE_UNSET = "!";

    private final Map<String, List<String>> byClass = new HashMap<>();

    KnownFields(String list) {
        for (String entry : list.strip().split("\\n(?! )", -1)) {
            List<String> words = List.of(entry.split("\\s+"));
            String name = words.get(0);
            byClass.put(name.startsWith("org.") ? name : PREFIX + name, words.subList(1, words.size()));
        }
    }

    Set<String> classNames() {
        return byClass.keySet();
    }

    /** Whether the object's own class is listed, and nothing is set in it that compiled code does not know. */
    boolean cover(Object candidate) {
        return byClass.containsKey(candidate.getClass().getName())
                && JacksonInternals.fieldsOf(candidate.getClass()).stream()
                        .allMatch(field -> isListed(field, "")
                                || JacksonInternals.isUnset(JacksonInternals.valueOf(field, candidate)));
    }

    /** The fields of a class and its superclasses that nobody has looked at yet. */
    List<Field> unlisted(Class<?> type) {
        return JacksonInternals.fieldsOf(type).stream()
                .filter(field -> !isListed(field, "") && !isListed(field, MUST_BE_UNSET))
                .toList();
    }

    private boolean isListed(Field field, String mark) {
        return byClass.getOrDefault(field.getDeclaringClass().getName(), List.of())
                .contains(mark + field.getName());
    }
}
