package dev.avrohttp.internal.codec.bytes;

import dev.avrohttp.AvroHttpException.Reason;
import org.jspecify.annotations.Nullable;

/** What one exchange has taken from the {@link MemoryBudget}. One thread at a time charges it, and any may close it. */
public final class MemoryAccount implements AutoCloseable {
    /** Charges nothing. It is for bytes that the application itself holds and hands over. */
    public static final MemoryAccount NONE = new MemoryAccount(null);

    /** An exchange takes this much without asking the budget, so that small bodies share no lock or counter. */
    private static final int FREE = 128 << 10;

    /** These three belong to the budget, and change under its lock. */
    volatile long reserved;

    boolean large;
    long patience = MemoryBudget.PATIENCE;

    boolean answering;

    private final @Nullable MemoryBudget budget;
    private long used;
    private long covered = FREE;
    private boolean onEventLoop;
    private boolean refused;
    private volatile boolean closed;

    MemoryAccount(@Nullable MemoryBudget budget) {
        this.budget = budget;
    }

    /** Call this before allocating. It may wait, and it charges nothing if it throws. */
    public void charge(long bytes) {
        if (budget != null) {
            if (bytes > covered - used) {
                reserve(budget, used + bytes);
            }
            used += bytes;
        }
    }

    /** Gets room for charges that are sure to follow, so that a body which cannot fit is refused before it is built. */
    public void expect(long bytes) {
        if (budget != null && bytes > covered - used) {
            reserve(budget, used + bytes);
        }
    }

    private void reserve(MemoryBudget from, long needed) {
        refused = true;
        if (needed > from.capacity()) {
            throw from.neverFits(needed);
        }
        long ceiling = needed <= MemoryBudget.SMALL ? MemoryBudget.SMALL : Long.MAX_VALUE;
        long size = Math.min(Math.min(needed + FREE, ceiling), from.capacity());
        try {
            from.grow(this, size);
        } finally {
            if (closed) {
                from.shrink(this, 0);
            }
        }
        covered = size;
        refused = closed;
        if (closed) {
            throw Fault.stating(Reason.OVERLOADED, "The exchange ended while its body was being processed.");
        }
    }

    /** Marks that the handler has run, and what follows is its answer. */
    public void beginAnswer() {
        if (budget != null) {
            answering = true;
            patience = MemoryBudget.PATIENCE;
        }
    }

    /** Whether the account has asked the budget for anything, and so has to be closed. */
    public boolean holdsAny() {
        return reserved > 0;
    }

    public long used() {
        return used;
    }

    /** Gives back what is no longer reachable. */
    public void release(long bytes) {
        releaseTo(used - bytes);
    }

    /** Gives back all that was charged since {@link #used} returned this. */
    public void releaseTo(long earlier) {
        if (budget != null) {
            used = Math.max(0, earlier);
            if (covered - used > MemoryBudget.SMALL) {
                covered = used + FREE;
                patience = MemoryBudget.PATIENCE;
                budget.shrink(this, covered);
            }
        }
    }

    /** Whether the last failure came from this account, so that trying the same again here is of no use. */
    public boolean hasRefused() {
        return refused;
    }

    /** While this is on, the account throws {@link WouldBlock} in place of waiting and before long work. */
    public void setOnEventLoop(boolean on) {
        if (budget != null) {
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

    boolean isClosed() {
        return closed;
    }

    @Override
    public void close() {
        if (budget != null) {
            closed = true;
            if (reserved > 0 || large) {
                budget.shrink(this, 0);
            }
        }
    }
}
