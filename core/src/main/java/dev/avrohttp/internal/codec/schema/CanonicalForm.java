package dev.avrohttp.internal.codec.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.bytes.Bytes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import tools.jackson.core.io.JsonStringEncoder;

/** Avro's Parsing Canonical Form with logical types kept, and the id that is made from it. */
public final class CanonicalForm {

    private final StringBuilder text = new StringBuilder();
    private final Set<String> defined = new HashSet<>();

    private CanonicalForm() {}

    public static String of(Schema schema) {
        CanonicalForm form = new CanonicalForm();
        form.append(schema);
        return form.text.toString();
    }

    static String arrayOf(String canonicalForm) {
        return "{\"type\":\"array\",\"items\":" + canonicalForm + "}";
    }

    static String id(String canonicalForm) {
        return Bytes.of(canonicalForm.getBytes(UTF_8)).sha256().substring(0, 24);
    }

    private void append(Schema schema) {
        String type = schema.getType().getName();
        switch (schema.getType()) {
            case UNION -> {
                list(schema.getTypes(), this::append);
                return;
            }
            case RECORD, ENUM, FIXED -> {
                if (!defined.add(schema.getFullName())) {
                    quote(schema.getFullName());
                    return;
                }
                text.append("{\"name\":");
                quote(schema.getFullName());
                text.append(",\"type\":");
            }
            case ARRAY, MAP -> text.append("{\"type\":");
            default -> {
                if (schema.getProp(LogicalType.LOGICAL_TYPE_PROP) == null) {
                    quote(type);
                    return;
                }
                text.append("{\"type\":");
            }
        }
        quote(type);
        content(schema);
        logicalType(schema);
        text.append('}');
    }

    private void content(Schema schema) {
        switch (schema.getType()) {
            case RECORD -> {
                text.append(",\"fields\":");
                list(schema.getFields(), field -> {
                    text.append("{\"name\":");
                    quote(field.name());
                    text.append(",\"type\":");
                    append(field.schema());
                    text.append('}');
                });
            }
            case ENUM -> {
                text.append(",\"symbols\":");
                list(schema.getEnumSymbols(), this::quote);
            }
            case FIXED -> text.append(",\"size\":").append(schema.getFixedSize());
            case ARRAY -> {
                text.append(",\"items\":");
                append(schema.getElementType());
            }
            case MAP -> {
                text.append(",\"values\":");
                append(schema.getValueType());
            }
            default -> {}
        }
    }

    /** Goes by the attributes, so that an id does not depend on which logical types this JVM has registered. */
    private void logicalType(Schema schema) {
        String name = schema.getProp(LogicalType.LOGICAL_TYPE_PROP);
        if (name == null) {
            return;
        }
        text.append(",\"logicalType\":");
        quote(name);
        if (name.equals("decimal")) {
            for (String attribute : List.of("precision", "scale")) {
                text.append(",\"").append(attribute).append("\":");
                text.append(schema.getObjectProp(attribute) instanceof Integer value ? value.toString() : "0");
            }
        }
    }

    private <T> void list(List<T> items, Consumer<T> each) {
        text.append('[');
        for (int i = 0; i < items.size(); i++) {
            text.append(i == 0 ? "" : ",");
            each.accept(items.get(i));
        }
        text.append(']');
    }

    private void quote(String value) {
        text.append('"');
        JsonStringEncoder.getInstance().quoteAsString(value, text);
        text.append('"');
    }
}
