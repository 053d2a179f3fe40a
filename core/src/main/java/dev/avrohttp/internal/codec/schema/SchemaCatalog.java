package dev.avrohttp.internal.codec.schema;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.bytes.BoundedCache;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.schema.KnownSchema.Origin;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The schemas that a service knows. Its own are kept for good. Those of peers sit in a separate, bounded cache, so no
 * stranger can push out the first kind.
 */
public final class SchemaCatalog {

    /** A parsed schema and its plans take about twenty times its text, and a small one has a fixed cost besides. */
    private static final int MIN_WEIGHT = 2048;

    /** The memory that parsing and planning take for each byte of a schema. */
    private static final int PARSE_FOOTPRINT = 60;

    private final Limits limits;
    private final Map<String, WriterSchema> own = new ConcurrentHashMap<>();

    /** By a hash of the text, so that a container keeps its own docs and defaults whatever others have sent. */
    private final BoundedCache<String, WriterSchema> learned;

    /** From ids and fingerprints to keys of {@link #learned}. */
    private final BoundedCache<Object, String> index;

    public SchemaCatalog(Limits limits) {
        this.limits = limits;
        long capacity = Math.max(2L * limits.maxSchemaSize(), 2 << 20);
        this.learned = new BoundedCache<>(capacity, schema -> weight(schema.item()));
        this.index = BoundedCache.ofSize(16 * capacity / MIN_WEIGHT);
    }

    /** What a schema counts for in a cache that is bounded by bytes of schema text. */
    public static int weight(KnownSchema schema) {
        return Math.max(MIN_WEIGHT, schema.text().length);
    }

    /** Adds a schema of the application's own. */
    public KnownSchema keep(Schema schema, Origin origin) {
        WriterSchema added = WriterSchema.of(schema, origin);
        for (WriterSchema form : added.bothForms()) {
            own.merge(
                    form.id(),
                    form,
                    (first, second) ->
                            first.item().origin() == Origin.CLASS || origin != Origin.CLASS ? first : second);
        }
        return added.item();
    }

    /** Parses a peer's schema within the limits, and remembers it for as long as there is room. */
    public WriterSchema learn(byte[] text, MemoryAccount account) {
        String key = Bytes.of(text).sha256();
        WriterSchema schema = learned.get(key);
        if (schema == null) {
            account.charge((long) PARSE_FOOTPRINT * text.length);
            schema = WriterSchema.of(new PeerSchemaParser(limits).parse(text), Origin.PEER);
            learned.put(key, schema);
        }
        index(key, schema);
        return schema;
    }

    /** Remembers the schema of a generic record that the application writes, since answers may come back in it. */
    public void remember(KnownSchema schema) {
        if (find(schema.id()) == null) {
            WriterSchema writer = new WriterSchema(schema, false);
            learned.put(schema.id(), writer);
            index(schema.id(), writer);
        }
    }

    private void index(String key, WriterSchema schema) {
        for (WriterSchema form : schema.bothForms()) {
            if (findLearned(form.id()) == null) {
                index.put(form.id(), key);
            }
            WriterSchema rival = findLearned(form.fingerprint());
            if (rival != null && !rival.item().id().equals(form.item().id())) {
                index.put(form.fingerprint(), "");
            } else if (rival == null && !"".equals(index.get(form.fingerprint()))) {
                index.put(form.fingerprint(), key);
            }
        }
    }

    private @Nullable WriterSchema findLearned(Object indexKey) {
        String key = index.get(indexKey);
        return key == null ? null : learned.get(key);
    }

    public @Nullable WriterSchema find(String id) {
        WriterSchema schema = own.get(id);
        if (schema != null) {
            return schema;
        }
        schema = findLearned(id);
        return schema == null
                ? null
                : new WriterSchema(schema.item(), !schema.item().id().equals(id));
    }

    /** Returns the application's own twin of a schema if it has one, since that runs compiled from the start. */
    public KnownSchema preferOwn(KnownSchema schema) {
        WriterSchema twin = schema.origin().isOwn() ? null : own.get(schema.id());
        return twin == null || twin.array() ? schema : twin.item();
    }

    /** Finds a schema by Avro's fingerprint, which ignores logical types and so can fit more than one. */
    public @Nullable WriterSchema find(long fingerprint) {
        List<WriterSchema> matches = own.values().stream()
                .filter(schema -> schema.fingerprint() == fingerprint)
                .toList();
        if (matches.size() > 1 || (matches.isEmpty() && "".equals(index.get(fingerprint)))) {
            throw Fault.of(
                    Reason.UNKNOWN_SCHEMA,
                    "a fingerprint that names one schema",
                    "one that fits several, which differ in a logical type");
        }
        if (matches.size() == 1) {
            return matches.get(0);
        }
        WriterSchema schema = findLearned(fingerprint);
        return schema == null || schema.fingerprint() == fingerprint
                ? schema
                : new WriterSchema(schema.item(), !schema.array());
    }

    /** Every schema known now, the application's own first, each id once. */
    public List<KnownSchema> all() {
        Map<String, KnownSchema> all = new LinkedHashMap<>();
        Stream.concat(own.values().stream(), learned.values().stream())
                .forEach(schema -> all.putIfAbsent(schema.item().id(), schema.item()));
        return List.copyOf(all.values());
    }
}
