package dev.avrohttp.internal.codec.schema;

import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** The schema of a datum: a known schema, or an array of it. */
public record WriterSchema(KnownSchema item, boolean array) {

    public static WriterSchema of(Schema schema, KnownSchema.Origin origin) {
        boolean array = schema.getType() == Schema.Type.ARRAY;
        return new WriterSchema(new KnownSchema(array ? schema.getElementType() : schema, origin), array);
    }

    public String id() {
        return array ? item.arrayId() : item.id();
    }

    public Schema schema() {
        return array ? Schema.createArray(item.schema()) : item.schema();
    }

    /** Avro's CRC-64 fingerprint, for single-object encoding. */
    public long fingerprint() {
        return item.derive(
                array ? "array fingerprint" : "fingerprint", () -> SchemaNormalization.parsingFingerprint64(schema()));
    }

    /** Knowing T is also knowing the array of T, and the reverse. */
    public List<WriterSchema> bothForms() {
        return List.of(new WriterSchema(item, false), new WriterSchema(item, true));
    }
}
