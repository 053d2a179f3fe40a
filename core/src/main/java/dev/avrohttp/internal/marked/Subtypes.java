package dev.avrohttp.internal.marked;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.NamedType;

/** Finds the classes that a declared type stands for: those that Jackson has type ids for, or else those that it permits. */
final class Subtypes {

    private Subtypes() {}

    /** Returns them in the order of their names. For a plain class, that is the class alone. */
    static List<JavaType> of(MapperView view, JavaType type, PropertyContext context) {
        Class<?> base = type.getRawClass();
        List<Class<?>> listed = typeInfo(view, type, context) == null ? List.of() : listed(view, type, context);
        Stream<Class<?>> all =
                listed.stream().anyMatch(subtype -> subtype != base) ? listed.stream() : permitted(base, context);
        return all.filter(subtype -> subtype.isEnum() || !Modifier.isAbstract(subtype.getModifiers()))
                .distinct()
                .sorted(Comparator.comparing(Class::getName))
                .map(subtype -> view.mapper().getTypeFactory().constructSpecializedType(type, subtype))
                .toList();
    }

    /** The settings of the type id that a value has in this place, if it has one. */
    static JsonTypeInfo.@Nullable Value typeInfo(MapperView view, JavaType type, PropertyContext context) {
        SerializationConfig config = view.mapper().serializationConfig();
        JsonTypeInfo.Value info = context.property() == null
                ? null
                : config.getAnnotationIntrospector()
                        .findPolymorphicTypeInfo(config, context.property().getMember());
        info = info != null
                ? info
                : config.getAnnotationIntrospector()
                        .findPolymorphicTypeInfo(config, view.writing().introspectClassAnnotations(type));
        return info == null || info.getIdType() == JsonTypeInfo.Id.NONE ? null : info;
    }

    private static List<Class<?>> listed(MapperView view, JavaType type, PropertyContext context) {
        SerializationConfig config = view.mapper().serializationConfig();
        AnnotatedMember member =
                context.property() == null ? null : context.property().getMember();
        return config.getSubtypeResolver().collectAndResolveSubtypesByClass(config, member, type).stream()
                .<Class<?>>map(NamedType::getType)
                .filter(type::isTypeOrSuperTypeOf)
                .toList();
    }

    private static Stream<Class<?>> permitted(Class<?> type, PropertyContext context) {
        if (type.isEnum() || (!type.isSealed() && !Modifier.isAbstract(type.getModifiers()))) {
            return Stream.of(type);
        }
        if (!type.isSealed()) {
            throw context.unsupported(
                    "is a " + type.getName() + ", whose subtypes are not known",
                    "Seal that type, or list its subtypes with @JsonTypeInfo and @JsonSubTypes");
        }
        return Stream.concat(
                Stream.of(type),
                Stream.of(type.getPermittedSubclasses()).flatMap(subtype -> permitted(subtype, context)));
    }
}
