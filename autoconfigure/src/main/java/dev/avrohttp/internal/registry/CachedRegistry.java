package dev.avrohttp.internal.registry;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.avrohttp.AvroHttpException;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.framing.SchemaRegistry;
import dev.avrohttp.internal.schema.KnownSchema;
import dev.avrohttp.internal.schema.SchemaCatalog;
import dev.avrohttp.internal.schema.WriterSchema;
import java.time.Duration;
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
import org.springframework.util.ClassUtils;
import reactor.core.scheduler.Schedulers;

/** Keeps what the registry has said, and bounds how often it is asked. An outage is never kept. */
public final class CachedRegistry implements SchemaRegistry {
    private static final int LOOKUPS_PER_SECOND = 20;
    private static final boolean REACTOR =
            ClassUtils.isPresent("reactor.core.scheduler.Schedulers", CachedRegistry.class.getClassLoader());

    private final RegistryApi api;
    private final boolean register;
    private final UnaryOperator<String> subjects;
    private final Cache<Object, WriterSchema> schemas;
    private final Cache<Object, Integer> ids =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(10_000).build();
    private final Cache<Object, Fault> refusals = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(10_000)
            .expireAfterWrite(Duration.ofSeconds(1))
            .build();
    private final Map<Object, CompletableFuture<Object>> inFlight = new ConcurrentHashMap<>();
    private final AtomicLong nextTurn = new AtomicLong(System.nanoTime() - TimeUnit.SECONDS.toNanos(1));

    /** {@code subjects} gives the subject for a record's full name. */
    public CachedRegistry(RegistryApi api, boolean register, UnaryOperator<String> subjects, Limits limits) {
        this.api = api;
        this.register = register;
        this.subjects = subjects;
        this.schemas = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(Math.max(4L * limits.maxSchemaSize(), 4 << 20))
                .<Object, WriterSchema>weigher((id, schema) -> SchemaCatalog.weight(schema.item()))
                .build();
    }

    public RegistryApi api() {
        return api;
    }

    public String subject(Schema schema) {
        return subjects.apply(schema.getFullName());
    }

    public List<KnownSchema> known() {
        return schemas.asMap().values().stream().map(WriterSchema::item).toList();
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
    private <T> T cached(Cache<Object, T> cache, Object key, boolean alwaysWait, Supplier<T> lookup) {
        T known = cache.getIfPresent(key);
        if (known != null) {
            return known;
        }
        Fault refusal = refusals.getIfPresent(key);
        if (refusal != null) {
            throw refusal.copy();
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

    private <T> Object load(Cache<Object, T> cache, Object key, Supplier<T> lookup, CompletableFuture<Object> waiting) {
        Object outcome = RegistryConnection.unavailable("one that could not be understood");
        try {
            T value = cache.getIfPresent(key);
            value = value == null ? lookup.get() : value;
            cache.put(key, value);
            outcome = value;
        } catch (Fault fault) {
            if (fault.getReason() != AvroHttpException.Reason.REGISTRY_UNAVAILABLE) {
                refusals.put(key, fault);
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
}
