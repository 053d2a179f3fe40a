package dev.avrohttp.exact;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;

/** The types that generated classes have as properties, each with a twin for the other end. */
public final class Parts {
    private Parts() {}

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
            return ordinal() + 1;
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
            return further;
        }

        @JsonAnySetter
        public void further(String name, Object value) {
            further.put(name, value);
        }
    }

    public record Envelope<T>(T data, List<T> more) {}

    @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
    public static class Shared {
        public String name;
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
