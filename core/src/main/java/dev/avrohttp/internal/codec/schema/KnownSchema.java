package dev.avrohttp.internal.codec.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.support.BoundedCache;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A schema with its ids. Readers are cached on this object, count towards its weight, and are collected with it. */
public final class KnownSchema {

    /** Where a schema came from. */
    public enum Origin {
        CLASS,
        HISTORY,
        PEER,
        REGISTRY,
        GENERIC;

        /** Whether it is part of the application, and so never evicted. */
        public boolean isOwn() {
            return this == CLASS || this == HISTORY;
        }
    }

    /** A small schema has a fixed cost, which is about that of this much text. */
    static final int MIN_WEIGHT = 2048;

    /** Weights are in bytes of schema text, each of which takes up to this much memory once it is parsed. */
    public static final int MEMORY_PER_WEIGHT = 20;

    /** The same for a schema that is kept as text. */
    private static final int MIN_TEXT_WEIGHT = 128;

    /** One that is kept as text has none until it is asked for. */
    private volatile @Nullable Schema schema;

    private final Origin origin;
    private final String id;
    private final String arrayId;
    private final byte[] text;
    private final int parts;
    private final boolean structureOnly;
    private final AtomicLong grown = new AtomicLong();
    private final Set<BoundedCache<?, ?>> holders = new CopyOnWriteArraySet<>();
    private final ConcurrentMap<Object, Object> derived = new ConcurrentHashMap<>(4);

    public KnownSchema(Schema schema, Origin origin) {
        this(schema, origin, false);
    }

    KnownSchema(Schema schema, Origin origin, boolean structureOnly) {
        this(schema, origin, structureOnly, true);
    }

    /** For a schema in the exact form, which is used only through its shape. It is kept as text, which takes a tenth of the memory. */
    public static KnownSchema asText(Schema schema, Origin origin) {
        return new KnownSchema(schema, origin, !origin.isOwn(), false);
    }

    private KnownSchema(Schema schema, Origin origin, boolean structureOnly, boolean keepsParsed) {
        CanonicalForm.Ids ids = CanonicalForm.ids(schema);
        this.structureOnly = structureOnly;
        this.parts = ids.parts();
        this.schema = keepsParsed ? schema : null;
        this.origin = origin;
        this.id = ids.id();
        this.arrayId = ids.arrayId();
        this.text = schema.toString().getBytes(UTF_8);
    }

    public Schema schema() {
        Schema parsed = schema;
        if (parsed == null) {
            parsed = parse();
            schema = parsed;
            holders.forEach(BoundedCache::reweigh);
        }
        return parsed;
    }

    /** The same for one use. It does not keep what it has to parse. */
    public Schema parse() {
        Schema parsed = schema;
        return parsed != null ? parsed : AvroLibrary.lenientParser().parse(new String(text, UTF_8));
    }

    public Origin origin() {
        return origin;
    }

    public String id() {
        return id;
    }

    /** The id of an array of this schema. */
    public String arrayId() {
        return arrayId;
    }

    /** The full schema as JSON in UTF-8. Callers do not change it. */
    public byte[] text() {
        return text;
    }

    /** Returns what was derived under this key, making it on first use. Racing threads may each make one. */
    @SuppressWarnings("unchecked")
    public <T> T derive(Object key, Supplier<T> maker) {
        Object value = derived.get(key);
        if (value == null) {
            Object made = maker.get();
            value = Objects.requireNonNullElse(derived.putIfAbsent(key, made), made);
        }
        return (T) value;
    }

    public Collection<Object> derived() {
        return derived.values();
    }

    /** Whether this stands for every schema with its id, and so has none of their docs, aliases or defaults. */
    public boolean isStructureOnly() {
        return structureOnly;
    }

    /** The number of its fields, symbols and uses of types. */
    public int parts() {
        return parts;
    }

    /** Counts this many bytes of memory, which were built for this schema, against each cache that holds it. */
    public void grow(long bytes) {
        long before = weight();
        grown.addAndGet(bytes);
        if (weight() != before) {
            holders.forEach(BoundedCache::reweigh);
        }
    }

    long weight() {
        return schema == null
                ? MIN_TEXT_WEIGHT + (text.length + grown.get()) / MEMORY_PER_WEIGHT
                : Math.max(MIN_WEIGHT, text.length + grown.get() / MEMORY_PER_WEIGHT);
    }

    long weightIn(BoundedCache<?, ?> holder) {
        holders.add(holder);
        return weight();
    }
}
