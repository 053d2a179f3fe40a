package dev.avrohttp.internal.codec.type;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.binary.Compilation;
import dev.avrohttp.internal.codec.binary.DatumSource;
import dev.avrohttp.internal.codec.binary.RecordReader;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.lossless.LosslessReaders;
import dev.avrohttp.internal.codec.lossless.RetainedRecord;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.KnownSchema.Origin;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** The record types of one application. It holds their classes, and so must live no longer than the application. */
public final class RecordTypeCache {

    private final Limits limits;
    private final Compilation compilation;
    private final SchemaCatalog catalog;
    private final LosslessReaders lossless;
    private final MarkedClasses marked;
    private final Map<Class<?>, RecordType> generated = new ConcurrentHashMap<>();
    private final BoundedCache<SchemaInstance, RecordType> generic;

    /** Saves a schema that is too heavy for the cache from being bound again for each of its records. */
    private volatile WeakReference<@Nullable RecordType> latest = new WeakReference<>(null);

    /** For generated and generic records only. */
    public RecordTypeCache(Limits limits, Compilation compilation) {
        this(limits, compilation, List.of(), () -> {
            throw new IllegalArgumentException("An ordinary class needs an AvroCodec.");
        });
    }

    public RecordTypeCache(
            Limits limits, Compilation compilation, List<String> packages, Supplier<ClassDescription.Source> classes) {
        this.limits = limits;
        this.compilation = compilation;
        this.catalog = new SchemaCatalog(limits);
        this.lossless = new LosslessReaders(limits);
        this.marked = new MarkedClasses(
                packages,
                classes,
                (type, described) -> new RecordType(
                        catalog.keep(described.written().schema(), Origin.CLASS),
                        described.read(),
                        type,
                        described,
                        limits,
                        compilation));
        this.generic = SchemaCatalog.cache(SchemaCatalog.capacity(limits), type -> List.of(type.schema()));
    }

    public Limits limits() {
        return limits;
    }

    public SchemaCatalog catalog() {
        return catalog;
    }

    public MarkedClasses marked() {
        return marked;
    }

    /** The generated and ordinary classes that have been used. */
    public Collection<RecordType> inUse() {
        return Stream.concat(generated.values().stream(), marked.inUse()).toList();
    }

    public RecordType of(Class<?> recordClass) {
        RecordType type = generated.get(recordClass);
        return type != null ? type : add(recordClass);
    }

    /** An anonymous subclass, as in {@code new Order() {{ ... }}}, is written as the class that it extends. */
    private RecordType add(Class<?> recordClass) {
        if (recordClass.isAnonymousClass() && GeneratedClasses.isRecord(recordClass.getSuperclass())) {
            return of(recordClass.getSuperclass());
        }
        return generated.computeIfAbsent(recordClass, key -> {
            RecordBinding binding = BindingFactory.of(key);
            return new RecordType(catalog.keep(binding.schema(), Origin.CLASS), binding, key, limits, compilation);
        });
    }

    /** The type for reading a schema's data as generic records. */
    public RecordType generic(KnownSchema schema) {
        return schema.derive(
                RecordType.class,
                () -> new RecordType(schema, BindingFactory.generic(schema.schema()), null, limits, compilation));
    }

    /** The same for a schema that the application hands over. */
    @SuppressWarnings("ReferenceEquality")
    public RecordType generic(Schema schema) {
        SchemaInstance key = new SchemaInstance(schema);
        RecordType type = generic.get(key);
        if (type == null) {
            type = latest.get();
            if (type == null || type.schema().schema() != schema) {
                type = generic(new KnownSchema(schema, Origin.GENERIC));
                latest = new WeakReference<>(type);
            }
            generic.put(key, type);
        }
        return type;
    }

    /** The type that a record is written as. */
    public RecordType ofValue(@Nullable Object record) {
        if (record instanceof SpecificRecord) {
            return of(record.getClass());
        }
        if (!(record instanceof IndexedRecord indexed)) {
            throw Fault.mismatch("an Avro record", record);
        }
        return remembered(generic(indexed.getSchema()));
    }

    private RecordType remembered(RecordType type) {
        catalog.remember(type.schema());
        return type;
    }

    /** Returns how to read one record of a writer's schema as the body type's item. */
    public DatumSource reader(BodyType target, KnownSchema written) {
        RecordType type = declared(target);
        if (type == null) {
            RecordType any = generic(written);
            return any.binding() instanceof RecordBinding
                    ? any.reader()
                    : (in, depth) -> any.asRecord(any.reader().read(in, depth));
        }
        RecordReader reader = type.reader(written.origin().isOwn() ? written : catalog.preferOwn(written));
        if (!target.lossless()) {
            return reader;
        }
        RecordType whole = generic(written);
        return lossless.reader(
                whole.binding(), whole.reader(), type.binding(), reader, target.kind() == BodyType.Kind.LIST);
    }

