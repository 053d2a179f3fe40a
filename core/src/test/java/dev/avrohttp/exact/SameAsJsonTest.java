package dev.avrohttp.exact;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.Nulls;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TimeZone;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.ResolvableType;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;

/** Jackson is the referee: whatever the two classes and the two mappers are, the object that arrives is the one that JSON gives. That holds with projection too. */
class SameAsJsonTest {
    private static final int CLASSES = Integer.getInteger("pairs", 200);
    private static final long SEED = Long.getLong("seed", 21);
    private static final int CASE_INSENSITIVE = 4;

    private static final List<UnaryOperator<JsonMapper.Builder>> SETTINGS = List.of(
            mapper -> mapper.changeDefaultPropertyInclusion(
                    rule -> JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.NON_NULL)),
            mapper -> mapper.changeDefaultPropertyInclusion(
                    rule -> rule.withValueInclusion(JsonInclude.Include.NON_EMPTY)),
            mapper -> mapper.propertyNamingStrategy(PropertyNamingStrategies.UPPER_CAMEL_CASE),
            mapper -> mapper.enable(
                    MapperFeature.ACCEPT_CASE_INSENSITIVE_PROPERTIES, MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS),
            mapper -> mapper.enable(MapperFeature.USE_STATIC_TYPING),
            mapper -> mapper.disable(
                    MapperFeature.SORT_PROPERTIES_ALPHABETICALLY, MapperFeature.ALLOW_COERCION_OF_SCALARS),
            mapper -> mapper.enable(SerializationFeature.INDENT_OUTPUT, SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS),
            mapper -> mapper.disable(SerializationFeature.WRITE_EMPTY_JSON_ARRAYS),
            mapper -> mapper.enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES),
            mapper -> mapper.enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES),
            mapper -> mapper.enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES),
            mapper -> mapper.disable(
                    DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES, DeserializationFeature.FAIL_ON_INVALID_SUBTYPE),
            mapper -> mapper.enable(
                    DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.USE_LONG_FOR_INTS),
            mapper -> mapper.enable(
                    DeserializationFeature.ACCEPT_EMPTY_STRING_AS_NULL_OBJECT,
                    DeserializationFeature.ACCEPT_EMPTY_ARRAY_AS_NULL_OBJECT,
                    DeserializationFeature.UNWRAP_SINGLE_VALUE_ARRAYS),
            mapper -> mapper.enable(EnumFeature.READ_UNKNOWN_ENUM_VALUES_AS_NULL),
            mapper -> mapper.enable(
                    EnumFeature.READ_UNKNOWN_ENUM_VALUES_USING_DEFAULT_VALUE, EnumFeature.WRITE_ENUMS_TO_LOWERCASE),
            mapper -> mapper.enable(DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS),
            mapper -> mapper.disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE),
            mapper -> mapper.defaultTimeZone(TimeZone.getTimeZone("Europe/London")),
            mapper -> mapper.enable(
                    StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN, StreamWriteFeature.USE_FAST_DOUBLE_WRITER),
            mapper -> mapper.enable(JsonWriteFeature.WRITE_NUMBERS_AS_STRINGS, JsonWriteFeature.ESCAPE_FORWARD_SLASHES),
            mapper -> mapper.enable(JsonWriteFeature.ESCAPE_NON_ASCII),
            mapper -> mapper.disable(JsonNodeFeature.WRITE_NULL_PROPERTIES, JsonNodeFeature.READ_NULL_PROPERTIES),
            mapper -> mapper.changeDefaultPropertyInclusion(
                    rule -> JsonInclude.Value.construct(JsonInclude.Include.NON_EMPTY, JsonInclude.Include.NON_EMPTY)),
            mapper -> mapper.changeDefaultNullHandling(rule -> rule.withValueNulls(Nulls.SKIP)));

    @Test
    void differentClassesAndMappersGetTheValuesThatJsonGives(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
            throws Exception {
        Random random = new Random(SEED);
        List<ExactMapper> mappers = Stream.concat(
                        Stream.of(UnaryOperator.<JsonMapper.Builder>identity()), SETTINGS.stream())
                .map(setting ->
                        new ExactMapper(setting.apply(JsonMapper.builder()).build()))
                .toList();
        Map<Trip.Path, Integer> paths = new EnumMap<>(Trip.Path.class);
        List<String> differences = new ArrayList<>();
        int projected = 0;
        try (URLClassLoader loader = new ClassPairs(random, CLASSES).compile(folder)) {
            for (int i = 0; i < CLASSES * 4; i++) {
                Class<?> from = loader.loadClass("Senders$C" + i / 4);
                Class<?> to = loader.loadClass("Receivers$C" + i / 4);
                int setting =
                        i % 4 == 0 ? 0 : random.nextInt(6) == 0 ? CASE_INSENSITIVE : random.nextInt(mappers.size());
                ExactMapper sender = mappers.get(i % 4 == 1 ? 0 : setting);
                ExactMapper receiver = mappers.get(i % 4 == 2 ? 0 : setting);
                for (int turn = 0; turn < 8; turn++) {
                    long seed = random.nextLong();
                    Supplier<Object> value =
                            () -> new AwkwardValues(new Random(seed), 4).of(ResolvableType.forClass(from));
                    Trip trip = turn < 7
                            ? Trip.of(
                                    sender,
                                    value,
                                    null,
                                    receiver,
                                    receiver.mapper().constructType(to))
                            : Trip.of(
                                    sender,
                                    () -> Collections.singletonList(value.get()),
                                    listOf(sender, from),
                                    receiver,
                                    listOf(receiver, to));
                    paths.merge(trip.path(), trip.fails() ? 0 : 1, Integer::sum);
                    projected += trip.projected() != null && !trip.fails() ? 1 : 0;
                    if (!trip.byAvro().equals(trip.byJson())) {
                        differences.add((from + ", setting " + setting + ": " + trip).replace("x".repeat(5000), "x"));
                    }
                }
            }
        }

        assertThat(differences).isEmpty();
        // A test in which everything fell back to JSON would prove nothing.
        assertThat(projected).isGreaterThan(CLASSES * 4);
        assertThat(paths.get(Trip.Path.COMPILED)).as("%s", paths).isGreaterThan(CLASSES * 8);
        assertThat(paths.get(Trip.Path.LEAVES)).as("%s", paths).isGreaterThan(CLASSES * 4);
        assertThat(paths.get(Trip.Path.READ_AS_JSON) + paths.get(Trip.Path.SENT_AS_JSON))
                .as("%s", paths)
                .isLessThan(CLASSES * 9);
    }

    private static JavaType listOf(ExactMapper mapper, Class<?> item) {
        return mapper.mapper().getTypeFactory().constructCollectionType(List.class, item);
    }
}
