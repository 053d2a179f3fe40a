package dev.avrohttp.internal.codec;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.Lossless;
import dev.avrohttp.internal.Excerpt;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.binary.Compilation;
import dev.avrohttp.internal.binary.DatumSource;
import dev.avrohttp.internal.binary.RecordReader;
import dev.avrohttp.internal.lossless.Retained;
import dev.avrohttp.internal.schema.KnownSchema;
import dev.avrohttp.internal.schema.KnownSchema.Origin;
import dev.avrohttp.internal.schema.SchemaCatalog;
import dev.avrohttp.internal.shape.RecordShape;
import dev.avrohttp.internal.shape.Shapes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** The record types of one application. It holds their classes, and so must live no longer than the application. */
public final class RecordTypes {

    private final Limits limits;
    private final Compilation compilation;
    private final SchemaCatalog catalog;
    private final Map<Class<?>, RecordType> generated = new ConcurrentHashMap<>();
    private final Cache<Schema, RecordType> generic;

    public RecordTypes(Limits limits, Compilation compilation) {
        this.limits = limits;
        this.compilation = compilation;
        this.catalog = new SchemaCatalog(limits);
        // Weak keys for their comparison by identity: Schema.equals overlooks docs and aliases.
        this.generic = Caffeine.newBuilder()
                .executor(Runnable::run)
                .weakKeys()
                .maximumWeight(2L * limits.maxSchemaSize())
                .<Schema, RecordType>weigher((schema, type) -> SchemaCatalog.weight(type.schema()))
                .build();
    }

    public Limits limits() {
        return limits;
    }

    public SchemaCatalog catalog() {
        return catalog;
    }

    /** The generated classes that have been used. */
    public Collection<RecordType> inUse() {
        return generated.values();
    }

    public RecordType of(Class<?> recordClass) {
        RecordType type = generated.get(recordClass);
        return type != null
                ? type
                : generated.computeIfAbsent(recordClass, key -> {
                    RecordShape shape = Shapes.of(key);
                    return new RecordType(catalog.keep(shape.schema(), Origin.CLASS), shape, key, limits, compilation);
                });
    }

    /** The type for reading a schema's data as generic records. */
    public RecordType generic(KnownSchema schema) {
        return schema.derive(
                RecordType.class,
                () -> new RecordType(schema, Shapes.generic(schema.schema()), null, limits, compilation));
    }

    /** The type that a record is written as. */
    public RecordType ofValue(@Nullable Object record) {
        if (record instanceof SpecificRecord) {
            return of(record.getClass());
        }
        if (!(record instanceof IndexedRecord indexed)) {
            throw Fault.mismatch("an Avro record", record);
        }
        RecordType type = generic.get(indexed.getSchema(), schema -> generic(new KnownSchema(schema, Origin.GENERIC)));
        catalog.remember(type.schema());
        return type;
    }

    /** Returns how to read one record of a writer's schema as the body type's item. */
    public DatumSource reader(BodyType target, KnownSchema written) {
        Class<?> recordClass = target.recordClass();
        if (recordClass == null) {
            return generic(written).reader();
        }
        RecordType type = of(recordClass);
        RecordReader reader = type.reader(written.origin().isOwn() ? written : catalog.preferOwn(written));
        if (!target.lossless()) {
            return reader;
        }
        RecordType whole = generic(written);
        return (in, depth) -> Retained.read(in, depth, whole.shape(), whole.reader(), type.shape(), reader, limits);
    }

    /** Prepares a record, a {@link Lossless} one, or a collection of either. */
    public Outgoing outgoing(Object value, BodyType declared) {
        // On Java 17 a test for an interface that fails costs a tenth of a small record's time, and one for a class
        // nothing.
        return value instanceof SpecificRecordBase
                ? new Outgoing(of(value.getClass()), value, false)
                : outgoingOther(value, declared);
    }

    private Outgoing outgoingOther(Object value, BodyType declared) {
        if (!(value instanceof Collection<?> items) || value instanceof IndexedRecord) {
            Object record = unwrap(value);
            return new Outgoing(ofValue(record), Objects.requireNonNull(record), false);
        }
        RecordType type = null;
        List<@Nullable Object> records = new ArrayList<>(items.size());
        try {
            for (Object item : items) {
                Object record = unwrap(item);
                type = sameType(type, record);
                records.add(record);
            }
        } catch (Fault fault) {
            throw fault.inItem(records.size());
        }
        return new Outgoing(type == null ? declared(declared) : type, records, true);
    }

    public @Nullable RecordType declared(BodyType type) {
        return type.recordClass() == null ? null : of(type.recordClass());
    }

    /** Returns the record to write for a value. */
    public static @Nullable Object unwrap(@Nullable Object value) {
        if (!(value instanceof SpecificRecordBase) && value instanceof Lossless<?> lossless) {
            return lossless instanceof Retained<?> retained ? retained.merged() : lossless.get();
        }
        return value;
    }

    /** Returns the type of the records so far with one more, which must be written in the same schema. */
    public RecordType sameType(@Nullable RecordType type, @Nullable Object record) {
        if (type != null && record != null && record.getClass() == type.javaClass()) {
            return type;
        }
        RecordType next = ofValue(record);
        if (type != null && !next.schema().id().equals(type.schema().id())) {
            throw Fault.of(Reason.UNWRITABLE, "records of one schema, " + name(type) + ",", name(next));
        }
        return type == null ? next : type;
    }

    private static String name(RecordType type) {
        return Excerpt.name(type.schema().schema().getFullName()) + " "
                + type.schema().id();
    }
}
