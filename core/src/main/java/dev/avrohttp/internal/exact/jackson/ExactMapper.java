package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.memory.WouldBlock;
import dev.avrohttp.internal.codec.projection.FieldReader;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;

/**
 * Writes and reads the exact form for one Jackson mapper. A value that is read is the one that this mapper makes of the JSON which
 * the writer's mapper would have written. Wherever that is not sure, a method throws {@link JsonReason.StaysJson}, and the caller
 * leaves the whole body to Jackson.
 */
public final class ExactMapper {
    /** The memory that Jackson's objects are taken to need for each byte of JSON. */
    public static final int JSON_FOOTPRINT = 6;

    /** What Jackson makes of JSON cannot be measured as it goes. A body that needs more of it than this is better sent as JSON. */
    public static final int MAX_UNMEASURED = 1 << 20;

    private static final int MAX_TYPES = 2048;

    /** A larger schema than this library writes is not worth the time that a peer could make it spend on planning. */
    private static final int MAX_PARTS = 40_000;

    /** The memory that each cache of plans may take: the writers, the beans that they share, and the shared readers. */
    private static final long CACHE_SIZE = Runtime.getRuntime().maxMemory() / 24;

    final ScalarProbes probes;
    final BoundedCache<BeanPlans.Key, BeanPlans.Bean> sharedBeans =
            new BoundedCache<>(CACHE_SIZE, BeanPlans.Bean::weight);

    private final ObjectMapper mapper;
    private final SharedReaders sharedReaders;
    private final boolean writes;
    private final boolean reads;
    private final boolean usualText;
    private final BoundedCache<Object, ExactWriter> writers = new BoundedCache<>(CACHE_SIZE, ExactMapper::weightOf);
    private final BoundedCache<JavaType, Integer> largestObjects = BoundedCache.ofSize(MAX_TYPES);

    /**
     * A body that has been read.
     *
     * @param gains whether enough of it was read by compiled code for it to be quicker than JSON
     * @param leaves how many parts were left to Jackson
     */
    public record Read(Object value, boolean gains, int leaves) {}

    public ExactMapper(ObjectMapper mapper) {
        this.mapper = mapper;
        this.probes = new ScalarProbes(mapper);
        this.sharedReaders = new SharedReaders(probes, CACHE_SIZE);
        this.writes = holds(() -> MapperSettings.allowWriting(mapper));
        this.reads = holds(() -> MapperSettings.allowReading(mapper));
        this.usualText = writes && MapperSettings.giveUsualText(mapper);
    }

    /** A writer that the cache would not keep would be planned for every body, so a few of the largest always fit. */
    private static long weightOf(ExactWriter writer) {
        return Math.min(CACHE_SIZE / 4, Math.max(CACHE_SIZE / MAX_TYPES, writer.weight()));
    }

    private static boolean holds(BooleanSupplier test) {
        try {
            return test.getAsBoolean();
        } catch (RuntimeException | LinkageError unknownJackson) {
            return false;
        }
    }

    public ObjectMapper mapper() {
        return mapper;
    }

    /** Whether the JSON that a reader makes of the exact form has the very bytes that the mapper writes. */
    public boolean hasUsualText() {
        return usualText;
    }

    /**
     * Returns the writer for values of one class.
     *
     * @param key stands for the class and the declared type. Bodies with one key share a schema.
     * @param declared gives the type that Jackson is told to write, or null where it goes by the class
     */
    public ExactWriter writer(Object key, Class<?> valueClass, Supplier<@Nullable JavaType> declared) {
        if (!writes) {
            throw JsonReason.MAPPER.exception();
        }
        ExactWriter writer = writers.get(key);
        if (writer == null) {
            writer = new ExactWriter(this, valueClass, declared.get());
            writers.put(key, writer);
        }
        return writer;
    }

    /** Is told when a writer has a new plan. */
    void reweigh() {
        writers.reweigh();
    }

    /**
     * Throws a {@link Fault} if the account refuses the memory. Any other failure, a fault in the data too, ends in {@link JsonReason.StaysJson},
     * and {@link ExactDatum#check} tells them apart.
     */
    public Read read(ExactDatum datum, JavaType type, Limits limits, MemoryAccount account) {
        long before = account.used();
        try {
            ExactInput in = new ExactInput(mapper, datum.bytes(), largestObject(type), limits, account);
            KnownSchema schema = datum.schema().known();
            // Base64 is the longest that a string can be for its bytes.
            if (!reads || 2L * datum.bytes().length() > in.bounds.getMaxStringLength() || schema.parts() > MAX_PARTS) {
                throw JsonReason.MAPPER.exception();
            }
            ValueReader reader = reader(datum.schema(), type);
            Object value = account.<@Nullable Object>decode(true, () -> read(reader, in));
            in.finish();
            return new Read(
                    Objects.requireNonNull(value), gains(datum.bytes().length(), in.leaves, in.leafBytes), in.leaves);
        } catch (Throwable ex) {
            account.releaseTo(before);
            throw ex instanceof Fault fault && account.hasRefused() ? fault : staysJson(ex);
        }
    }

    /** What reads the fields of a body of this type. */
    public FieldReader fieldsOf(JavaType type) {
        return new JacksonFields(mapper, type);
    }

    /** The memory that each object of a body's JSON is taken to need, where Jackson reads it as this type. */
    public int largestObject(JavaType type) {
        Integer largest = largestObjects.get(type);
        if (largest == null) {
            largest = ClassFootprint.largestIn(type, mapper);
            largestObjects.put(type, largest);
        }
        return largest;
    }

    private static @Nullable Object read(ValueReader reader, ExactInput in) {
        try {
            return reader.read(in);
        } catch (Fault fault) {
            throw fault;
        } catch (Throwable ex) {
            throw staysJson(ex);
        }
    }

    /** The name that meters and logs give a type of body. */
    public static String nameOf(JavaType type) {
        return (type.isContainerType() ? type.getContentType() : type)
                .getRawClass()
                .getName()
                .replace('$', '.');
    }

    private record ReaderKey(ExactMapper mapper, JavaType type) {}

    private ValueReader reader(ExactSchema schema, JavaType type) {
        return schema.known().derive(new ReaderKey(this, type), () -> plan(schema, type));
    }

    private ValueReader plan(ExactSchema schema, JavaType type) {
        ReadSite target = ReadSite.root(mapper, type);
        return new JitUnit(
                () -> JitUnit.of(new ReadPlan(probes, sharedReaders, schema.known()).reader(schema.shape(), target)));
    }

    /**
     * Compiled code saves about 10 ns for each byte of data. A part that is left to Jackson costs about 200 ns more than it does
     * within JSON, and 2 ns for each byte.
     */
    static boolean gains(long size, int leaves, long leafBytes) {
        return 10 * (size - leafBytes) > 200L * leaves + 2 * leafBytes;
    }

    /** Jackson meets the same failure again, and reports it in its own way. */
    private static RuntimeException staysJson(Throwable failure) {
        if (failure instanceof OutOfMemoryError error) {
            throw error;
        }
        if (failure instanceof JsonReason.StaysJson || failure instanceof WouldBlock) {
            return (RuntimeException) failure;
        }
        boolean limit = failure instanceof Fault fault && fault.getReason() != Reason.MALFORMED;
        return (limit ? JsonReason.PAST_LIMIT : JsonReason.CONTEXT).exception();
    }
}
