package dev.avrohttp.internal.codec.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.JsonTrees;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;

/** Parses schemas from outside the application. Avro's parser sees one only after it is known to be harmless. */
public final class PeerSchemaParser {

    /** A namespace is copied into every name below it, so a long one would multiply the schema's size. */
    private static final int MAX_NAME = 255;

    private static final Set<String> NAMED = Set.of("record", "error", "enum", "fixed");

    private final Limits limits;
    private final Schema.Parser parser = AvroLibrary.lenientParser();
    private final Set<String> defined =
            new HashSet<>(List.of("null", "boolean", "int", "long", "float", "double", "bytes", "string"));
    private long size;

    public PeerSchemaParser(Limits limits) {
        this.limits = limits;
    }

    /** Parses one schema, which may refer to those that this parser has read before. */
    public Schema parse(byte[] text) {
        size += text.length;
        if (size > limits.maxSchemaSize()) {
            throw limits.schemaTooLarge(size);
        }
        if (TextChecks.firstInvalid(text, 0, text.length) >= 0) {
            throw invalid("text that is not UTF-8");
        }
        Schema schema;
        try {
            JsonNode tree = JsonTrees.read(new String(text, UTF_8));
            screen(tree, 0);
            schema = parser.parse(tree.toString());
        } catch (Fault fault) {
            throw fault;
        } catch (RuntimeException ex) {
            if (ex.getCause() instanceof StreamConstraintsException
                    && String.valueOf(ex.getMessage()).contains("nesting depth")) {
                throw limits.tooDeep();
            }
            throw invalid("one that does not parse (" + Fault.complaint(ex) + ")");
        }
        new SchemaBounds(limits).check(schema);
        return schema;
    }

    private void screen(JsonNode node, int depth) {
        if (node.isTextual()) {
            if (!defined.contains(simpleName(node))) {
                throw invalid("the undefined name " + Excerpt.quoted(node.textValue()));
            }
        } else if (node.isArray()) {
            node.forEach(branch -> screen(branch, depth));
        } else if (node instanceof ObjectNode type) {
            SchemaText.dropJavaClasses(type);
            simpleName(type.path("namespace"));
            String name = simpleName(type.path("name"));
            if (!name.isEmpty()) {
                defined.add(name);
            } else if (NAMED.contains(type.path("type").asText(""))) {
                throw invalid("a record, enum or fixed type with no name");
            }
            for (JsonNode symbol : type.path("symbols")) {
                if (!symbol.isTextual() && type.path("type").asText("").equals("enum")) {
                    throw invalid("an enum symbol that is not a string");
                }
            }
            SchemaText.forEachChild(type, (holder, key) -> {
                if (depth >= limits.maxDepth()) {
                    throw limits.tooDeep();
                }
                if (key.equals("type")) {
                    // On a field the attribute means nothing, and Avro would log its text.
                    holder.remove(LogicalType.LOGICAL_TYPE_PROP);
                }
                screen(holder.get(key), depth + 1);
            });
        }
    }

    private static String simpleName(JsonNode node) {
        String name = node.asText("");
        if (name.length() > MAX_NAME) {
            throw invalid("a name of more than " + MAX_NAME + " characters");
        }
        return name.substring(name.lastIndexOf('.') + 1);
    }

    static Fault invalid(String found) {
        return Fault.malformed("a valid Avro schema", found);
    }
}
