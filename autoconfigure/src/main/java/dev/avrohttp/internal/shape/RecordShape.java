package dev.avrohttp.internal.shape;

import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.schema.WireForm;
import java.lang.reflect.Constructor;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** A record, held in a generated class or in a generic record. Its fields are added after it exists, for recursion. */
public final class RecordShape implements Shape {

    private final Schema schema;
    private final @Nullable Constructor<?> constructor;
    private final Class<?> javaType;
    private List<FieldShape> fields = List.of();

    RecordShape(Schema schema, @Nullable Constructor<?> constructor) {
        this.schema = schema;
        this.constructor = constructor;
        this.javaType = constructor == null ? GenericData.Record.class : constructor.getDeclaringClass();
    }

    void define(List<FieldShape> defined) {
        this.fields = List.copyOf(defined);
    }

    @Override
    public Schema schema() {
        return schema;
    }

    public List<FieldShape> fields() {
        return fields;
    }

    /** The constructor of the generated class; none for a generic record. */
    public @Nullable Constructor<?> constructor() {
        return constructor;
    }

    public IndexedRecord create() {
        return constructor == null
                ? new GenericData.Record(schema)
                : (IndexedRecord) GeneratedClasses.instantiate(constructor);
    }

    /** Fields are taken by position, so a record of another version of the schema must not pass. */
    public IndexedRecord record(@Nullable Object value) {
        if (value instanceof IndexedRecord record
                && ((constructor != null && javaType.isInstance(value)) || sameFields(record.getSchema()))) {
            return record;
        }
        throw Fault.mismatch(describe(), value);
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean sameFields(Schema other) {
        return other == schema || other.equals(schema) || WireForm.of(other).equals(WireForm.of(schema));
    }

    @Override
    public boolean holds(@Nullable Object value) {
        return value instanceof IndexedRecord record
                && record.getSchema().getFullName().equals(schema.getFullName());
    }
}
