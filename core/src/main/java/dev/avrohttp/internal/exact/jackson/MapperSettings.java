package dev.avrohttp.internal.exact.jackson;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.exact.form.JsonStream;
import dev.avrohttp.internal.exact.form.JsonStrings;
import java.io.ByteArrayOutputStream;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.DatatypeFeatures;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * Whether the settings of a mapper as a whole allow the exact form. A feature that is not listed here must have its default, so one
 * that a later Jackson adds is never overlooked.
 */
final class MapperSettings {
    /** These act only within leaves, or on failures, or are looked at where they apply. */
    private static final Set<String> KNOWN = Set.of(
            "INDENT_OUTPUT",
            "FAIL_ON_EMPTY_BEANS",
            "FAIL_ON_SELF_REFERENCES",
            "WRAP_EXCEPTIONS",
            "FAIL_ON_UNWRAPPED_TYPE_IDENTIFIERS",
            "WRITE_SELF_REFERENCES_AS_NULL",
            "FLUSH_AFTER_WRITE_VALUE",
            "WRITE_CHAR_ARRAYS_AS_JSON_ARRAYS",
            "WRITE_EMPTY_JSON_ARRAYS",
            "ORDER_MAP_ENTRIES_BY_KEYS",
            "FAIL_ON_ORDER_MAP_BY_INCOMPARABLE_KEY",
            "EAGER_SERIALIZER_FETCH",
            "USE_EQUALITY_FOR_OBJECT_ID",
            "USE_BIG_DECIMAL_FOR_FLOATS",
            "USE_BIG_INTEGER_FOR_INTS",
            "USE_LONG_FOR_INTS",
            "USE_JAVA_ARRAY_FOR_JSON_ARRAY",
            "USE_NULL_FOR_MISSING_REFERENCE_VALUES",
            "USE_NULL_FOR_EMPTY_UNWRAPPED",
            "FAIL_ON_UNKNOWN_PROPERTIES",
            "FAIL_ON_NULL_FOR_PRIMITIVES",
            "FAIL_ON_INVALID_SUBTYPE",
            "FAIL_ON_READING_DUP_TREE_KEY",
            "FAIL_ON_IGNORED_PROPERTIES",
            "FAIL_ON_UNRESOLVED_OBJECT_IDS",
            "FAIL_ON_MISSING_CREATOR_PROPERTIES",
            "FAIL_ON_NULL_CREATOR_PROPERTIES",
            "FAIL_ON_MISSING_EXTERNAL_TYPE_ID_PROPERTY",
            "FAIL_ON_TRAILING_TOKENS",
            "FAIL_ON_UNEXPECTED_VIEW_PROPERTIES",
            "FAIL_ON_UNKNOWN_INJECT_VALUE",
            "ACCEPT_SINGLE_VALUE_AS_ARRAY",
            "UNWRAP_SINGLE_VALUE_ARRAYS",
            "ACCEPT_EMPTY_STRING_AS_NULL_OBJECT",
            "ACCEPT_EMPTY_ARRAY_AS_NULL_OBJECT",
            "ACCEPT_FLOAT_AS_INT",
            "EAGER_DESERIALIZER_FETCH");

    private static final String EMOJI = "\ud83d\ude00";
    private static final String AWKWARD_TEXT = "a/\u001f\n\"<\u007f\u00e9\u2028" + EMOJI;

    private MapperSettings() {}

    static boolean allowWriting(ObjectMapper mapper) {
        SerializationConfig config = mapper.serializationConfig();
        return Stream.of(SerializationFeature.values())
                        .allMatch(feature -> KNOWN.contains(feature.name())
                                || config.isEnabled(feature) == feature.enabledByDefault())
                && config.getActiveView() == null
                && config.getFullRootName() == null
                && isKnown(mapper, config)
                && !mapper.isEnabled(StreamWriteFeature.STRICT_DUPLICATE_DETECTION)
                && JacksonInternals.is(mapper._serializationContext().getDefaultNullValueSerializer(), "NullSerializer")
                && isPlain(probe(mapper));
    }

    /** Jackson 3.0 refuses a name with an escaped emoji, and the exact form would not. */
    private static boolean isPlain(String probed) {
        return probed.replaceAll("\\s", "").startsWith("{\"k\":[\"a") && probed.contains(EMOJI);
    }

    /** Whether the mapper's text is byte for byte that of {@link JsonStream}. */
    static boolean giveUsualText(ObjectMapper mapper) {
        return probe(mapper).equals("{\"k\":[" + new String(JsonStrings.quoted(AWKWARD_TEXT), UTF_8) + "]}");
    }

    private static String probe(ObjectMapper mapper) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (JsonGenerator generator = mapper.createGenerator(text)) {
            generator
                    .writeStartObject()
                    .writeName("k")
                    .writeStartArray()
                    .writeString(AWKWARD_TEXT)
                    .writeEndArray()
                    .writeEndObject();
        }
        return text.toString(UTF_8);
    }

    static boolean allowReading(ObjectMapper mapper) {
        DeserializationConfig config = mapper.deserializationConfig();
        StreamReadConstraints bounds = mapper.tokenStreamFactory().streamReadConstraints();
        return Stream.of(DeserializationFeature.values())
                        .allMatch(feature -> KNOWN.contains(feature.name())
                                || config.isEnabled(feature) == feature.enabledByDefault())
                && config.getActiveView() == null
                && !config.useRootWrapping()
                && isKnown(mapper, config)
                && !mapper.isEnabled(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                && !bounds.hasMaxDocumentLength()
                && !bounds.hasMaxTokenCount()
                && bounds.getMaxNumberLength() >= 64
                && bounds.getMaxStringLength() >= 1024
                && bounds.getMaxNameLength() >= 1024;
    }

    /** A handler may give any answer, and another each time. */
    static boolean haveProblemHandlers(ObjectMapper mapper) {
        return mapper.deserializationConfig().getProblemHandlers() != null;
    }

    /** Whether a tree of nodes is written and read as it stands: not sorted, not trimmed, and with the usual nodes. */
    static boolean leaveTreesAlone(ObjectMapper mapper) {
        SerializationConfig config = mapper.serializationConfig();
        DatatypeFeatures reading = mapper.deserializationConfig().getDatatypeFeatures();
        return config.isEnabled(SerializationFeature.WRITE_EMPTY_JSON_ARRAYS)
                && mapper.getNodeFactory().getClass() == JsonNodeFactory.class
                && Stream.of(JsonNodeFeature.values())
                        .allMatch(feature -> config.isEnabled(feature) == feature.enabledByDefault()
                                && reading.isEnabled(feature) == feature.enabledByDefault());
    }

    /** That rules out escapes, decorators and an initializer of generators, each of which can change or mask any text. */
    private static boolean isKnown(ObjectMapper mapper, MapperConfig<?> config) {
        TokenStreamFactory factory = mapper.tokenStreamFactory();
        return Stream.of(
                        mapper,
                        config,
                        JacksonInternals.get(config, "_base"),
                        factory,
                        factory.streamReadConstraints(),
                        factory.streamWriteConstraints())
                .allMatch(JacksonInternals::isKnown);
    }
}
