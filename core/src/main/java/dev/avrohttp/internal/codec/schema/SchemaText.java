package dev.avrohttp.internal.codec.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.avrohttp.internal.codec.support.JsonTrees;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;

/** Works on a schema as JSON, where Avro's own model allows no change. */
public final class SchemaText {

    private static final List<String> JAVA_CLASSES = List.of("java-class", "java-key-class", "java-element-class");

    private SchemaText() {}

    /** The schema as it stood in its source, before the generator marked its strings. Registries compare text. */
    public static String withoutStringHints(Schema schema) {
        return withoutStringHints(JsonTrees.read(schema.toString())).toString();
    }

    private static JsonNode withoutStringHints(JsonNode node) {
        if (node instanceof ArrayNode union) {
            for (int i = 0; i < union.size(); i++) {
                union.set(i, withoutStringHints(union.get(i)));
            }
        } else if (node instanceof ObjectNode type) {
            if (type.remove(GenericData.STRING_PROP) != null && type.size() == 1) {
                return type.get("type");
            }
            forEachChild(type, (holder, key) -> holder.set(key, withoutStringHints(holder.get(key))));
        }
        return node;
    }

    /** Drops the attributes that would have stock Avro load a class, should the application hand it the schema. */
    static void dropJavaClasses(ObjectNode type) {
        type.remove(JAVA_CLASSES);
    }

    /** Visits each place in a type's definition that holds another type. */
    static void forEachChild(ObjectNode type, BiConsumer<ObjectNode, String> visitor) {
        switch (type.path("type").asText("")) {
            case "record", "error" -> {
                for (JsonNode field : type.path("fields")) {
                    if (field instanceof ObjectNode holder && holder.has("type")) {
                        visitor.accept(holder, "type");
                    }
                }
            }
            case "array" -> visitIfPresent(type, "items", visitor);
            case "map" -> visitIfPresent(type, "values", visitor);
            default -> {}
        }
    }

    private static void visitIfPresent(ObjectNode type, String key, BiConsumer<ObjectNode, String> visitor) {
        if (type.has(key)) {
            visitor.accept(type, key);
        }
    }
}
