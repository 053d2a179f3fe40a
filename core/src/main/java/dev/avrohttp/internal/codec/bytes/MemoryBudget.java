package dev.avrohttp.internal.codec.bytes;

import dev.avrohttp.AvroHttpException.Reason;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The memory that all bodies in flight may take together.
 *
 * <p>Bodies grow as they are read, so two that each hold a part and wait for more would deadlock. To prevent that, large
 * bodies share only half of the budget. The one that has waited longest becomes the leader and may use all of it, and if
 * the leader has to wait, the other waiting bodies are refused. Small bodies have a reserve that large ones cannot take.
 * An exchange that is writing its answer does not queue, since its handler has run and it is about to give all back.
 */
public final class MemoryBudget {
    /** For every codec that is not given a budget of its own. There is one heap, so there is one of these. */
    public static final MemoryBudget SHARED =
            new MemoryBudget(shareOf(Runtime.getRuntime().maxMemory()));

    /** A body up to this size is small. */
    static final int SMALL = 1 << 20;

    /** The longest that one body waits, in all. */
    static final long PATIENCE = TimeUnit.SECONDS.toNanos(2);

    /** Each waiting body holds a thread, and the memory that it has so far. */
    private static final int MAX_WAITING = 8;

    private final long capacity;
    private final Lock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Deque<MemoryAccount> waiting = new ArrayDeque<>();
    private long small;
    private long large;
    private @Nullable MemoryAccount leader;
    private boolean leaderWaits;

    public MemoryBudget(long capacity) {
        this.capacity = capacity;
    }

    /** Three quarters of a heap. A small one keeps 96 MB, or half, for Spring, the schema caches and the collector. */
    static long shareOf(long heap) {
        return Math.max(heap / 2, heap - Math.max(heap / 4, 96L << 20));
    }

    public long capacity() {
        return capacity;
    }

    public long used() {
        lock.lock();
        try {
            return small + large;
        } finally {
            lock.unlock();
        }
    }

    public MemoryAccount open() {
        return new MemoryAccount(this);
    }

    Fault neverFits(long size) {
        return Fault.stating(
                        Reason.TOO_LARGE,
                        "The body needs at least " + size + " bytes of memory, and all bodies together may take "
                                + capacity + " bytes.")
                .hint("Send it in parts or as a stream. The property avro.http.limits.max-memory raises the limit.");
    }

    private static Fault busy() {
        return Fault.stating(
                Reason.OVERLOADED, "Other bodies are using the memory that this one needs. Try again shortly.");
    }

    /** Raises what an account holds to this size, waiting for room if the account may. */
    void grow(MemoryAccount account, long size) {
        lock.lock();
        try {
            if (size <= SMALL) {
                while (!fitsSmall(size - account.reserved)) {
                    await(account);
                }
            } else if (account.answering) {
                account.beforeSlowWork();
                while (small + large + size - account.reserved > capacity) {
                    await(account);
                }
            } else {
                account.beforeSlowWork();
                awaitLarge(account, size);
            }
            hold(account, size, size > SMALL);
        } finally {
            lock.unlock();
        }
    }

    private boolean fitsSmall(long more) {
        return small + more <= Math.max(capacity / 16, Math.min(capacity, SMALL))
                || small + large + more <= capacity / 2;
    }

    @SuppressWarnings("ReferenceEquality")
    private void awaitLarge(MemoryAccount account, long size) {
        hold(account, account.reserved, true);
        long more = size - account.reserved;
        waiting.add(account);
        try {
            while (account == leader || leaderWaits || small + large + more > capacity / 2) {
                leader = leader == null && waiting.peek() == account ? account : leader;
                if (account == leader) {
                    if (small + large + more <= capacity) {
                        return;
                    }
                    if (!leaderWaits) {
                        leaderWaits = true;
                        changed.signalAll();
                    }
                } else if (leaderWaits || waiting.stream().limit(MAX_WAITING).noneMatch(other -> other == account)) {
                    throw busy();
                }
                await(account);
            }
        } finally {
            leaderWaits &= account != leader;
            waiting.remove(account);
            changed.signalAll();
        }
    }

    @SuppressWarnings("WaitNotInLoop")
    private void await(MemoryAccount account) {
        account.beforeSlowWork();
        if (account.patience <= 0 || account.isClosed()) {
            throw busy();
        }
        try {
            account.patience = changed.awaitNanos(account.patience);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
            throw busy();
        }
    }

    /** Lowers what an account holds to this size. */
    @SuppressWarnings("ReferenceEquality")
    void shrink(MemoryAccount account, long size) {
        lock.lock();
        try {
            hold(account, Math.min(size, account.reserved), size > SMALL);
            if (account == leader && size <= SMALL) {
                leader = null;
                leaderWaits = false;
            }
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }

    private void hold(MemoryAccount account, long size, boolean asLarge) {
        large += (asLarge ? size : 0) - (account.large ? account.reserved : 0);
        small += (asLarge ? 0 : size) - (account.large ? 0 : account.reserved);
        account.large = asLarge;
        account.reserved = size;
    }
}
