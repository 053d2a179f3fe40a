package dev.avrohttp.internal.codec.type;

import dev.avrohttp.internal.codec.binary.Compilation;
import dev.avrohttp.internal.codec.binary.PlannedFields;
import dev.avrohttp.internal.codec.binary.RecordReader;
import dev.avrohttp.internal.codec.binary.RecordWriter;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ProjectedBindings;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.json.JsonAdapter;
import dev.avrohttp.internal.codec.projection.FieldList;
import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.projection.FieldUse;
import dev.avrohttp.internal.codec.projection.Projectable;
import dev.avrohttp.internal.codec.projection.Projector;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** All that is built once for a generated or an ordinary class, or for the schema of generic records. */
public final class RecordType implements Projectable<RecordOutput> {

    private static final int MAX_SIZE_HINT = 256 << 10;

    /** The memory that a binding and a JSON mapping take for each part of a schema. */
    private static final int BINDING_FOOTPRINT = 80;

    private static final int JSON_FOOTPRINT = 280;

    private final KnownSchema schema;
    private final Binding binding;
    private final @Nullable Class<?> javaClass;
    private final @Nullable ClassDescription description;
    private final Limits limits;
    private final Compilation compilation;
    private final RecordOutput whole;
    private final RecordReader reader;
    private final Supplier<JsonAdapter> json;
    private final Supplier<JsonAdapter> jsonList;

    /** Sizes of recent bodies, to start a buffer that seldom grows. A stale one costs only a copy. */
    private final int[] sizeHints = {64, 64, 256, 256};

    RecordType(
            KnownSchema schema, Binding binding, @Nullable Class<?> javaClass, Limits limits, Compilation compilation) {
        this(schema, binding, javaClass, null, limits, compilation);
    }

    /** For an ordinary class, {@code binding} is the one that it is read with. */
    RecordType(
            KnownSchema schema,
            Binding binding,
            @Nullable Class<?> javaClass,
            @Nullable ClassDescription description,
            Limits limits,
            Compilation compilation) {
        this.schema = schema;
        this.description = description;
        this.binding = binding;
        this.javaClass = javaClass;
        this.limits = limits;
        this.compilation = compilation;
        this.whole = new RecordOutput(schema, new RecordWriter(written(), compilation));
        // A class with a required write-only property cannot read what it writes.
        this.reader = new RecordReader(schema, binding, limits, compilation, description != null);
        Supplier<JsonAdapter> single = new Lazy<>(() -> {
            schema.grow((long) JSON_FOOTPRINT * schema.parts());
            return description == null
                    ? JsonAdapter.of(binding, schema, this::asRecord)
                    : JsonAdapter.of(description.written(), binding);
        });
        schema.grow((long) BINDING_FOOTPRINT * schema.parts());
        this.json = single;
        this.jsonList = new Lazy<>(() -> single.get().list());
    }

    /** For a schema that is not a record itself: takes a value that was read as a body or as an item of one. */
    Object asRecord(@Nullable Object value) {
        if (value instanceof IndexedRecord record) {
            return new UnionRootRecord(record, this);
        }
        Binding found = binding instanceof UnionBinding union ? union.branches().get(union.branchOf(value)) : binding;
        throw Fault.incompatible("a record", found.describe() + " in the writer's schema");
    }

    @Override
    public KnownSchema schema() {
        return schema;
    }

    public Binding binding() {
        return binding;
    }

    public @Nullable Class<?> javaClass() {
        return javaClass;
    }

    /** None unless this is an ordinary class. */
    public @Nullable ClassDescription description() {
        return description;
    }

    /** The plain JSON of an ordinary class, which is its mapper's; none for any other type. */
    public ClassDescription.@Nullable Json mapperJson() {
        return description == null ? null : description.json();
    }

    /** The record's full name. A union has that of the class which it stands for. */
    public String name() {
        return description == null ? schema.schema().getFullName() : description.name();
    }

    public RecordWriter writer() {
        return whole.writer();
    }

    private Binding written() {
        return description == null ? binding : description.written();
    }

    /** Returns what writes every field, or those that a caller reads. */
    public RecordOutput output(Projector projector) {
        return Objects.requireNonNullElse(projector.project(this), whole);
    }

    @Override
    public FieldList fields() {
        return FieldList.of(schema);
    }

    @Override
    public List<String> fieldNames() {
        return fields().names();
    }

    @Override
    public RecordOutput project(FieldMask mask, KnownSchema projected) {
        return new RecordOutput(projected, new RecordWriter(ProjectedBindings.of(written(), mask), compilation));
    }

    /** What this type reads of a writer's schema. */
    public FieldUse useOf(KnownSchema written) {
        return PlannedFields.of(written, binding, limits);
    }

    public JsonAdapter json(boolean list) {
        return list ? jsonList.get() : json.get();
    }

    public RecordReader reader() {
        return reader;
    }

    /** A refusal is kept as a plan is, so that a small request cannot have a large schema planned again and again. */
    @SuppressWarnings("ReferenceEquality")
    public RecordReader reader(KnownSchema written) {
        if (written == schema || written.id().equals(schema.id())) {
            return reader;
        }
        Object planned = written.derive(this, () -> {
            try {
                return new RecordReader(written, binding, limits, compilation);
            } catch (Fault fault) {
                return fault;
            }
        });
        if (planned instanceof Fault fault) {
            throw fault.copy();
        }
        return (RecordReader) planned;
    }

    public int sizeHint(boolean isJson, boolean list) {
        return sizeHints[slot(isJson, list)];
    }

    public void noteSize(boolean isJson, boolean list, int size) {
        int hint = sizeHints[slot(isJson, list)];
        int wanted = (int) Math.min(MAX_SIZE_HINT, size + 16L);
        // Writing only on a real change keeps the array in every core's cache.
        if (hint < wanted || hint > 2 * wanted) {
            sizeHints[slot(isJson, list)] = wanted;
        }
    }

    private static int slot(boolean isJson, boolean list) {
        return (isJson ? 2 : 0) + (list ? 1 : 0);
    }
}
