package dev.avrohttp.exact;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.util.StdConverter;

/** The types that generated classes have as properties, each with a twin for the other end. */
public final class Parts {
    /** Counts as a getter that has run whenever a value is asked for that can be read only once. */
    static final String SINGLE_USE = "single use";

    private static final ThreadLocal<Map<String, Integer>> CALLS = ThreadLocal.withInitial(TreeMap::new);

    private Parts() {}

    /** Counts a call of a getter, and returns its value. */
    public static <T> T called(String getter, T value) {
        // As Jackson builds a serializer, it asks an object of its own for the default values.
        boolean building = StackWalker.getInstance()
                .walk(frames ->
                        frames.limit(8).anyMatch(frame -> frame.getClassName().endsWith(".PropertyBuilder")));
        CALLS.get().merge(getter, building ? 0 : 1, Integer::sum);
        return value;
    }

    static Map<String, Integer> takeCalls() {
        Map<String, Integer> calls = CALLS.get();
        CALLS.remove();
        return calls;
    }

    /** Gives its items to the first who asks. */
    public static final class Once implements Iterable<String> {
        private final Iterator<String> items = List.of("first", "second").iterator();

        @Override
        public Iterator<String> iterator() {
            return called(SINGLE_USE, items);
        }
    }

    /** Holds a stream where no plan can see it. */
    public static final class Streaming {
        private final transient Map<String, Object> parts = Map.of("rows", Stream.of(1, 2));

        public Map<String, Object> getParts() {
            return called(SINGLE_USE, parts);
        }
    }

    public enum Grade {
        @JsonProperty("A+")
        A_PLUS,
        @JsonProperty("A-")
        A_MINUS,
        paid,
        WITH_BODY {},
        _x0041,
        NEW
    }

    public enum OlderGrade {
        @JsonProperty("A+")
        TOP,
        @JsonAlias("A-")
        SECOND,
        PAID,
        @JsonEnumDefaultValue
        OTHER
    }

    public enum Lenient {
        PAID,
        UNKNOWN;

        @JsonCreator
        public static Lenient of(String text) {
            return text.equals("NEW") ? null : text.equalsIgnoreCase("paid") ? PAID : UNKNOWN;
        }
    }

    public enum Coded {
        ONE,
        TWO;

        @JsonValue
        public int code() {
            return called("code", ordinal() + 1);
        }
    }

    public record Sku(@JsonValue String text) {
        @JsonCreator
        public Sku {}
    }

    public record Serial(@JsonValue long number) {
        @JsonCreator
        public Serial {}
    }

