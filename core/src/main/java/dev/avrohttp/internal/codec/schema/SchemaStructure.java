package dev.avrohttp.internal.codec.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.avrohttp.internal.codec.support.JsonTrees;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reduces a schema to what its id stands for. Callers whose schemas differ in docs, defaults or other attributes share an id,
 * and a body that gives only the id could be from any of them.
 *
 * <p>Two marks stay, neither of which holds a caller's text: {@code "sensitive": true} if any caller has it, and a default of
 * null, for a union that starts with null, if all callers have it.
 */
final class SchemaStructure {
    private static final String SENSITIVE = "sensitive";
    private static final String DEFAULT = "default";

    private SchemaStructure() {}

    /** {@code earlier} is the structure that is known for the same id. Returns null if Avro cannot read its own text back. */
    static @Nullable KnownSchema of(KnownSchema schema, @Nullable KnownSchema earlier) {
        JsonNode tree = strip(read(schema));
        if (earlier != null) {
            JsonNode known = read(earlier);
            reconcile(tree, known);
            if (tree.equals(known)) {
                return earlier;
            }
        }
        String text = tree.toString();
        try {
            Schema parsed = text.equals(new String(schema.text(), UTF_8))
                    ? schema.schema()
                    : AvroLibrary.lenientParser().parse(text);
            KnownSchema structure = new KnownSchema(parsed, schema.origin(), true);
            return structure.id().equals(schema.id()) ? structure : null;
        } catch (RuntimeException ex) {
            return null;
        }
    }

    private static JsonNode read(KnownSchema schema) {
        return JsonTrees.read(new String(schema.text(), UTF_8));
    }

    private static JsonNode strip(JsonNode node) {
        if (node instanceof ArrayNode union) {
            for (int i = 0; i < union.size(); i++) {
                union.set(i, strip(union.get(i)));
            }
        } else if (node instanceof ObjectNode type) {
            if (type.path("type").asText("").equals("error")) {
                type.put("type", "record");
            }
            type.retain(structuralAttributes(type));
            type.path("fields").forEach(field -> stripField((ObjectNode) field));
            SchemaText.forEachChild(type, (holder, key) -> holder.set(key, strip(holder.get(key))));
            return type.size() == 1 ? type.get("type") : type;
        }
        return node;
    }

    private static List<String> structuralAttributes(ObjectNode type) {
        List<String> kept = new ArrayList<>(
                switch (type.path("type").asText("")) {
                    case "record" -> List.of("type", "name", "namespace", "fields");
                    case "enum" -> List.of("type", "name", "namespace", "symbols");
                    case "fixed" -> List.of("type", "name", "namespace", "size");
                    case "array" -> List.of("type", "items");
                    case "map" -> List.of("type", "values");
                    default -> List.of("type");
                });
        if (type.path("logicalType").isTextual()) {
            kept.add("logicalType");
        }
        for (String attribute : List.of("precision", "scale")) {
            if (type.path("logicalType").asText("").equals("decimal")
                    && type.path(attribute).isInt()) {
                kept.add(attribute);
            }
        }
        return kept;
    }

    private static void stripField(ObjectNode field) {
        boolean sensitive = field.path(SENSITIVE).asText("").equals("true");
        boolean optional = field.path(DEFAULT).isNull()
                && field.path("type").path(0).asText("").equals("null");
        field.retain("name", "type");
        if (optional) {
            field.putNull(DEFAULT);
        }
        if (sensitive) {
            field.put(SENSITIVE, true);
        }
    }

    /** Walks two trees of the same shape. */
    private static void reconcile(JsonNode node, JsonNode other) {
        if (node instanceof ObjectNode object) {
            if (!other.has(DEFAULT)) {
                object.remove(DEFAULT);
            }
            if (other.has(SENSITIVE)) {
                object.put(SENSITIVE, true);
            }
            for (String key : List.of("type", "fields", "items", "values")) {
                reconcile(object.path(key), other.path(key));
            }
        } else if (node.isArray()) {
            for (int i = 0; i < node.size(); i++) {
                reconcile(node.get(i), other.path(i));
            }
        }
    }
}
