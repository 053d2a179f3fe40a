package dev.avrohttp.internal.web.body;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Picks one body of a route in each minute, which Jackson then writes too. The first body of a schema is checked in any case. */
public final class Sampler {
    private static final long INTERVAL = TimeUnit.MINUTES.toNanos(1);

    private final LongSupplier clock;
    private final AtomicLong last;

    public Sampler(LongSupplier clock) {
        this.clock = clock;
        this.last = new AtomicLong(clock.getAsLong());
    }

    public boolean takeTurn() {
        long now = clock.getAsLong();
        long before = last.get();
        return now - before >= INTERVAL && last.compareAndSet(before, now);
    }
}
