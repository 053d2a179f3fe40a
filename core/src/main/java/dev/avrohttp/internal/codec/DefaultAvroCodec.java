package dev.avrohttp.internal.codec;

import dev.avrohttp.AvroAdapter;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.binary.Compilation;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.compression.CompressionDictionary;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.io.SpareBuffers;
import dev.avrohttp.internal.codec.json.JsonFormat;
import dev.avrohttp.internal.codec.json.JsonOptions;
import dev.avrohttp.internal.codec.memory.MemoryBudget;
import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.codec.type.GenericClass;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import dev.avrohttp.internal.marked.JacksonClasses;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link AvroCodec}. It opens its parts to the integrations. */
public final class DefaultAvroCodec implements AvroCodec {
    private final RecordTypeCache types;
    private final BinaryFormat binary;
    private final JsonFormat json;
    private final MemoryBudget budget;
    private final SpareBuffers<BinaryOutput> spareOutputs = new SpareBuffers<>();
    private final long compressFrom;
    private final List<CompressionDictionary> dictionaries;
    private final List<Compilation.Fallbacks> fallbackListeners = new CopyOnWriteArrayList<>();
    private final Map<GenericClass, AvroAdapter<?>> adapters = new ConcurrentHashMap<>();
    private final Map<Class<?>, Object> attachments = new ConcurrentHashMap<>();

    private final @Nullable Supplier<?> ownMapper;
    private volatile Supplier<? extends @Nullable Object> defaultMapper = () -> null;
    private volatile @Nullable Object defaultMapperInUse;

    DefaultAvroCodec(CodecSettings settings) {
        this.ownMapper = settings.mapper;
        Limits limits = new Limits(settings.maxBodySize, settings.maxItems, settings.maxDepth, settings.maxSchemaSize);
        this.types = new RecordTypeCache(
                limits,
                new Compilation(
                        settings.compiler, record -> fallbackListeners.forEach(listener -> listener.fellBack(record))),
                settings.packages,
                new Lazy<>(this::describeClasses));
        this.binary = new BinaryFormat(types, settings.containerCodec, null);
        this.json = new JsonFormat(new JsonOptions(limits, settings.failOnUnknownFields, false));
        this.budget = settings.maxMemory < 0 ? MemoryBudget.SHARED : new MemoryBudget(settings.maxMemory);
        this.compressFrom = settings.compression ? settings.compressionMinSize : -1;
        this.dictionaries = List.copyOf(settings.dictionaries);
    }

    public static DefaultAvroCodec of(AvroCodec codec) {
        if (codec instanceof DefaultAvroCodec own) {
            return own;
        }
        throw new IllegalArgumentException(
                "The AvroCodec must come from AvroCodec.create() or AvroCodec.builder(), and not be a proxy or a mock.");
    }

    private ClassDescription.Source describeClasses() {
        if (!ClassPath.has("tools.jackson.databind.ObjectMapper")) {
            throw new IllegalArgumentException(
                    "An ordinary class needs Jackson 3 to be an Avro body. Add tools.jackson.core:jackson-databind.");
        }
        if (ownMapper != null) {
            return JacksonClasses.of(ownMapper.get());
        }
        ClassDescription.Source classes = JacksonClasses.of(defaultMapper.get());
        defaultMapperInUse = classes.mapper();
        return classes;
    }

    /** Sets where a codec that was built with no mapper gets one. Null stands for one with Jackson's default settings. */
    public void setDefaultMapper(Supplier<? extends @Nullable Object> source) {
        defaultMapper = source;
    }

    /** The mapper that such a codec took when it met its first ordinary class, and keeps from then on. */
    public @Nullable Object defaultMapperInUse() {
        return defaultMapperInUse;
    }

    @Override
    public <T> AvroAdapter<T> adapter(Class<T> type) {
        return adapter((Type) type);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> AvroAdapter<T> adapter(Type type) {
        GenericClass key = GenericClass.of(type);
        AvroAdapter<?> adapter = adapters.get(key);
        if (adapter == null) {
            BodyType body = bodyType(key);
            adapter = adapters.computeIfAbsent(key, unused -> new DefaultAvroAdapter<>(this, body));
        }
        return (AvroAdapter<T>) adapter;
    }

    private BodyType bodyType(GenericClass type) {
        if (GeneratedClasses.isRecord(type.raw())) {
            return BodyType.of(type.raw());
        }
        if (!types.marked().contains(type.raw())) {
            throw new IllegalArgumentException(type.raw().getName()
                    + " is not an Avro record. Generate the class from a schema, or mark it with @AvroRecord.");
        }
        return new BodyType.Marked(BodyType.Kind.RECORD, types.marked().require(type));
    }

    /** Returns the one object of a class that an integration keeps for this codec, making it on first use. */
    public <T> T attachment(Class<T> type, Function<DefaultAvroCodec, T> factory) {
        return type.cast(attachments.computeIfAbsent(type, key -> factory.apply(this)));
    }

    public void onFallback(Compilation.Fallbacks listener) {
        fallbackListeners.add(listener);
    }

    public RecordTypeCache types() {
        return types;
    }

    public BinaryFormat binary() {
        return binary;
    }

    public JsonFormat json() {
        return json;
    }

    SpareBuffers<BinaryOutput> spareOutputs() {
        return spareOutputs;
    }

    public MemoryBudget budget() {
        return budget;
    }

    /** The size from which bodies are written compressed; negative for never. */
    public long compressFrom() {
        return compressFrom;
    }

    /** The preferred one comes first. */
    public List<CompressionDictionary> dictionaries() {
        return dictionaries;
    }
}
