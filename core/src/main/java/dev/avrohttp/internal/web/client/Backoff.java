package dev.avrohttp.internal.web.client;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Lets ever fewer calls try something that has not gained, and all of them again once it has. Races cost only a turn. */
final class Backoff {
    private static final int MAX_PAUSE = 1023;
    private static final long MAX_WAIT = TimeUnit.MINUTES.toNanos(1);

    /** A family may have this many routes that differ, each of which starts with a miss. */
    private static final int FREE_TURNS = 16;

    private final @Nullable Backoff family;
    private final LongSupplier clock;
    private final AtomicInteger lent = new AtomicInteger();
    private volatile boolean begun;
    private volatile int pause;
    private volatile long missedAt;
    private final AtomicInteger left = new AtomicInteger();

    /** A route that is called only once never learns, so its first turn is its family's to give. */
    Backoff(@Nullable Backoff family, LongSupplier clock) {
        this.family = family;
        this.clock = clock;
    }

    boolean takeTurn() {
        if (family != null && !begun) {
            begun = true;
            return family.lendTurn();
        }
        return takeOwnTurn();
    }

    boolean takeOwnTurn() {
        return left.get() <= 0 || left.getAndDecrement() <= 0 || clock.getAsLong() - missedAt >= MAX_WAIT;
    }

    /** Such a turn counts as a miss until one of the family's routes has gained. */
    private boolean lendTurn() {
        if (lent.get() < FREE_TURNS) {
            lent.incrementAndGet();
            return true;
        }
        boolean turn = takeTurn();
        if (turn) {
            record(false);
        }
        return turn;
    }

    void record(boolean gained) {
        if (gained && family != null && family.lent.get() > 0) {
            family.lent.set(0);
            family.record(true);
        }
        int now = pause;
        if (!gained) {
            missedAt = clock.getAsLong();
            // A miss within a pause does not lengthen it, or ten calls that were in flight together would bring the
            // longest.
            if (left.get() <= 0) {
                left.set(now);
                pause = Math.min(MAX_PAUSE, 2 * now + 1);
            }
        } else if (now != 0) {
            left.set(0);
            pause = 0;
        }
    }
}
