package dev.avrohttp.internal.codec.schema;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.KnownSchema.Origin;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The schemas that a service knows. Its own are kept for good. Those of peers sit in a separate, bounded cache, so a peer cannot push out the service's own.
 */
public final class SchemaCatalog {

    /** The memory that parsing and planning take for each byte of a schema. */
    private static final int PARSE_FOOTPRINT = 60;

    private final Limits limits;
    private final Map<String, WriterSchema> own = new ConcurrentHashMap<>();

    /**
     * Whole schemas by a hash of their text, so that a container keeps its own docs and defaults whatever others have sent. And by
     * id the {@linkplain SchemaStructure structure} of each, which is all that a body with no container gets.
     */
    private final BoundedCache<String, WriterSchema> learned;

    /** From ids, fingerprints and the hashes of exact schemas to keys of {@link #learned}. */
    private final BoundedCache<Object, String> index;

    public SchemaCatalog(Limits limits) {
        this.limits = limits;
        long capacity = capacity(limits);
        this.learned = cache(capacity, schema -> List.of(schema.item()));
        this.index = BoundedCache.ofSize(16 * capacity / KnownSchema.MIN_WEIGHT);
    }

    /**
     * The weight that a cache of peers' schemas may have. That is sixteen of the largest schemas, but in memory no more than a
     * twenty-fourth of the heap: a server has two such caches, and bodies may take three quarters.
     */
    public static long capacity(Limits limits) {
        long share = Runtime.getRuntime().maxMemory() / 24 / KnownSchema.MEMORY_PER_WEIGHT;
        return Math.min(16L * Math.max(limits.maxSchemaSize(), 1 << 20), share);
    }

    /** What a schema counts for in a cache that is bounded by bytes of schema text. */
    public static long weight(KnownSchema schema) {
        return schema.weight();
    }

    /** Returns a cache of values that hold schemas. The plans and code that are built for them later count against it too. */
    public static <K, V> BoundedCache<K, V> cache(long capacity, Function<V, List<KnownSchema>> schemas) {
        return new BoundedCache<K, V>(capacity, (cache, value) -> weightIn(cache, schemas.apply(value)));
    }

    /** What some schemas count for in such a cache, which is told when they grow. */
    public static long weightIn(BoundedCache<?, ?> cache, List<KnownSchema> schemas) {
        return schemas.stream().mapToLong(schema -> schema.weightIn(cache)).sum();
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
            WriterSchema exact = findExact(key, text);
            return exact != null ? exact : add(key, text, account);
        }
        if (find(schema.item().id()) == null || find(schema.item().arrayId()) == null) {
            account.charge((long) PARSE_FOOTPRINT * text.length);
            addStructure(schema.item());
        } else if (!own.containsKey(schema.item().id())) {
            index(schema.item().id(), schema);
        }
        return schema;
    }

    private @Nullable WriterSchema findExact(String key, byte[] text) {
        WriterSchema exact = findLearned(key);
        if (exact == null || !Arrays.equals(exact.item().text(), text)) {
            return null;
        }
        index.put(exact.id(), exact.id());
        return exact;
    }

    private WriterSchema add(String key, byte[] text, MemoryAccount account) {
        account.charge((long) PARSE_FOOTPRINT * text.length);
        WriterSchema schema = WriterSchema.of(new PeerSchemaParser(limits).parse(text), Origin.PEER);
        if (!isBareExactForm(schema, text)) {
            learned.put(key, schema);
            addStructure(schema.item());
            return schema;
        }
        WriterSchema exact = new WriterSchema(KnownSchema.asText(schema.schema(), Origin.PEER), false);
        learned.put(exact.id(), exact);
        index.put(key, exact.id());
        index.put(exact.id(), exact.id());
        return exact;
    }

    /**
     * Automatic mode has a schema for each type of body, so there are many. Each is a union that starts with null and a leaf, and is no more
     * than its structure. It is kept once, as text.
     */
    private boolean isBareExactForm(WriterSchema schema, byte[] text) {
        List<Schema> branches = schema.schema().isUnion() ? schema.schema().getTypes() : List.of();
        if (branches.size() < 2 || !branches.get(1).getFullName().equals("Json")) {
            return false;
        }
        WriterSchema earlier = learned.get(schema.id());
        KnownSchema structure = SchemaStructure.of(schema.item(), earlier == null ? null : earlier.item());
        return structure != null && Arrays.equals(structure.text(), text);
    }

    private void addStructure(KnownSchema schema) {
        if (own.containsKey(schema.id())) {
            return;
        }
        WriterSchema earlier = learned.get(schema.id());
        KnownSchema structure = SchemaStructure.of(schema, earlier == null ? null : earlier.item());
        if (structure != null) {
            WriterSchema writer = new WriterSchema(structure, false);
            learned.put(schema.id(), writer);
            index(schema.id(), writer);
        }
    }

    /** Remembers the schema of a generic record that the application writes, since answers may come back in it. */
    public void remember(KnownSchema schema) {
        if (find(schema.id()) == null) {
            AtomicBoolean doesNotFit = schema.derive(SchemaCatalog.class, AtomicBoolean::new);
            if (!doesNotFit.get()) {
                addStructure(schema);
                doesNotFit.set(learned.get(schema.id()) == null);
            }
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
            throw Fault.stating(
                    Reason.UNKNOWN_SCHEMA,
                    "The body's fingerprint fits several schemas, which differ in a logical type.");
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
        Stream.concat(
                        own.values().stream(),
                        learned.values().stream()
                                .sorted(Comparator.comparing(
                                        schema -> !schema.item().isStructureOnly())))
                .forEach(schema -> all.putIfAbsent(schema.item().id(), schema.item()));
        return List.copyOf(all.values());
    }
}
