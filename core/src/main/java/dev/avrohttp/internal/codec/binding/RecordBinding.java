package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.schema.CanonicalForm;
import java.lang.reflect.Constructor;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** A record, held in a generated class or in a generic record. Its fields are added after it exists, for recursion. */
public final class RecordBinding implements Binding {

    private final Schema schema;
    private final @Nullable Constructor<?> constructor;
    private final Class<?> javaType;
    private List<FieldBinding> fields = List.of();
    private int footprint;

    RecordBinding(Schema schema, @Nullable Constructor<?> constructor) {
        this.schema = schema;
        this.constructor = constructor;
        this.javaType = constructor == null ? GenericData.Record.class : constructor.getDeclaringClass();
    }

    void define(List<FieldBinding> defined) {
        this.fields = List.copyOf(defined);
        this.footprint = Footprint.ofRecord(this);
    }

    /** See {@link Footprint#ofRecord}. */
    public int footprint() {
        return footprint;
    }

    @Override
    public Schema schema() {
        return schema;
    }

    public List<FieldBinding> fields() {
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

    /** Returns the Java value of a record from {@link #create} once all its fields are set. */
    public Object finish(IndexedRecord record) {
        return record;
    }

    /** Sets a field that the body left out. */
    public void putDefault(IndexedRecord record, int position, @Nullable Object value) {
        record.put(position, value);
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
        return other == schema
                || other.equals(schema)
                || CanonicalForm.of(other).equals(CanonicalForm.of(schema));
    }

    @Override
    public boolean holds(@Nullable Object value) {
        return value instanceof IndexedRecord record
                && record.getSchema().getFullName().equals(schema.getFullName());
    }
}
