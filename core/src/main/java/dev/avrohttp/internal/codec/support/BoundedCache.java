package dev.avrohttp.internal.codec.support;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToLongBiFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A cache that is bounded by the total weight of its values. Reads take no lock, and an entry that was read since the
 * last eviction passed it gets a second chance.
 *
 * <p>Caffeine is not used because its presence makes Spring Boot choose another cache manager for the application.
 */
public final class BoundedCache<K, V> {
    private final long capacity;
    private final ToLongBiFunction<BoundedCache<K, V>, V> weigher;
    private final Map<K, Entry<V>> entries = new ConcurrentHashMap<>();

    /** The same entries, oldest first. */
    private final Map<K, Entry<V>> queue = new LinkedHashMap<>();

    private long weight;

    public BoundedCache(long capacity, ToLongFunction<V> weigher) {
        this(capacity, (cache, value) -> weigher.applyAsLong(value));
    }

    /** For values that can grow. The weigher is handed the cache, so that a value can ask it to {@link #reweigh}. */
    public BoundedCache(long capacity, ToLongBiFunction<BoundedCache<K, V>, V> weigher) {
        this.capacity = capacity;
        this.weigher = weigher;
    }

    /** A cache of at most this many values. */
    public static <K, V> BoundedCache<K, V> ofSize(long size) {
        return new BoundedCache<>(size, value -> 1);
    }

    public @Nullable V get(K key) {
        Entry<V> entry = entries.get(key);
        if (entry == null) {
            return null;
        }
        if (!entry.used) {
            entry.used = true;
        }
        return entry.value;
    }

    /** Adds or replaces a value. One that is heavier than the whole cache is not kept. */
    public synchronized void put(K key, V value) {
        Entry<V> entry = new Entry<>(value, weigher.applyAsLong(this, value));
        if (entry.weight > capacity) {
            remove(key);
            return;
        }
        Entry<V> replaced = queue.remove(key);
        weight += entry.weight - (replaced == null ? 0 : replaced.weight);
        evict();
        queue.put(key, entry);
        entries.put(key, entry);
    }

    /** Weighs every value again, and evicts until they fit. */
    public synchronized void reweigh() {
        for (Map.Entry<K, Entry<V>> held : List.copyOf(queue.entrySet())) {
            Entry<V> entry = held.getValue();
            long now = weigher.applyAsLong(this, entry.value);
            weight += now - entry.weight;
            entry.weight = now;
            if (now > capacity) {
                remove(held.getKey());
            }
        }
        evict();
    }

    private void evict() {
        for (int chances = queue.size(); weight > capacity; chances--) {
            Map.Entry<K, Entry<V>> oldest = queue.entrySet().iterator().next();
            if (oldest.getValue().used && chances > 0) {
                oldest.getValue().used = false;
                queue.remove(oldest.getKey());
                queue.put(oldest.getKey(), oldest.getValue());
            } else {
                remove(oldest.getKey());
            }
        }
    }

    /** Replaces a key's value, which is null if it has none, in one step. */
    public synchronized void update(K key, Function<@Nullable V, V> change) {
        put(key, change.apply(get(key)));
    }

    public synchronized void remove(K key) {
        Entry<V> entry = queue.remove(key);
        if (entry != null) {
            entries.remove(key);
            weight -= entry.weight;
        }
    }

    public synchronized void clear() {
        queue.clear();
        entries.clear();
        weight = 0;
    }

    public List<V> values() {
        return entries.values().stream().map(entry -> entry.value).toList();
    }

    private static final class Entry<V> {
        private final V value;
        private long weight;
        private volatile boolean used;

        Entry(V value, long weight) {
            this.value = value;
            this.weight = weight;
        }
    }
}
