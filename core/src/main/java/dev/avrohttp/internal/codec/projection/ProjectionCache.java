package dev.avrohttp.internal.codec.projection;

import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The writers that a server has made for its callers' masks. A mask is a peer's input, so both their weight and their rate are bounded. */
public final class ProjectionCache {
    /** So many writers are made at once, and then one in each interval. */
    private static final int BURST = 64;

    private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(500);

    /** The memory that a writer takes for each part of its schema, with its compiled code. */
    private static final int PART_FOOTPRINT = 600;

    private final BoundedCache<Key, Entry> writers;
    private final LongSupplier clock;

    /** The time from which a whole burst is allowed again. */
    private long restedAt;

    private record Key(Projectable<?> whole, String mask) {}

    private record Entry(FieldMask mask, KnownSchema projected, Object writer) {}

    /** The clock counts nanoseconds. */
    public ProjectionCache(Limits limits, LongSupplier clock) {
        this.writers = SchemaCatalog.cache(
                SchemaCatalog.capacity(limits) / 2,
                entry -> List.of(entry.mask().fields().schema(), entry.projected()));
        this.clock = clock;
        this.restedAt = clock.getAsLong();
    }

    /** Returns null if the text does not fit the schema. */
    public @Nullable FieldMask mask(Projectable<?> whole, String text) {
        Entry known = writers.get(new Key(whole, text));
        return known != null ? known.mask() : FieldMask.parse(whole.fields(), text);
    }

    /** Returns null if the writer cannot be made now. */
    @SuppressWarnings("unchecked")
    public <W> @Nullable W writer(Projectable<W> whole, FieldMask mask) {
        Key key = new Key(whole, mask.text());
        Entry entry = writers.get(key);
        if (entry == null) {
            KnownSchema projected = takeTurn() ? mask.project() : null;
            if (projected == null) {
                return null;
            }
            projected.grow((long) PART_FOOTPRINT * projected.parts());
            entry = new Entry(mask, projected, whole.project(mask, projected));
            writers.put(key, entry);
        }
        return (W) entry.writer();
    }

    private synchronized boolean takeTurn() {
        long now = clock.getAsLong();
        long owed = Math.max(0, restedAt - now);
        if (owed > (BURST - 1) * INTERVAL) {
            return false;
        }
        restedAt = now + owed + INTERVAL;
        return true;
    }
}
