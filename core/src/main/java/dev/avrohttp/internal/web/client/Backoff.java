package dev.avrohttp.internal.web.client;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;

/** Lets ever fewer calls try something that has not gained, and all of them again once it has. Races cost only a turn. */
final class Backoff {
    private static final int MAX_PAUSE = 1023;
    private static final long MAX_WAIT = TimeUnit.MINUTES.toNanos(1);

    private final LongSupplier clock;
    private volatile int pause;
    private volatile long missedAt;
    private final AtomicInteger left = new AtomicInteger();

    Backoff(LongSupplier clock) {
        this.clock = clock;
    }

    boolean takeTurn() {
        return left.get() <= 0 || left.getAndDecrement() <= 0 || clock.getAsLong() - missedAt >= MAX_WAIT;
    }

    void record(boolean gained) {
        int now = pause;
        if (!gained) {
            missedAt = clock.getAsLong();
            left.set(now);
            pause = Math.min(MAX_PAUSE, 2 * now + 1);
        } else if (now != 0) {
            left.set(0);
            pause = 0;
        }
    }
}
