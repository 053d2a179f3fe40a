package dev.avrohttp.internal.registry;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.internal.codec.bytes.BoundedCache;
import dev.avrohttp.internal.codec.bytes.ClassPath;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.bytes.WouldBlock;
import dev.avrohttp.internal.codec.container.SchemaRegistry;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Schedulers;

/** Keeps what the registry has said, and bounds how often it is asked. An outage is never kept. */
public final class CachedRegistry implements SchemaRegistry {
    private static final int LOOKUPS_PER_SECOND = 20;
    private static final boolean REACTOR = ClassPath.has("reactor.core.scheduler.Schedulers");

    private final RegistryApi api;
    private final boolean register;
    private final UnaryOperator<String> subjects;
    private final BoundedCache<Object, WriterSchema> schemas;
    private final BoundedCache<Object, Integer> ids = BoundedCache.ofSize(10_000);
    private final BoundedCache<Object, Refusal> refusals = BoundedCache.ofSize(10_000);
    private final Map<Object, CompletableFuture<Object>> inFlight = new ConcurrentHashMap<>();
    private final AtomicLong nextTurn = new AtomicLong(System.nanoTime() - TimeUnit.SECONDS.toNanos(1));

    /** {@code subjects} gives the subject for a record's full name. */
    public CachedRegistry(RegistryApi api, boolean register, UnaryOperator<String> subjects, Limits limits) {
        this.api = api;
        this.register = register;
        this.subjects = subjects;
        this.schemas = new BoundedCache<>(
                Math.max(4L * limits.maxSchemaSize(), 4 << 20), schema -> SchemaCatalog.weight(schema.item()));
    }

    public RegistryApi api() {
        return api;
    }

    public String subject(Schema schema) {
        return subjects.apply(schema.getFullName());
    }

    public List<KnownSchema> known() {
        return schemas.values().stream().map(WriterSchema::item).toList();
    }

    @Override
    public WriterSchema schema(int id) {
        return schema(id, false);
    }

    @Override
    public int id(KnownSchema schema, @Nullable String subject) {
        return id(schema, subject, false);
    }

    /** This registry for a caller that has no other thread to try on. */
    public SchemaRegistry alwaysWaiting() {
        return new SchemaRegistry() {
            @Override
            public WriterSchema schema(int id) {
                return CachedRegistry.this.schema(id, true);
            }

            @Override
            public int id(KnownSchema schema, @Nullable String subject) {
                return CachedRegistry.this.id(schema, subject, true);
            }
        };
    }

    private WriterSchema schema(int id, boolean alwaysWait) {
        return cached(schemas, id, alwaysWait, () -> {
            takeTurn();
            return WriterSchema.of(api.schema(id), KnownSchema.Origin.REGISTRY);
        });
    }

    private int id(KnownSchema schema, @Nullable String subject, boolean alwaysWait) {
        String name = subject == null ? subject(schema.schema()) : subject;
        return cached(ids, List.of(schema.id(), name), alwaysWait, () -> api.id(schema.schema(), name, register));
    }

    /** Threads that want the same thing share one look-up. */
    @SuppressWarnings("unchecked")
    private <T> T cached(BoundedCache<Object, T> cache, Object key, boolean alwaysWait, Supplier<T> lookup) {
        T known = cache.get(key);
        if (known != null) {
            return known;
        }
        Refusal refusal = refusals.get(key);
        if (refusal != null && System.nanoTime() - refusal.time() < TimeUnit.SECONDS.toNanos(1)) {
            throw refusal.fault().copy();
        }
        if (!alwaysWait && REACTOR && Schedulers.isInNonBlockingThread()) {
            throw new WouldBlock();
        }
        CompletableFuture<Object> mine = new CompletableFuture<>();
        CompletableFuture<Object> running = inFlight.putIfAbsent(key, mine);
        Object outcome = running == null ? load(cache, key, lookup, mine) : running.join();
        if (outcome instanceof Fault fault) {
            throw fault.copy();
        }
        return (T) outcome;
    }

    private <T> Object load(
            BoundedCache<Object, T> cache, Object key, Supplier<T> lookup, CompletableFuture<Object> waiting) {
        Object outcome = RegistryConnection.unavailable("one that could not be understood");
        try {
            T value = cache.get(key);
            value = value == null ? lookup.get() : value;
            cache.put(key, value);
            outcome = value;
        } catch (Fault fault) {
            if (fault.getReason() != AvroHttpException.Reason.REGISTRY_UNAVAILABLE) {
                refusals.put(key, new Refusal(fault, System.nanoTime()));
            }
            outcome = fault;
        } finally {
            inFlight.remove(key);
            waiting.complete(outcome);
        }
        return outcome;
    }

    /** A peer chooses the ids, so their look-ups draw on an allowance that refills within a second. */
    private void takeTurn() {
        long now = System.nanoTime();
        long second = TimeUnit.SECONDS.toNanos(1);
        long turn = nextTurn.getAndUpdate(
                next -> next - now >= 0 ? next : now + Math.max(next - now, -second) + second / LOOKUPS_PER_SECOND);
        if (turn - now >= 0) {
            throw RegistryConnection.unavailable(
                            "that more than " + LOOKUPS_PER_SECOND + " new ids a second are being looked up")
                    .hint("Try again later.");
        }
    }

    private record Refusal(Fault fault, long time) {}
}
