package dev.avrohttp.internal.codec.io;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Keeps a few buffers for reuse. A buffer is out of its slot while in use, so any kind of thread may take it. */
public final class SpareBuffers<T> {
    private static final int SLOTS = 16;

    /** The slots are a cache line apart. */
    private static final int STRIDE = 16;

    private final AtomicReferenceArray<@Nullable T> slots = new AtomicReferenceArray<>(SLOTS * STRIDE);

    /** Returns null if there is none to spare. */
    public @Nullable T take() {
        return slots.getAndSet(slot(), null);
    }

    public void keep(T buffer) {
        slots.lazySet(slot(), buffer);
    }

    @SuppressWarnings("deprecation")
    private static int slot() {
        return ((int) Thread.currentThread().getId() & (SLOTS - 1)) * STRIDE;
    }
}
