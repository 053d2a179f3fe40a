package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.schema.CanonicalForm;
import dev.avrohttp.internal.codec.support.Fault;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** A record, held in a generated class, a generic record or an ordinary class. Its fields are added after it exists, for recursion. */
public final class RecordBinding implements Binding {

    private final Schema schema;
    private final @Nullable Constructor<?> constructor;
    private final Class<?> javaType;
    private List<FieldBinding> fields = List.of();
    private int footprint;
    private @Nullable ClassAccess access;
    private List<MethodHandle> getters = List.of();

    RecordBinding(Schema schema, @Nullable Constructor<?> constructor) {
        this(schema, constructor, constructor == null ? GenericData.Record.class : constructor.getDeclaringClass());
    }

    private RecordBinding(Schema schema, @Nullable Constructor<?> constructor, Class<?> javaType) {
        this.schema = schema;
        this.constructor = constructor;
        this.javaType = javaType;
    }

    /** Starts the binding of an ordinary class, which {@link #define(List, ClassAccess)} completes. */
    public static RecordBinding ordinary(Schema schema, Class<?> type) {
        return new RecordBinding(schema, null, type);
    }

    public void define(List<FieldBinding> defined, ClassAccess how) {
        this.fields = List.copyOf(defined);
        this.access = how;
        this.getters = how instanceof PropertyGetters own ? own.boxed() : List.of();
        this.footprint = how instanceof InstanceCreator creator ? creator.footprint() : 0;
    }

    /** How the properties of an ordinary class are reached; none for a generated or a generic record. */
    public @Nullable ClassAccess access() {
        return access;
    }

    void define(List<FieldBinding> defined) {
        this.fields = List.copyOf(defined);
        this.footprint = Footprint.ofRecord(this);
    }

    /** Starts a copy, which {@link #define(List)} completes. */
    RecordBinding withoutFields() {
        RecordBinding copy = new RecordBinding(schema, constructor, javaType);
        copy.access = access;
        copy.getters = getters;
        return copy;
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

    /** The constructor of the generated class; none for any other record. */
    public @Nullable Constructor<?> constructor() {
        return constructor;
    }

    public IndexedRecord create() {
        if (access != null) {
            return new InstanceCreator.Draft(schema, fields.size());
        }
        return constructor == null
                ? new GenericData.Record(schema)
                : (IndexedRecord) GeneratedClasses.instantiate(constructor);
    }

    /** Returns the Java value of a record from {@link #create} once all its fields are set. */
    public Object finish(IndexedRecord record) {
        return access instanceof InstanceCreator creator
                ? creator.create((InstanceCreator.Draft) record, fields)
                : record;
    }

    /** Sets a field that the body left out. An ordinary class has its own way with those. */
    public void putDefault(IndexedRecord record, int position, @Nullable Object value) {
        if (access == null) {
            record.put(position, value);
        }
    }

    /** Fields are taken by position, so a record of another version of the schema must not pass. */
    public IndexedRecord record(@Nullable Object value) {
        if (access instanceof PropertyGetters own) {
            own.check(value);
            return new PropertyGetters.View(schema, getters, Objects.requireNonNull(value));
        }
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
        if (access != null) {
            return value != null && value.getClass() == javaType;
        }
        return value instanceof IndexedRecord record
                && record.getSchema().getFullName().equals(schema.getFullName());
    }
}
