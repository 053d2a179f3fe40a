package dev.avrohttp.internal.codec.memory;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.support.Fault;
import java.lang.ref.Cleaner;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one exchange has taken from the {@link MemoryBudget}. One thread at a time charges it, and any may close it. */
public final class MemoryAccount implements AutoCloseable {
    /** Charges nothing. It is for bytes that the application itself holds and hands over. */
    public static final MemoryAccount NONE = new MemoryAccount(null, -1, false);

    /** An exchange takes this much without asking the budget, so that small bodies share no lock. It then asks in such steps. */
    private static final int STEP = 128 << 10;

    /** The longest that one body waits, in all. */
    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(2);

    /** The budget changes these three, under its lock. */
    volatile long reserved;

    volatile boolean queued;
    long patience;

    volatile boolean closed;

    /** Whether its body can do without the memory, and so never waits for it. */
    final boolean optional;

    private final @Nullable MemoryBudget budget;
    private final long limit;
    private long used;
    private long covered = STEP;
    private @Nullable AllocationMeter meter;
    private boolean decoding;
    private boolean onEventLoop;
    private boolean refused;

    MemoryAccount(@Nullable MemoryBudget budget, long limit, boolean waits) {
        this.budget = budget;
        this.limit = limit;
        this.optional = !waits;
        this.patience = waits ? PATIENCE : 0;
    }

    /** Call this before allocating. It may wait, and it charges nothing if it throws. */
    public void charge(long bytes) {
        charge(bytes, 0);
    }

    /** A large array needs an unbroken stretch of heap, which the collector cannot always make. So it asks for room to spare. */
    public void chargeArray(long bytes) {
        charge(bytes, 3 * bytes);
    }

    private void charge(long bytes, long spare) {
        if (limit >= 0) {
            long needed = bytes + (meter == null ? used : meter.correct(used));
            if (needed > covered) {
                reserve(needed, spare);
            }
            used = needed;
        }
    }

    private void reserve(long needed, long spare) {
        refused = true;
        if (needed > limit) {
            throw Fault.stating(
                            Reason.TOO_LARGE,
                            "The body needs at least " + needed + " bytes of memory, and all bodies together may take "
                                    + limit + " bytes.")
                    .hint(
                            "Send it in parts or as a stream. The property avro.http.limits.max-memory raises the limit.");
        }
        if (needed > MemoryBudget.SMALL) {
            beforeSlowWork();
        }
        long size = Math.min(needed + STEP, limit);
        try {
            refused = budget != null && (!budget.grow(this, size, spare) || closed);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        } finally {
            if (budget != null && (closed || (queued && (refused || !decoding)))) {
                budget.shrink(this, closed ? 0 : size, false);
            }
        }
        if (refused) {
            throw Fault.stating(
                    Reason.OVERLOADED, "Other bodies are using the memory that this one needs. Try again shortly.");
        }
        covered = size;
    }

    /**
     * Runs work that waits for no peer, and so may keep its turn in the budget's queue.
     *
     * @param measured whether the application's own code makes the objects, so that an estimate is not enough
     */
    public <T extends @Nullable Object> T decode(boolean measured, Supplier<T> work) {
        if (limit < 0) {
            return work.get();
        }
        decoding = true;
        meter = measured ? new AllocationMeter() : null;
        try {
            return work.get();
        } finally {
            decoding = false;
            meter = null;
            cover(used);
        }
    }

    /** Whether the account has asked the budget for anything, and so has to be closed. */
    public boolean holdsAny() {
        return reserved > 0;
    }

    public long used() {
        return used;
    }

    /** Takes back an estimate, but keeps the memory reserved for the true charges that follow. */
    public void withdraw(long estimate) {
        if (limit >= 0) {
            used = Math.max(0, used - estimate);
        }
    }

    /** Gives back what is no longer reachable. */
    public void release(long bytes) {
        releaseTo(used - bytes);
    }

    /** Gives back all that was charged since {@link #used} returned this. */
    public void releaseTo(long earlier) {
        if (limit >= 0) {
            used = Math.max(0, earlier);
            if (covered - used > 2 * STEP) {
                patience = patience > 0 && !decoding ? PATIENCE : patience;
                cover(used);
            }
        }
    }

    private void cover(long size) {
        covered = Math.max(size, STEP);
        if (budget != null && (reserved > 0 || queued)) {
            budget.shrink(this, size <= STEP ? 0 : size, decoding);
        }
    }

    /** Whether the last failure came from this account, so that trying the same again here is of no use. */
    public boolean hasRefused() {
        return refused;
    }

    /** While this is on, the account throws {@link WouldBlock} in place of waiting and before long work. */
    public void setOnEventLoop(boolean on) {
        if (limit >= 0) {
            onEventLoop = on;
            refused = false;
        }
    }

    public boolean isOnEventLoop() {
        return onEventLoop;
    }

    public void beforeSlowWork() {
        if (onEventLoop) {
            refused = true;
            throw new WouldBlock();
        }
    }

    /** For an owner that nobody is sure to close: closes the account when that has been collected, at the latest. */
    public void closeWith(Object owner) {
        if (holdsAny()) {
            Abandoned.CLEANER.register(owner, this::close);
        }
    }

    /** Its thread starts when it is first needed. */
    private static final class Abandoned {
        static final Cleaner CLEANER = Cleaner.create();
    }

    @Override
    public void close() {
        if (budget != null) {
            closed = true;
            if (reserved > 0 || queued) {
                budget.shrink(this, 0, false);
            }
        }
    }
}
