package dev.avrohttp.internal.codec.schema;

import java.util.List;
import org.apache.avro.Schema;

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
        return item.derive(array ? "array fingerprint" : "fingerprint", () -> CanonicalForm.fingerprint(schema()));
    }

    /** A reader that knows the id of T also accepts the id of an array of T, and the reverse. */
    public List<WriterSchema> bothForms() {
        return List.of(new WriterSchema(item, false), new WriterSchema(item, true));
    }
}
