package dev.avrohttp.exact;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the source of pairs of classes that agree on some things and differ in others, as two services' classes do. */
final class ClassPairs {
    private static final String IMPORTS = Stream.of(
                    "java.util",
                    "java.time",
                    "java.math",
                    "java.net",
                    "com.fasterxml.jackson.annotation",
                    "tools.jackson.databind.annotation",
                    "dev.avrohttp.exact.Parts")
            .map(name -> "import " + name + ".*;\n")
            .collect(Collectors.joining());

    /** A sender's type, and then others that a receiver may have for it. A question mark stands for an earlier class. */
    private static final List<String> TYPES = """
            String|String|Object|Sku|Optional<String>
            String|String
            int|long|Integer|double|short|String|Serial
            Integer|int|Long|BigDecimal|OptionalInt|Coded
            long|Long|Integer|Double|Object|BigInteger
            Long|long|Serial|String|Date
            short|byte|int
            boolean|Boolean|String
            float|double|BigDecimal|Float|String
            Double|double|float|BigDecimal|Object|Long
            BigDecimal|Double|String|Object
            BigInteger|String
            char|String
            byte[]|String
            int[]|List<Long>|long[]
            double[]|List<Double>|float[]
            float[]|double[]
            UUID|String|Token
            Instant|String|OffsetDateTime|Date
            OffsetDateTime|ZonedDateTime|Instant|String
            LocalDate|String
            LocalDateTime|String
            Date|Instant|String
            java.sql.Timestamp|String
            Duration|String
            Locale|String
            URI|URL|String
            Grade|OlderGrade|Lenient|String
            Coded|Integer
            Sku|String
            Serial|long
            Token|UUID
            Optional<String>|String|Optional<Sku>
            Optional<?>|?
            List<String>|Set<String>|String[]|TreeSet<String>|Collection<Object>|LinkedList<String>
            String[]|List<String>
            List<Long>|List<Integer>|long[]
            List<?>|?[]|List<Map<String,Object>>
            ?[]|List<?>
            Set<Grade>|EnumSet<Grade>|List<Lenient>
            List<List<Double>>|double[][]
            List<Optional<Integer>>|List<Integer>
            Map<String,Integer>|TreeMap<String,Long>|Map<String,String>
            Map<Long,?>|Map<String,?>
            Map<Grade,String>|Map<String,String>|Map<OlderGrade,Integer>|Map<Lenient,String>
            Map<String,Object>|tools.jackson.databind.JsonNode
            Object|String
            ?|Map<String,Object>
            ?|Optional<?>
            Payment|OtherPayment|PlainPayment
            List<Payment>|List<OtherPayment>
            Pet|Map<String,Object>
            Wrapped|Object
            Base|Extended|Open
            Open|Base
            Envelope<?>|Envelope<Object>
            Envelope<List<String>>|Envelope<Set<String>>
            List<Shared>|List<Object>
            Iterator<String>|List<String>
            Iterable<String>|List<String>
            Streaming|Object
            Tags|List<String>
            Labels|Map<String,Long>
            Currency|String
            LocalTime|String|Object
            Year|int|String
            OptionalLong|Long
            String|URI|Grade|LocalDate|Integer|char[]|Locale
            FreeForm|FreeNodes|Open|Map<String,Object>
            FreeNodes|FreeForm|tools.jackson.databind.node.ObjectNode
            ?|tools.jackson.databind.JsonNode|Object|Open|OpenRecord
            OpenRecord|Open|Map<String,Object>|Base
            OpenFields|OpenRecord|Open
            TypedOpen|Open
            List<Resource>|List<Object>|List<OpenRecord>
            Map<String,String>|Open|OpenFields|Base|Resource|?
            Map<LocalDate,?>|Map<String,Object>
            Map<Currency,Date>|Map<String,Instant>
            """.lines().toList();

    private static final List<String> NAMES = List.of("a.b", "a_b", "_x", "1st", "größe", "with \\\"quote", "P0");
    private static final List<String> INCLUSIONS = List.of("NON_NULL", "NON_ABSENT", "NON_EMPTY", "NON_DEFAULT");

    private final Random random;
    private final StringBuilder senders = new StringBuilder(IMPORTS + "public class Senders {\n");
    private final StringBuilder receivers = new StringBuilder(IMPORTS + "public class Receivers {\n");

    private record Property(String annotations, String type, String name) {
        String declaration() {
            return annotations + " " + type + " " + name;
        }

        String capitalized() {
            return Character.toUpperCase(name.charAt(0)) + name.substring(1);
        }

        String initial() {
            return switch (type) {
                case "String" -> " = \"initial\"";
                case "int", "Integer", "long" -> " = 20";
                case "List<String>" -> " = new ArrayList<>(List.of(\"initial\"))";
                default -> "";
            };
        }
    }

