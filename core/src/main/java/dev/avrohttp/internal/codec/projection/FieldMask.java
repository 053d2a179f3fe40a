package dev.avrohttp.internal.codec.projection;

import dev.avrohttp.internal.codec.schema.KnownSchema;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The fields of a schema that a caller reads, as one bit for each. */
public final class FieldMask {
    private static final Base64.Encoder TEXT = Base64.getUrlEncoder().withoutPadding();

    private final FieldList fields;
    private final BitSet kept;
    private final String text;

    /** {@code kept} has the numbers of the fields that are read. */
    public FieldMask(FieldList fields, BitSet kept) {
        this.fields = fields;
        this.kept = kept.get(0, fields.size());
        this.text = TEXT.encodeToString(Arrays.copyOf(this.kept.toByteArray(), (fields.size() + 7) / 8));
    }

    public static FieldMask all(FieldList fields) {
        BitSet all = new BitSet();
        all.set(0, fields.size());
        return new FieldMask(fields, all);
    }

    /** Returns null unless the text is exactly that of a mask for these fields. */
    public static @Nullable FieldMask parse(FieldList fields, String text) {
        if (!fields.takesMask()) {
            return null;
        }
        try {
            FieldMask mask =
                    new FieldMask(fields, BitSet.valueOf(Base64.getUrlDecoder().decode(text)));
            return mask.text.equals(text) ? mask : null;
        } catch (IllegalArgumentException notBase64) {
            return null;
        }
    }

    public FieldList fields() {
        return fields;
    }

    /** The bits as they stand in a header. */
    public String text() {
        return text;
    }

    public boolean keeps(int number) {
        return number < 0 || kept.get(number);
    }

    public boolean keeps(String record, int position) {
        return keeps(fields.numberOf(record, position));
    }

    public boolean keepsAll() {
        return kept.cardinality() == fields.size();
    }

    /** Returns the schema without the other fields, or null if Avro does not take its names. Both ends of a call work out the same one. */
    public @Nullable KnownSchema project() {
        try {
            return new KnownSchema(project(fields.schema().parse(), new HashMap<>()), KnownSchema.Origin.PEER);
        } catch (AvroRuntimeException refused) {
            return null;
        }
    }

    private Schema project(Schema type, Map<String, Schema> records) {
        return switch (type.getType()) {
            case UNION ->
                Schema.createUnion(type.getTypes().stream()
                        .map(branch -> project(branch, records))
                        .toList());
            case ARRAY -> withProperties(Schema.createArray(project(type.getElementType(), records)), type);
            case MAP -> withProperties(Schema.createMap(project(type.getValueType(), records)), type);
            case RECORD ->
                records.containsKey(type.getFullName()) ? records.get(type.getFullName()) : record(type, records);
            default -> type;
        };
    }

    private Schema record(Schema whole, Map<String, Schema> records) {
        Schema record = Schema.createRecord(whole.getName(), null, whole.getNamespace(), whole.isError());
        records.put(whole.getFullName(), record);
        record.setFields(whole.getFields().stream()
                .filter(field -> keeps(whole.getFullName(), field.pos()))
                .map(field -> withProperties(new Schema.Field(field.name(), project(field.schema(), records)), field))
                .toList());
        return withProperties(record, whole);
    }

    /** They include a logical type, and the mark of a sensitive field. */
    private static <T extends JsonProperties> T withProperties(T copy, T original) {
        copy.addAllProps(original);
        return copy;
    }
}
