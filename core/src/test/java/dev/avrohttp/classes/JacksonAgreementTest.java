package dev.avrohttp.classes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.avrohttp.AvroAdapter;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroRecord;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.jackson.AvroJacksonModule;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.json.JsonMapper;

/** A value that is sent through Avro equals the same value sent through Jackson. */
class JacksonAgreementTest {

    private static final int SEEDS = 15;

    private static final List<Type> TYPES = Stream.<Type>concat(
                    Stream.of(Samples.class.getDeclaredClasses())
                            .filter(type ->
                                    type.isAnnotationPresent(AvroRecord.class) && type.getTypeParameters().length == 0)
                            .sorted(Comparator.comparing(Class::getName)),
                    Stream.of(new TypeReference<Samples.Slice<Samples.Shape>>() {}.getType()))
            .toList();

    abstract static class LineMixIn {
        @JsonIgnore
        abstract String sku();

        @JsonProperty("n")
        abstract int quantity();
    }

    /** Avro keeps a time's offset and zone, which Jackson does only when it is told to. */
    private static JsonMapper.Builder mapper() {
        return JsonMapper.builder()
                .addModule(new AvroJacksonModule())
                .disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .enable(DateTimeFeature.WRITE_DATES_WITH_ZONE_ID);
    }

    private static JsonMapper.Builder including(JsonInclude.Include rule) {
        return mapper().changeDefaultPropertyInclusion(
                        value -> value.withValueInclusion(rule).withContentInclusion(rule));
    }

    static Stream<Arguments> mappers() {
        return Stream.of(
                Arguments.of("defaults", mapper().build()),
                Arguments.of(
                        "snake case and a mix-in",
                        mapper().propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                                .addMixIn(Samples.Line.class, LineMixIn.class)
                                .build()),
                Arguments.of(
                        "kebab case, no nulls",
                        including(JsonInclude.Include.NON_NULL)
                                .propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE)
                                .build()),
                Arguments.of(
                        "nothing absent",
                        including(JsonInclude.Include.NON_ABSENT).build()),
                Arguments.of(
                        "nothing empty",
                        including(JsonInclude.Include.NON_EMPTY).build()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("mappers")
    void bothPathsGiveWhatJacksonGivesAndStockAvroReadsTheBytes(String name, JsonMapper mapper) throws IOException {
        AvroCodec compiled = AvroCodec.builder().mapper(() -> mapper).build();
        AvroCodec interpreted =
                AvroCodec.builder().mapper(() -> mapper).compiler(false).build();
        List<String> fallbacks = new ArrayList<>();
        DefaultAvroCodec.of(compiled).onFallback(fallbacks::add);
        assertThat(TYPES).hasSize(19);
        for (Type type : TYPES) {
            JavaType javaType = mapper.constructType(type);
            AvroAdapter<Object> fast = compiled.adapter(type);
            AvroAdapter<Object> slow = interpreted.adapter(type);
            Schema published = new Schema.Parser().parse(fast.schema().toString());
            for (int seed = 0; seed < SEEDS; seed++) {
                Object value = new RandomValues(seed).of(type);
                String json = mapper.writerFor(javaType).writeValueAsString(value);
                String where = type + ", seed " + seed + ": " + json;
                Object expected = mapper.readValue(json, javaType);
                byte[] datum = fast.encode(value);

                assertThat(slow.encode(value)).as(where).isEqualTo(datum);
                assertThat(fast.toJson(value)).as(where).isEqualTo(json);
                for (Object actual : List.of(
                        fast.decode(datum),
                        slow.decode(datum),
                        fast.decode(throughStock(published, datum), published))) {
                    assertThat(actual)
                            .as(where)
                            .usingRecursiveComparison()
                            .withStrictTypeChecking()
                            .withEqualsForType(Double::equals, Double.class)
                            .withEqualsForType(Float::equals, Float.class)
                            .isEqualTo(expected);
                }
            }
        }
        assertThat(fallbacks).isEmpty();
    }

    private static byte[] throughStock(Schema schema, byte[] datum) throws IOException {
        BinaryDecoder in = DecoderFactory.get().binaryDecoder(datum, null);
        Object generic = new GenericDatumReader<>(schema).read(null, in);
        assertThat(in.isEnd()).isTrue();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Encoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
        new GenericDatumWriter<>(schema).write(generic, out);
        return bytes.toByteArray();
    }

    @Test
    void aSchemaHasExactlyTheNamesThatJsonShows() {
        JsonMapper mapper = mapper().propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .build();
        AvroCodec codec = AvroCodec.builder().mapper(() -> mapper).build();
        for (Type type : TYPES) {
            if (type != Samples.Shape.class && type != Samples.Defaults.class) {
                JsonNode json = mapper.valueToTree(new RandomValues(1).of(type));
                assertThat(codec.adapter(type).schema().getFields())
                        .extracting(Schema.Field::name)
                        .containsExactlyElementsOf(json.propertyNames().stream()
                                .map(name -> name.replace('-', '_'))
                                .toList());
            }
        }
    }
}
