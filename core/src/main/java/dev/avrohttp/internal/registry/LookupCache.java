package dev.avrohttp.internal.registry;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Keeps the registry's answers, and its refusals for a second. An outage is never kept. */
final class LookupCache {
    private final BoundedCache<Object, RegisteredSchema> answers;
    private final BoundedCache<Object, Refusal> refusals = BoundedCache.ofSize(10_000);
    private final Map<Object, CompletableFuture<Object>> inFlight = new ConcurrentHashMap<>();

    LookupCache(Limits limits, int maxSchemas) {
        long capacity = Math.max(4L * limits.maxSchemaSize(), 4 << 20);
        this.answers = new BoundedCache<>(
                capacity,
                entry -> Math.max(
                        capacity / maxSchemas,
                        SchemaCatalog.weight(entry.schema().item())));
    }

    List<RegisteredSchema> values() {
        return answers.values();
    }

    /** Threads that want the same thing share one look-up. {@code beforeWaiting} may throw to keep a thread from waiting. */
    RegisteredSchema get(Object key, Runnable beforeWaiting, Supplier<RegisteredSchema> lookup) {
        RegisteredSchema known = answers.get(key);
        if (known != null) {
            return known;
        }
        Refusal refusal = refusals.get(key);
        if (refusal != null && System.nanoTime() - refusal.time() < TimeUnit.SECONDS.toNanos(1)) {
            throw refusal.fault().copy();
        }
        beforeWaiting.run();
        CompletableFuture<Object> mine = new CompletableFuture<>();
        CompletableFuture<Object> running = inFlight.putIfAbsent(key, mine);
        Object outcome = running == null ? load(key, lookup, mine) : running.join();
        if (outcome instanceof Fault fault) {
            throw fault.copy();
        }
        return (RegisteredSchema) outcome;
    }

    private Object load(Object key, Supplier<RegisteredSchema> lookup, CompletableFuture<Object> waiting) {
        Object outcome = RegistryConnection.unavailable("gave an answer that could not be understood");
        try {
            RegisteredSchema value = answers.get(key);
            value = value == null ? lookup.get() : value;
            answers.put(key, value);
            outcome = value;
        } catch (Fault fault) {
            if (fault.getReason() != Reason.REGISTRY_UNAVAILABLE) {
                refusals.put(key, new Refusal(fault, System.nanoTime()));
            }
            outcome = fault;
        } catch (RuntimeException unexpected) {
            LoggerFactory.getLogger(LookupCache.class).debug("A look-up in the schema registry failed", unexpected);
        } finally {
            inFlight.remove(key);
            waiting.complete(outcome);
        }
        return outcome;
    }

    private record Refusal(Fault fault, long time) {}
}