    ClassPairs(Random random, int count) {
        this.random = random;
        for (int i = 0; i < count; i++) {
            pair(i);
        }
    }

    /** Compiles the classes {@code Senders.C0} and {@code Receivers.C0}, and so on. */
    URLClassLoader compile(Path folder) throws IOException {
        return Sources.compile(folder, Map.of("Senders", senders + "}", "Receivers", receivers + "}"));
    }

    private void pair(int index) {
        List<Property> sent = new ArrayList<>();
        List<Property> received = new ArrayList<>();
        List<String> names = new ArrayList<>(NAMES);
        Collections.shuffle(names, random);
        int unread = oneIn(3) ? 2 : 8;
        int count = oneIn(25) ? 30 : random.nextInt(6);
        for (int i = 0; i < count; i++) {
            String[] types = TYPES.get(random.nextInt(count > 6 ? 4 : TYPES.size()))
                    .replace("?", index == 0 ? "Base" : "C" + random.nextInt(index))
                    .split("\\|");
            String name = oneIn(6) && i < names.size() ? "@JsonProperty(\"" + names.get(i) + "\") " : "";
            // A receiver cannot make a value that can be read only once.
            boolean differs = types[0].matches("(Itera|Streaming).*") || (count < 6 && oneIn(3));
            String other = differs ? types[1 + random.nextInt(types.length - 1)] : types[0];
            String format = format(types[0]);
            if (count < 6 && name.isEmpty() && oneIn(12)) {
                hidden(types[0], other, i, sent, received);
                continue;
            }
            if (!oneIn(12)) {
                sent.add(new Property(name + format + (count < 6 ? writing() : ""), types[0], "p" + i));
            }
            if (!oneIn(unread)) {
                received.add(
                        oneIn(12) && name.isEmpty()
                                ? new Property("@JsonAlias(\"p" + i + "\")", other, "q" + i)
                                : new Property(
                                        name + (oneIn(2) ? format : "") + (count < 6 ? reading(other) : ""),
                                        other,
                                        "p" + i));
            }
        }
        Collections.shuffle(received, random);
        boolean ignores =
                received.stream().anyMatch(property -> property.annotations().contains("@JsonIgnore "));
        senders.append(oneIn(3) ? "@JsonInclude(JsonInclude.Include." + pick(INCLUSIONS) + ") " : "")
                .append(declare("C" + index, sent, random.nextInt(3)));
        receivers
                .append(
                        oneIn(8)
                                ? pick(List.of(
                                        "@JsonIgnoreProperties(ignoreUnknown = true) ",
                                        "@JsonIgnoreProperties(\"p1\") ",
                                        "@JsonInclude(JsonInclude.Include.NON_NULL) "))
                                : "")
                .append(declare("C" + index, received, ignores && oneIn(2) ? 0 : random.nextInt(6)));
    }

    /** The receiver ignores a property, and the sender tries to set it: by its name, in another case, or by an alias. */
    private void hidden(String type, String other, int index, List<Property> sent, List<Property> received) {
        String name = pick(List.of("p", "P", "alias")) + index;
        sent.add(new Property("@JsonProperty(\"" + name + "\")", type, "p" + index));
        String ignored = oneIn(4) ? "@JsonProperty(access = JsonProperty.Access.READ_ONLY)" : "@JsonIgnore";
        received.add(new Property(ignored + " @JsonAlias(\"alias" + index + "\")", other, "p" + index));
    }

    private String format(String type) {
        if (!oneIn(8)) {
            return "";
        }
        return switch (type) {
            case "LocalDate" ->
                "@JsonFormat(pattern = \"" + pick(List.of("yyyy-MM-dd", "YYYY-MM-dd", "dd.MM.uuuu")) + "\") ";
            case "Date" ->
                "@JsonFormat(" + pick(List.of("pattern = \"yyyy-MM-dd\"", "shape = JsonFormat.Shape.NUMBER")) + ") ";
            case "LocalDateTime" -> "@JsonFormat(pattern = \"yyyy-MM-dd'T'HH:mm\") ";
            case "Instant", "OffsetDateTime" ->
                "@JsonFormat(" + pick(List.of("timezone = \"Europe/London\"", "shape = JsonFormat.Shape.NUMBER"))
                        + ") ";
            case "Grade" ->
                "@JsonFormat("
                        + pick(List.of(
                                "shape = JsonFormat.Shape.NUMBER",
                                "with = JsonFormat.Feature.READ_UNKNOWN_ENUM_VALUES_USING_DEFAULT_VALUE"))
                        + ") ";
            case "List<String>", "List<Long>" ->
                "@JsonFormat(with = {JsonFormat.Feature.WRITE_SINGLE_ELEM_ARRAYS_UNWRAPPED, JsonFormat.Feature.ACCEPT_SINGLE_VALUE_AS_ARRAY}) ";
            default -> "@JsonFormat(shape = JsonFormat.Shape.STRING) ";
        };
    }

