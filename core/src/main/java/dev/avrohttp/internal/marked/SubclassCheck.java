package dev.avrohttp.internal.marked;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;

/** Tells whether a subclass has the same JSON as the class that was declared, as a proxy or an anonymous class has. */
final class SubclassCheck {

    private final MapperView view;
    private final Map<List<Object>, Boolean> answers = new ConcurrentHashMap<>();

    SubclassCheck(MapperView view) {
        this.view = view;
    }

    boolean isWrittenAlike(JavaType type, Class<?> subclass) {
        List<Object> key = List.of(type, subclass);
        Boolean alike = answers.get(key);
        if (alike == null) {
            alike = compare(type, subclass);
            answers.put(key, alike);
        }
        return alike;
    }

    private boolean compare(JavaType type, Class<?> subclass) {
        try {
            JavaType subtype = view.mapper().getTypeFactory().constructSpecializedType(type, subclass);
            return Subtypes.typeInfo(view, subtype, PropertyContext.ROOT) == null
                    && outline(type).equals(outline(subtype));
        } catch (Unsupported | JacksonException | IllegalArgumentException differs) {
            return false;
        }
    }

    /** An override can change a property's annotations, and with them what JSON shows of it. */
    private List<?> outline(JavaType type) {
        return WrittenProperty.of(view, type, PropertyContext.ROOT).values().stream()
                .map(property -> List.of(
                        property.getName(),
                        property.getMember().getName(),
                        property.valueType(),
                        property.willSuppressNulls(),
                        Set.copyOf(MapperView.annotations(property.getMember()))))
                .toList();
    }
}
