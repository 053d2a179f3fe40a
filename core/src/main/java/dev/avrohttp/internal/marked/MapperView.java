package dev.avrohttp.internal.marked;

import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.DeserializationContextExt;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.ser.std.ToStringSerializer;
import tools.jackson.databind.util.BeanUtil;
import tools.jackson.databind.util.ClassUtil;
import tools.jackson.databind.util.Converter;
import tools.jackson.databind.util.TokenBuffer;

/**
 * Asks a mapper for the serializers and deserializers that it would really use. Those have mix-ins, naming strategies and
 * every module's changes in them, which annotations alone would not show.
 */
record MapperView(ObjectMapper mapper) {

    /** Where Jackson keeps what it does with the JDK's own types. */
    private static final Set<String> STANDARD = Set.of(
            "tools.jackson.databind.ser.jdk",
            "tools.jackson.databind.deser.jdk",
            "tools.jackson.databind.ext.jdk8",
            "tools.jackson.databind.ext.javatime.ser",
            "tools.jackson.databind.ext.javatime.deser");

    /** A context serves one thread, and is cheap to make. */
    SerializationContext writing() {
        return mapper._serializationContext();
    }

    DeserializationContextExt reading() {
        return mapper._deserializationContext();
    }

    ValueSerializer<Object> serializer(JavaType type, @Nullable BeanProperty property) {
        return writing().findContentValueSerializer(type, property);
    }

    ValueDeserializer<Object> deserializer(JavaType type, @Nullable BeanProperty property) {
        return reading().findContextualValueDeserializer(type, property);
    }

    /** Refuses a type of the JDK for which the mapper has code of the application's own. */
    void requireStandard(JavaType type, PropertyContext context, boolean reading) {
        Object handler = reading ? deserializer(type, context.property()) : serializer(type, context.property());
        if (!isStandard(handler)) {
            throw custom(handler, context.path());
        }
    }

    /** Jackson itself writes some types, and numbers with the string shape, through {@code toString}. */
    static boolean isStandard(Object handler) {
        return STANDARD.contains(handler.getClass().getPackageName()) || handler.getClass() == ToStringSerializer.class;
    }

    static Unsupported custom(Object handler, String path) {
        Class<?> type = handler instanceof Class<?> named ? named : handler.getClass();
        String kind = ValueSerializer.class.isAssignableFrom(type)
                ? "serializer"
                : Converter.class.isAssignableFrom(type) ? "converter" : "deserializer";
        return switch (type.getSimpleName()) {
            case "JsonValueSerializer" ->
                new Unsupported(path, "is written through @JsonValue", "Use the type of that value in its place");
            case "BeanAsArraySerializer", "UnrolledBeanAsArraySerializer", "BeanAsArrayDeserializer" ->
                new Unsupported(path, "is an array in JSON", "Remove the shape from its @JsonFormat");
            case "BuilderBasedDeserializer" ->
                new Unsupported(path, "is read through a builder", "Give the class a @JsonCreator in its place");
            default -> new Unsupported(path, "has the custom " + kind + " " + type.getName(), "Remove the " + kind);
        };
    }

    /** Refuses the annotations on one property that put the application's code between it and its JSON. */
    void requirePlain(AnnotatedMember member, String path, boolean reading) {
        SerializationConfig out = mapper.serializationConfig();
        DeserializationConfig in = mapper.deserializationConfig();
        AnnotationIntrospector finder = reading ? in.getAnnotationIntrospector() : out.getAnnotationIntrospector();
        Stream<@Nullable Object> handlers = reading
                ? Stream.of(
                        finder.findDeserializer(in, member),
                        finder.findContentDeserializer(in, member),
                        finder.findKeyDeserializer(in, member),
                        finder.findDeserializationConverter(in, member),
                        finder.findDeserializationContentConverter(in, member))
                : Stream.of(
                        finder.findSerializer(out, member),
                        finder.findContentSerializer(out, member),
                        finder.findKeySerializer(out, member),
                        finder.findNullSerializer(out, member),
                        finder.findSerializationConverter(out, member),
                        finder.findSerializationContentConverter(out, member));
        Object handler = handlers.filter(Objects::nonNull).findFirst().orElse(null);
        if (handler != null) {
            throw custom(handler, path);
        }
        if (finder.findFilterId(out, member) != null) {
            throw new Unsupported(path, "has a @JsonFilter", "Remove the filter");
        }
        if (finder.findUnwrappingNameTransformer(out, member) != null) {
            throw new Unsupported(path, "has @JsonUnwrapped", "Remove the annotation");
        }
    }

    /** The tokens that a serializer writes for a value. */
    TokenBuffer tokens(ValueSerializer<Object> serializer, Object value) {
        TokenBuffer tokens = TokenBuffer.forGeneration();
        serializer.serialize(value, tokens, writing());
        return tokens;
    }

    @Nullable
    Object parse(ValueDeserializer<Object> deserializer, TokenBuffer tokens) {
        DeserializationContextExt context = reading();
        try (JsonParser parser = tokens.asParserOnFirstToken(context)) {
            return deserializer.deserialize(parser, context.assignParser(parser));
        }
    }

    static TokenBuffer text(String text) {
        TokenBuffer tokens = TokenBuffer.forGeneration();
        tokens.writeString(text);
        return tokens;
    }

    /** Jackson 3.0 fails if it is asked for the annotations of a member that has none. */
    static List<Annotation> annotations(AnnotatedMember member) {
        return member._annotationMap() == null
                ? List.of()
                : member.annotations().toList();
    }

    /** Looks a feature of writing up by name, since Jackson 3.0 lacks some that 3.1 has. */
    boolean isEnabled(String feature) {
        return Stream.of(SerializationFeature.values())
                        .anyMatch(one -> one.name().equals(feature) && mapper().isEnabled(one))
                || Stream.of(MapperFeature.values())
                        .anyMatch(one -> one.name().equals(feature) && mapper().isEnabled(one));
    }

    /** The value that {@code NON_DEFAULT} leaves out. The replacement of the deprecated method is not in Jackson 3.0. */
    @SuppressWarnings("deprecation")
    @Nullable
    Object defaultValue(JavaType type) {
        Class<?> primitive = ClassUtil.primitiveType(type.getRawClass());
        return primitive == null || isEnabled("WRAPPERS_DEFAULT_TO_NULL")
                ? BeanUtil.getDefaultValue(type)
                : ClassUtil.defaultValue(primitive);
    }
}