    public record Token(@JsonValue UUID id) {
        @JsonCreator
        public Token {}
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = Card.class, name = "card"),
        @JsonSubTypes.Type(value = Cash.class, name = "cash")
    })
    public sealed interface Payment {}

    public record Card(String number, BigDecimal amount) implements Payment {}

    public record Cash(float amount) implements Payment {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind", visible = true, defaultImpl = FlatPayment.class)
    @JsonSubTypes(@JsonSubTypes.Type(value = OtherCard.class, name = "card"))
    public interface OtherPayment {}

    public record OtherCard(String kind, String number) implements OtherPayment {}

    public record FlatPayment(String kind, String number, Double amount) implements OtherPayment {}

    public record PlainPayment(String kind, String number, Double amount) {}

    @JsonTypeInfo(
            use = JsonTypeInfo.Id.NAME,
            include = JsonTypeInfo.As.EXISTING_PROPERTY,
            property = "type",
            visible = true)
    @JsonSubTypes(@JsonSubTypes.Type(value = Dog.class, name = "dog"))
    public static class Pet {
        public String name;
        public String type = "dog";
    }

    public static class Dog extends Pet {
        public int age;
        public double weight;
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
    public record Wrapped(String text) {}

    public static class Base {
        public String id = "base";
    }

    public static class Extended extends Base {
        public int further;
    }

    public static class Open {
        public String known;
        private final Map<String, Object> further = new LinkedHashMap<>();

        @JsonAnyGetter
        public Map<String, Object> further() {
            return called("further", further);
        }

        @JsonAnySetter
        public void further(String name, Object value) {
            further.put(name, value);
        }
    }

    /** Has its further properties in the middle, and as an argument of its creator. */
    @JsonPropertyOrder({"known", "further", "last"})
    public record OpenRecord(
            String known, @JsonAnyGetter @JsonAnySetter Map<String, Object> further, Open last) {}

    @JsonInclude(value = JsonInclude.Include.NON_EMPTY, content = JsonInclude.Include.NON_EMPTY)
    public static class OpenFields {

        public int count;
        public List<String> tags;

        @JsonAnyGetter
        @JsonAnySetter
        public Map<String, String> further;
    }

    @JsonTypeInfo(
            use = JsonTypeInfo.Id.NAME,
            include = JsonTypeInfo.As.EXISTING_PROPERTY,
            property = "type",
            visible = true,
            defaultImpl = AnyResource.class)
    @JsonSubTypes(@JsonSubTypes.Type(value = Patient.class, name = "dog"))
    public interface Resource {}

    public record Patient(String type, Integer age) implements Resource {}

    public record AnyResource(
            String id,
            String type,
            @JsonAnyGetter @JsonAnySetter Map<String, Object> further) implements Resource {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    public static class TypedOpen extends Open {}

    /** Holds what a JSON document can. */
    public record FreeForm(Object tree) {}

    public record FreeNodes(JsonNode tree) {}

    public record Tags(@JsonValue List<String> all) {

        @JsonCreator
        public Tags {}
    }

    public record Labels(@JsonValue Map<String, Integer> all) {

        @JsonCreator
        public Labels {}
    }

    public record Envelope<T>(T data, List<T> more) {}

    @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
    public static class Shared {
        public String name;
    }

    /** Masks its number only when Jackson asks. Nothing but the self-check can notice that. */
    public record TwoFaced(String number) {
        @Override
        public String number() {
            boolean jackson = StackWalker.getInstance()
                    .walk(frames -> frames.limit(4)
                            .anyMatch(frame -> frame.getClassName().startsWith("tools.jackson.")));
            return jackson && number != null ? "***" : number;
        }
    }

    /** Hides all but the length. */
    public static class Masking extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
            generator.writeString(value instanceof String text ? "*".repeat(text.length()) : "*");
        }
    }

    /** Hides a value or not, by the name of its property. */
    public static class MaskingByName extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
            generator.writeString(generator.streamWriteContext().currentName() == null ? "in clear" : "hidden");
        }
    }

    /** Writes all that its generator says of where it is: before its value, inside it, and after it. */
    public static class Whereabouts extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
            String before = describe(generator);
            generator.writeStartArray().writeString(before);
            generator.writeString(describe(context.getGenerator())).writeEndArray();
        }

        /** Leaves a property out, or not, by the one before it. */
        @Override
        public boolean isEmpty(SerializationContext context, Object value) {
            return describe(context.getGenerator()).hashCode() % 2 == 0;
        }

        static String describe(JsonGenerator generator) {
            StringBuilder text = new StringBuilder(kindOf(generator.currentValue()));
            for (TokenStreamContext at = generator.streamWriteContext(); at != null; at = at.getParent()) {
                text.append(" in %s %s %d %d %s"
                        .formatted(
                                at.typeDesc(),
                                at.currentName(),
                                at.getEntryCount(),
                                at.getNestingDepth(),
                                kindOf(at.currentValue())));
            }
            return text.toString();
        }

        private static String kindOf(Object owner) {
            return owner == null ? "nothing" : owner.getClass().getName();
        }
    }

    /** Masks a value unless its owner is a record. */
    public static class MaskingByOwner extends StdConverter<Object, String> {
        @Override
        public String convert(SerializationContext context, Object value) {
            JsonGenerator generator = context.getGenerator();
            Object owner = generator == null ? null : generator.currentValue();
            return owner == null || owner instanceof Record ? "in clear" : "***";
        }

        @Override
        public String convert(Object value) {
            throw new UnsupportedOperationException();
        }
    }

    /** Asks no context, and so may be compiled. */
    public static class Shouting extends StdConverter<Object, String> {
        @Override
        public String convert(Object value) {
            return called("convert", value instanceof String text ? text.toUpperCase(Locale.ROOT) : null);
        }
    }

    /** Adds a property beside its own. In an array it writes two items, or none. */
    public static class Spilling extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
            if (generator.streamWriteContext().inObject()) {
                generator.writeString("own").writeStringProperty("added", "too");
            } else if (value instanceof String text && text.length() % 2 == 0) {
                generator.writeString("one").writeString("two");
            }
        }
    }

    /** Tells a null from a missing property by the parser's token. */
    public static class NullAware extends ValueDeserializer<String> {
        @Override
        public String deserialize(JsonParser parser, DeserializationContext context) {
            parser.skipChildren();
            return "given";
        }

        @Override
        public Object getNullValue(DeserializationContext context) {
            JsonParser parser = context.getParser();
            return parser != null && parser.hasToken(JsonToken.VALUE_NULL) ? "null" : "absent";
        }
    }

    /** Goes by the name of its property. */
    public static class Naming extends ValueDeserializer<String> {
        @Override
        public String deserialize(JsonParser parser, DeserializationContext context) {
            String name = parser.currentName();
            parser.skipChildren();
            return "of " + name;
        }
    }

    /** Has its own idea of null. */
    public static class Trimming extends ValueDeserializer<String> {
        @Override
        public String deserialize(JsonParser parser, DeserializationContext context) {
            String text = String.valueOf(parser.getValueAsString()).trim();
            return text.isEmpty() ? null : text;
        }

        @Override
        public Object getNullValue(DeserializationContext context) {
            return "none";
        }
    }
}
