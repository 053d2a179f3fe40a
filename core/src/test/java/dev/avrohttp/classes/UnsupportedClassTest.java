package dev.avrohttp.classes;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JacksonInject;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.JsonView;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import dev.avrohttp.AvroCodec;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** What no schema can honour is refused, with the property's path and a remedy. */
class UnsupportedClassTest {

    static class Masking extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator json, SerializationContext context) {
            json.writeString("***");
        }
    }

    record Serialized(
            @JsonSerialize(using = ToStringSerializer.class) long id) {}

    record Deep(List<Serialized> lines) {}

    record Content(
            @JsonSerialize(contentUsing = Masking.class) List<String> cards) {}

    @JsonSerialize(using = Masking.class)
    record Masked(String card) {}

    record Raw(@JsonRawValue String json) {}

    record Viewed(@JsonView(String.class) String salary) {}

    @JsonFilter("f")
    record Filtered(String a) {}

    record FilteredProperty(@JsonFilter("f") Samples.Line line) {}

    record Included(
            @JsonInclude(value = JsonInclude.Include.CUSTOM, valueFilter = Object.class)
            String a) {}

    record Untyped(Map<String, Object> extra) {}

    record Node(JsonNode tree) {}

    record Keys(Map<Integer, String> byId) {}

    record HiddenKeys(@JsonIgnoreProperties("token") Map<String, String> headers) {}

    record Unwrapped(@JsonUnwrapped Samples.Line line) {}

    record Open(Runnable task) {}

    interface Anything {}

    record Unsealed(Anything value) {}

    record Id(@JsonValue String value) {}

    record WithId(Id id) {}

    record Clash(
            @JsonProperty("a-b") String first,
            @JsonProperty("a_b") String second) {}

    record Injected(@JacksonInject String user) {}

    record Born(@JsonFormat(pattern = "yyyy") LocalDate year) {}

    record Endless<T>(Endless<List<T>> next) {}

    record EndlessText(Endless<String> start) {}

    @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
    record Identified(String a) {}

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Tuple(String a) {}

    static class AnyGetter {
        @JsonAnyGetter
        public Map<String, String> getRest() {
            return Map.of();
        }
    }

    static class AnySetter {
        public String a;

        @JsonAnySetter
        public void set(String name, String value) {}
    }

    static class Merged {
        @JsonMerge
        public List<String> tags = new ArrayList<>();
    }

    static class NoCreator {
        public String a;

        NoCreator(int first, int second) {}

        NoCreator(long first, long second) {}
    }

    static Stream<Arguments> classes() {
        return Stream.of(
                Arguments.of(
                        Deep.class,
                        "The property $.lines[].id has the custom serializer " + ToStringSerializer.class.getName()
                                + ". Remove the serializer, or hide the property with @JsonIgnore."),
                Arguments.of(Content.class, "$.cards has the custom serializer"),
                Arguments.of(Masked.class, "The class has the custom serializer"),
                Arguments.of(Raw.class, "$.json has the custom serializer"),
                Arguments.of(Viewed.class, "$.salary has a @JsonView"),
                Arguments.of(Filtered.class, "The class has a @JsonFilter"),
                Arguments.of(FilteredProperty.class, "$.line has a @JsonFilter"),
                Arguments.of(Included.class, "$.a has a filter in its @JsonInclude"),
                Arguments.of(Untyped.class, "$.extra[] is an Object"),
                Arguments.of(Samples.Slice.class, "$.items[] is an Object, or has a type argument that is not known"),
                Arguments.of(Node.class, "$.tree is a tools.jackson.databind.JsonNode"),
                Arguments.of(Keys.class, "$.byId is a map whose keys are of java.lang.Integer"),
                Arguments.of(HiddenKeys.class, "$.headers is a map with keys that JSON hides"),
                Arguments.of(Unwrapped.class, "$.line has @JsonUnwrapped"),
                Arguments.of(Open.class, "$.task is a java.lang.Runnable"),
                Arguments.of(Unsealed.class, "whose subtypes are not known. Seal that type"),
                Arguments.of(WithId.class, "$.id is written through @JsonValue"),
                Arguments.of(Clash.class, "$.a_b has the Avro name a_b, as another property has"),
                Arguments.of(Injected.class, "@JacksonInject"),
                Arguments.of(Born.class, "$.year has a format that Jackson cannot read back"),
                Arguments.of(EndlessText.class, "types that never end"),
                Arguments.of(Identified.class, "The class has @JsonIdentityInfo"),
                Arguments.of(Tuple.class, "The class is an array in JSON"),
                Arguments.of(AnyGetter.class, "has @JsonAnyGetter"),
                Arguments.of(AnySetter.class, "has @JsonAnySetter"),
                Arguments.of(Merged.class, "$.tags is set by a"),
                Arguments.of(NoCreator.class, "which Jackson cannot create"));
    }

    private static void assertRefused(JsonMapper mapper, Class<?> type, String message) {
        AvroCodec codec = AvroCodec.builder()
                .packages("dev.avrohttp.classes")
                .mapper(() -> mapper)
                .build();
        assertThatThrownBy(() -> codec.adapter(type))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith(type.getName())
                .hasMessageContaining(message);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("classes")
    void aClassIsRefused(Class<?> type, String message) {
        assertRefused(JsonMapper.shared(), type, message);
    }

    @Test
    void aModulesSerializerForATypeIsRefused() {
        for (Class<?> type : List.of(String.class, List.class, Samples.Line.class)) {
            assertRefused(
                    JsonMapper.builder()
                            .addModule(new SimpleModule().addSerializer(type, new Masking()))
                            .build(),
                    Samples.Groups.class,
                    "has the custom serializer " + Masking.class.getName());
        }
    }

    @Test
    void aModulesSerializerForOnePropertyIsRefused() {
        SimpleModule module = new SimpleModule().setSerializerModifier(new ValueSerializerModifier() {
            @Override
            public List<BeanPropertyWriter> changeProperties(
                    SerializationConfig config, BeanDescription.Supplier bean, List<BeanPropertyWriter> properties) {
                properties.get(1).assignSerializer(new Masking());
                return properties;
            }
        });

        assertRefused(
                JsonMapper.builder().addModule(module).build(),
                Samples.Pair.class,
                "$.right has the custom serializer");
    }
}