    /**
     * Asks for the container if the handler of a {@link Lossless} body could add a record that needs the caller's defaults, and
     * the body gave only an id.
     */
    public void requireDefaults(BodyType target, KnownSchema written) {
        RecordType type = target.lossless() && written.isStructureOnly() ? declared(target) : null;
        if (type != null
                && written.derive(
                        List.of(type), () -> LosslessReaders.mayNeedDefaults(written.schema(), type.binding()))) {
            throw Fault.stating(
                    Reason.UNKNOWN_SCHEMA,
                    "This endpoint needs the defaults of the writer's schema, and an id does not carry them.");
        }
    }

    /** Prepares a record, a {@link Lossless} one, or a collection of either. */
    public ResolvedBody resolve(Object value, BodyType declared) {
        // On Java 17 a test for an interface that fails costs a tenth of a small record's time, and one for a class
        // nothing.
        return value instanceof SpecificRecordBase
                ? new ResolvedBody(of(value.getClass()), value, false)
                : resolveOther(value, declared);
    }

    private ResolvedBody resolveOther(Object value, BodyType declared) {
        if (declared instanceof BodyType.Marked marked) {
            return new ResolvedBody(marked.type(), value, value instanceof Collection<?>);
        }
        if (!(value instanceof Collection<?> items) || value instanceof IndexedRecord) {
            Object record = unwrap(value);
            return new ResolvedBody(ofValue(record), Objects.requireNonNull(record), false);
        }
        RecordType type = null;
        List<@Nullable Object> records = new ArrayList<>(items.size());
        try {
            for (Object item : items) {
                Object record = unwrap(item);
                type = sameType(declared, type, record);
                records.add(record);
            }
        } catch (Fault fault) {
            throw fault.inItem(records.size());
        }
        return new ResolvedBody(type == null ? declared(declared) : type, records, true);
    }

    /** Whether a list has records of more than one schema, which only JSON can hold. */
    public boolean isMixed(Collection<?> items) {
        Object first = null;
        for (Object item : items) {
            Object kind = item instanceof Lossless<?>
                    ? item
                    : item instanceof UnionRootRecord member
                            ? member.union()
                            : item instanceof GenericData.Record record
                                    ? record.getSchema()
                                    : item == null ? null : item.getClass();
            if (first != null && !first.equals(kind)) {
                return true;
            }
            first = kind;
        }
        return false;
    }

    public @Nullable RecordType declared(BodyType type) {
        if (type instanceof BodyType.Generated generated) {
            return of(generated.recordClass());
        }
        return type instanceof BodyType.Marked marked ? marked.type() : null;
    }

    /** Returns the record to write for a value. */
    public static @Nullable Object unwrap(@Nullable Object value) {
        if (!(value instanceof SpecificRecordBase) && value instanceof Lossless<?> lossless) {
            return lossless instanceof RetainedRecord<?> retained ? retained.merged() : lossless.get();
        }
        return value;
    }

    /** Returns the type of the records so far with one more, which must be written in the same schema. */
    public RecordType sameType(BodyType declared, @Nullable RecordType type, @Nullable Object record) {
        if (type != null && record != null && record.getClass() == type.javaClass()) {
            return type;
        }
        RecordType fixed = type != null && type.description() != null
                ? type
                : declared instanceof BodyType.Marked marked ? marked.type() : null;
        if (fixed != null) {
            if (record == null) {
                throw Fault.mismatch("a record", null);
            }
            return fixed;
        }
        if (type != null && record instanceof GenericData.Record other && holds(type, other)) {
            return type;
        }
        RecordType next = record instanceof UnionRootRecord member ? remembered(member.union()) : ofValue(record);
        if (type != null && !next.schema().id().equals(type.schema().id())) {
            throw Fault.stating(
                            Reason.UNWRITABLE,
                            "Binary Avro holds records of one schema, but the record at {path} is " + name(next)
                                    + " and those before it are " + name(type) + ".")
                    .hint("Write them as JSON, or put them in a record with a union field.");
        }
        return type == null ? next : type;
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean holds(RecordType type, GenericData.Record record) {
        return type.binding() instanceof UnionBinding union
                ? union.holds(record)
                : type.javaClass() == null && type.schema().schema() == record.getSchema();
    }

    private static String name(RecordType type) {
        return Excerpt.name(type.schema().schema().getFullName()) + " ("
                + type.schema().id() + ")";
    }

    /** Compares by identity, since {@code Schema.equals} overlooks docs and aliases. */
    private record SchemaInstance(Schema schema) {
        @Override
        @SuppressWarnings("ReferenceEquality")
        public boolean equals(Object other) {
            return other instanceof SchemaInstance instance && instance.schema == schema;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(schema);
        }
    }
}
