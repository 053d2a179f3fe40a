package dev.avrohttp.internal.marked;

import dev.avrohttp.AvroRecord;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import tools.jackson.databind.JavaType;

/** Gives the named types of one schema their names. They depend on nothing but the classes. */
final class SchemaNames {

    private static final int MAX_ALIASES = 64;

    /** For each full name in use, whether a generated class has it. */
    private final Map<String, Boolean> taken = new HashMap<>();

    /** A type's name, with the others that it is read under. */
    record Name(String name, String namespace, List<String> aliases) {

        String full() {
            return namespace.isEmpty() ? name : namespace + "." + name;
        }

        Schema withAliases(Schema schema) {
            aliases.forEach(schema::addAlias);
            return schema;
        }
    }

    /** Avro's names have only ASCII letters, digits and underscores, and do not start with a digit. */
    static String legal(String name) {
        StringBuilder legal =
                new StringBuilder(name.isEmpty() || (name.charAt(0) >= '0' && name.charAt(0) <= '9') ? "_" : "");
        for (int i = 0; i < name.length(); i++) {
            char unit = name.charAt(i);
            if (unit >= 0x80) {
                legal.append("_x").append(HexFormat.of().withUpperCase().toHexDigits(unit));
            } else {
                legal.append(Character.isLetterOrDigit(unit) ? unit : '_');
            }
        }
        return legal.toString();
    }

    static Name of(JavaType type) {
        Class<?> raw = type.getRawClass();
        AvroRecord mark = raw.getAnnotation(AvroRecord.class);
        List<String> names = names(type);
        // A qualified alias keeps its namespace, where no type argument has changed the name.
        List<String> aliases = mark != null && type.containedTypeCount() == 0
                ? List.of(mark.aliases())
                : names.subList(1, names.size());
        return new Name(
                names.get(0), mark == null || mark.namespace().isEmpty() ? namespace(raw) : mark.namespace(), aliases);
    }

    private static String namespace(Class<?> type) {
        Class<?> outer = type.getEnclosingClass();
        Stream<String> parts = outer == null
                ? Stream.of(type.getPackageName().split("\\."))
                : Stream.concat(Stream.of(namespace(outer).split("\\.")), Stream.of(outer.getSimpleName()));
        return parts.filter(part -> !part.isEmpty()).map(SchemaNames::legal).collect(Collectors.joining("."));
    }

    /** {@code Slice<Order>} is {@code SliceOfOrder}. The names after the first come from the aliases of either class. */
    private static List<String> names(JavaType type) {
        if (type.isArrayType()) {
            return names(type.getContentType()).stream()
                    .map(name -> "ArrayOf" + name)
                    .toList();
        }
        Class<?> raw = type.getRawClass();
        AvroRecord mark = raw.getAnnotation(AvroRecord.class);
        Stream<String> aliases = mark != null
                ? Stream.of(mark.aliases())
                : GeneratedClasses.isRecord(raw)
                        ? GeneratedClasses.schemaOf(raw).getAliases().stream()
                        : Stream.empty();
        List<String> names = Stream.concat(
                        Stream.of(mark == null || mark.name().isEmpty() ? legal(raw.getSimpleName()) : mark.name()),
                        aliases.map(alias -> alias.substring(alias.lastIndexOf('.') + 1)))
                .toList();
        for (int i = 0; i < type.containedTypeCount(); i++) {
            String joint = i == 0 ? "Of" : "And";
            List<String> endings = names(type.containedType(i));
            names = names.stream()
                    .flatMap(start -> endings.stream().map(end -> start + joint + end))
                    .distinct()
                    .limit(MAX_ALIASES)
                    .toList();
        }
        return names;
    }

    /**
     * Returns the name for a new definition. A second one with the same name, such as a class of which one property hides
     * a part, moves to another namespace. That is harmless, since readers compare names without namespaces.
     */
    Name claim(JavaType type) {
        Name wanted = of(type);
        Name name = wanted;
        for (int i = 2; taken.putIfAbsent(name.full(), false) != null; i++) {
            name = new Name(
                    wanted.name(),
                    (wanted.namespace().isEmpty() ? "" : wanted.namespace() + ".") + "variant" + i,
                    wanted.aliases());
        }
        return name;
    }

    /** Reserves the names within a generated class's schema, which cannot move. */
    void reserve(Schema schema, PropertyContext context) {
        switch (schema.getType()) {
            case ARRAY -> reserve(schema.getElementType(), context);
            case MAP -> reserve(schema.getValueType(), context);
            case UNION -> schema.getTypes().forEach(branch -> reserve(branch, context));
            case RECORD, ENUM, FIXED -> {
                Boolean generated = taken.putIfAbsent(schema.getFullName(), true);
                if (Boolean.FALSE.equals(generated)) {
                    throw context.unsupported(
                            "holds the generated type " + schema.getFullName() + ", whose name another class has too",
                            "Give that class another name with @AvroRecord");
                }
                if (generated == null && schema.getType() == Schema.Type.RECORD) {
                    schema.getFields().forEach(field -> reserve(field.schema(), context));
                }
            }
            default -> {}
        }
    }
}
