package dev.avrohttp.internal.codec.compression;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Lends the native contexts of a compression library, which cost more to make than a small body costs to compress. A
 * context belongs to no thread, and only as many are made as the processors can keep busy.
 */
final class ContextPool<T> {
    static final int SIZE = Math.max(4, 2 * Runtime.getRuntime().availableProcessors());

    private final Supplier<T> factory;
    private final Semaphore permits = new Semaphore(SIZE);

    /** The one used last comes first, since it is still in the processor's cache. */
    private final Deque<T> idle = new ConcurrentLinkedDeque<>();

    ContextPool(Supplier<T> factory) {
        this.factory = factory;
    }

    /** The work must not wait for anything, since others may be waiting for its context. */
    <R> R with(Function<T, R> work) {
        permits.acquireUninterruptibly();
        T context = idle.pollFirst();
        try {
            context = context == null ? factory.get() : context;
            return work.apply(context);
        } finally {
            if (context != null) {
                idle.addFirst(context);
            }
            permits.release();
        }
    }
}