    private String writing() {
        return switch (random.nextInt(40)) {
            case 0, 1, 2, 3 -> "@JsonInclude(JsonInclude.Include." + pick(INCLUSIONS) + ")";
            case 4, 5 -> "@JsonInclude(content = JsonInclude.Include." + pick(INCLUSIONS) + ")";
            case 6 -> "@JsonIgnore";
            case 7 -> "@JsonSerialize(using = Masking.class)";
            case 8 ->
                "@JsonSerialize("
                        + pick(List.of(
                                "using = MaskingByName.class",
                                "nullsUsing = Masking.class",
                                "contentUsing = Masking.class",
                                "typing = JsonSerialize.Typing.STATIC"))
                        + ")";
            case 9 -> pick(List.of("@JsonUnwrapped(prefix = \"in\")", "@JsonIgnoreProperties(\"p0\")"));
            case 10, 11 ->
                "@JsonSerialize(" + pick(List.of("converter", "contentConverter")) + " = "
                        + pick(List.of("MaskingByOwner", "Shouting")) + ".class)";
            case 12 ->
                (oneIn(2) ? "@JsonInclude(JsonInclude.Include.NON_EMPTY) " : "") + "@JsonSerialize("
                        + pick(List.of("using", "using", "contentUsing", "nullsUsing")) + " = "
                        + pick(List.of("Whereabouts", "Whereabouts", "Spilling")) + ".class)";
            default -> "";
        };
    }

    private String reading(String type) {
        return switch (random.nextInt(24)) {
            case 0, 1, 2 ->
                "@JsonSetter(" + pick(List.of("nulls", "contentNulls")) + " = Nulls."
                        + pick(List.of("SKIP", "AS_EMPTY", "FAIL")) + ")";
            case 3 -> oneIn(2) ? "@JsonIgnore" : "@JsonIgnoreProperties(\"p0\")";
            case 4, 5, 6 ->
                type.equals("String")
                        ? "@JsonDeserialize(using = " + pick(List.of("Naming", "Trimming", "NullAware")) + ".class)"
                        : "";
            default -> "";
        };
    }

    /** Setters leave a trace, so that the order of their calls counts. */
    private String declare(String name, List<Property> all, int style) {
        String fields = each(
                        all,
                        property -> "private " + property.declaration() + property.initial() + "; public "
                                + property.type() + " get" + property.capitalized()
                                + "() { return dev.avrohttp.exact.Parts.called(\"" + name + property.name() + "\", "
                                + property.name() + "); }")
                + "transient String trace = \"\";\n";
        Function<Property, String> setter =
                property -> "public void set" + property.capitalized() + "(" + property.type() + " value) { "
                        + property.name() + " = value; trace += \"" + property.name() + "\"; }";
        List<Property> arguments = all.subList(0, style == 3 ? all.size() / 2 : all.size());
        String parameters = arguments.stream().map(Property::declaration).collect(Collectors.joining(", "));
        // These two annotations cannot stand on a parameter.
        parameters = style == 0 ? parameters : parameters.replaceAll("@JsonIgnore\\S*", "");
        String start = "public static class " + name + " {\n";
        return switch (style) {
            case 0 -> "public record " + name + "(" + parameters + ") {}\n";
            case 1 ->
                start + each(all, property -> "public " + property.declaration() + property.initial() + ";") + "}\n";
            case 2 -> start + fields + each(all, setter) + "}\n";
            case 3, 4 ->
                start + fields + "@JsonCreator(mode = JsonCreator.Mode.PROPERTIES) public "
                        + (style == 3
                                ? name + "(" + parameters + ") { " + name + " made = this; "
                                : "static " + name + " of(" + parameters + ") { " + name + " made = new " + name
                                        + "(); ")
                        + each(arguments, property -> "made." + property.name() + " = " + property.name() + ";")
                        + (style == 3 ? "}\n" : "return made; }\n")
                        + each(all.subList(arguments.size(), all.size()), setter) + "}\n";
            default ->
                "@JsonDeserialize(builder = " + name + ".Builder.class) " + start
                        + "Builder from; @JsonPOJOBuilder(withPrefix = \"\") public static class Builder { String trace = \"\";\n"
                        + each(
                                all,
                                property -> property.type() + " " + property.name() + property.initial() + "; "
                                        + property.annotations() + " public Builder " + property.name() + "("
                                        + property.type() + " value) { " + property.name() + " = value; trace += \""
                                        + property.name() + "\"; return this; }")
                        + "public " + name + " build() { " + name + " made = new " + name
                        + "(); made.from = this; return made; } } }\n";
        };
    }

    private static String each(List<Property> properties, Function<Property, String> line) {
        return properties.stream().map(property -> line.apply(property) + "\n").collect(Collectors.joining());
    }

    private boolean oneIn(int odds) {
        return random.nextInt(odds) == 0;
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
