package dev.avrohttp.internal.codec.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.io.TextChecks;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.JsonStringEncoder;

/** Avro's Parsing Canonical Form with logical types kept, and the id that is made from it. */
public final class CanonicalForm {

    private static final String ARRAY_START = "{\"type\":\"array\",\"items\":";

    private static final long EMPTY_FINGERPRINT = 0xc15d213aa4d7a795L;
    private static final long[] FINGERPRINT_TABLE =
            LongStream.range(0, 256).map(CanonicalForm::tableEntry).toArray();

    private final StringBuilder text = new StringBuilder();
    private final Set<String> defined = new HashSet<>();

    /** Whether this is Avro's own form, which drops logical types and escapes nothing. */
    private final boolean avros;

    /** Takes the text piece by piece. With full names spelled out, the whole can be fifty times the schema's size. */
    private final @Nullable Consumer<byte[]> sink;

    private int parts;

    record Ids(String id, String arrayId, int parts) {}

    private CanonicalForm(boolean avros, @Nullable Consumer<byte[]> sink) {
        this.avros = avros;
        this.sink = sink;
    }

    public static String of(Schema schema) {
        CanonicalForm form = new CanonicalForm(false, null);
        form.append(schema);
        return form.text.toString();
    }

    static Ids ids(Schema schema) {
        MessageDigest single = sha256();
        MessageDigest array = sha256();
        array.update(ARRAY_START.getBytes(UTF_8));
        CanonicalForm form = new CanonicalForm(false, piece -> {
            single.update(piece);
            array.update(piece);
        });
        form.append(schema);
        form.flush();
        array.update((byte) '}');
        return new Ids(
                HexFormat.of().formatHex(single.digest(), 0, 12),
                HexFormat.of().formatHex(array.digest(), 0, 12),
                form.parts);
    }

    /** Avro's CRC-64 fingerprint. */
    static long fingerprint(Schema schema) {
        long[] sum = {EMPTY_FINGERPRINT};
        CanonicalForm form = new CanonicalForm(true, piece -> {
            for (byte next : piece) {
                sum[0] = (sum[0] >>> 8) ^ FINGERPRINT_TABLE[(int) (sum[0] ^ next) & 0xFF];
            }
        });
        form.append(schema);
        form.flush();
        return sum[0];
    }

    private static long tableEntry(long index) {
        long entry = index;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
            entry = (entry >>> 1) ^ (EMPTY_FINGERPRINT & -(entry & 1));
        }
        return entry;
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException ex) {
            throw new IllegalStateException(ex);
        }
    }

    private void flush() {
        if (sink != null) {
            // Half of a surrogate pair would become a question mark, and two names would share an id.
            sink.accept(TextChecks.requireWhole(text.toString()).getBytes(UTF_8));
            text.setLength(0);
        }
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
            case ARRAY, MAP -> {
                parts++;
                text.append("{\"type\":");
            }
            default -> {
                if (avros || schema.getProp(LogicalType.LOGICAL_TYPE_PROP) == null) {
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
        if (avros || name == null) {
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
        parts += items.size();
        text.append('[');
        for (int i = 0; i < items.size(); i++) {
            text.append(i == 0 ? "" : ",");
            each.accept(items.get(i));
            if (text.length() > 8192) {
                flush();
            }
        }
        text.append(']');
    }

    private void quote(String value) {
        text.append('"');
        if (avros) {
            text.append(value);
        } else {
            JsonStringEncoder.getInstance().quoteAsString(value, text);
        }
        text.append('"');
    }
}
