package dev.avrohttp.internal.codec.memory;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The memory that all requests in flight may take together.
 *
 * <p>Bodies grow as they are decoded, so two that each hold a part and wait for more could wait for each other. Once half of
 * the budget is in use, they therefore queue, and only the first grows until it is decoded. Small bodies pass the queue.
 */
public final class MemoryBudget {
    /** For every codec that is not given a budget of its own. There is one heap, so there is one of these. */
    public static final MemoryBudget SHARED =
            new MemoryBudget(shareOf(Runtime.getRuntime().maxMemory()));

    /** A body up to this size is small. Small bodies may pass the budget by a sixteenth, so large ones cannot lock them out. */
    static final int SMALL = 1 << 20;

    private final long capacity;
    private final Lock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Queue<MemoryAccount> queue = new ArrayDeque<>();
    private volatile long used;

    /** The part of that which bodies hold that could have gone in pieces. */
    private long spared;

    public MemoryBudget(long capacity) {
        this.capacity = capacity;
    }

    /** Three quarters of a heap. A smaller one keeps more for Spring, the schema caches and the collector: 48 MB of 128, 96 of 256. */
    static long shareOf(long heap) {
        long kept = Math.max(heap / 4, Math.min(96L << 20, Math.max(48L << 20, heap / 8 * 3)));
        return Math.max(heap / 2, heap - kept);
    }

    public long capacity() {
        return capacity;
    }

    public long used() {
        return used;
    }

    /** For a request. */
    public MemoryAccount open() {
        return new MemoryAccount(this, capacity, true);
    }

    /**
     * For a body that is held whole where Jackson would stream its JSON. The application has not made room for that, so all such bodies together
     * get an eighth of the budget, and none waits.
     */
    public MemoryAccount openIfSpare() {
        return new MemoryAccount(this, capacity, false);
    }

    /** For a body that becomes the application's. It takes nothing from others, but may not be larger than the budget. */
    public MemoryAccount openUnshared() {
        return new MemoryAccount(null, capacity, false);
    }

    /**
     * Raises what an account holds to this size. Returns false if its patience has run out first.
     *
     * @param spare what must stay free besides. Only others can break up the heap, so it is at most what they hold.
     */
    @SuppressWarnings({"ReferenceEquality", "NonAtomicVolatileUpdate"})
    boolean grow(MemoryAccount account, long size, long spare) throws InterruptedException {
        lock.lock();
        try {
            if (account.optional) {
                return growIfSpare(account, size, spare);
            }
            while (!account.closed) {
                long whole = capacity - Math.min(spare, used - account.reserved);
                long limit = size <= SMALL
                        ? capacity + capacity / 16
                        : queue.isEmpty() ? capacity / 2 : queue.peek() == account ? whole : 0;
                if (used + size - account.reserved <= limit) {
                    used += size - account.reserved;
                    account.reserved = size;
                    return true;
                }
                account.beforeSlowWork();
                if (account.patience <= 0) {
                    break;
                } else if (account.queued) {
                    account.patience = changed.awaitNanos(account.patience);
                } else {
                    account.queued = queue.add(account);
                }
            }
            return false;
        } finally {
            lock.unlock();
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    private boolean growIfSpare(MemoryAccount account, long size, long spare) {
        long more = size - account.reserved;
        Runtime jvm = Runtime.getRuntime();
        // This counts garbage as used, so it errs towards JSON.
        long free = jvm.maxMemory() - jvm.totalMemory() + jvm.freeMemory();
        if (spared + more > capacity / 8 || used + more > capacity / 2 || (size > SMALL && free < more + spare)) {
            return false;
        }
        used += more;
        spared += more;
        account.reserved = size;
        return true;
    }

    /** Lowers what an account holds to at most this size, and takes it out of the queue unless it is to keep its turn. */
    @SuppressWarnings("NonAtomicVolatileUpdate")
    void shrink(MemoryAccount account, long size, boolean keepsTurn) {
        lock.lock();
        try {
            long less = Math.max(0, account.reserved - size);
            used -= less;
            spared -= account.optional ? less : 0;
            account.reserved = Math.min(account.reserved, size);
            if (account.queued && !keepsTurn) {
                account.queued = !queue.remove(account);
            }
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
