package dev.avrohttp.internal.codec.memory;

import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/** Compares an estimate with what the thread really allocates. The JVM does not count that for a virtual thread. */
final class AllocationMeter {
    /** Asking the JVM costs as much as reading a small record, so it is asked once in this many charges. */
    private static final int INTERVAL = 256;

    private int charges;
    private long allocatedAtStart = -1;
    private long usedAtStart;

    /** Returns the estimate, or the measured figure if that is larger. */
    long correct(long used) {
        return ++charges % INTERVAL == 0 ? measure(used) : used;
    }

    private long measure(long used) {
        long allocated = Counter.ALLOCATED.getAsLong();
        if (allocatedAtStart < 0) {
            allocatedAtStart = allocated;
            usedAtStart = used;
        }
        return Math.max(used, usedAtStart + allocated - allocatedAtStart);
    }

    /** Loaded when it is first needed. A trimmed runtime may lack the module {@code jdk.management}. */
    private static final class Counter {
        static final LongSupplier ALLOCATED = find();

        private static LongSupplier find() {
            try {
                return ManagementFactory.getThreadMXBean() instanceof com.sun.management.ThreadMXBean threads
                                && threads.isThreadAllocatedMemorySupported()
                        ? threads::getCurrentThreadAllocatedBytes
                        : () -> -1;
            } catch (LinkageError absent) {
                return () -> -1;
            }
        }
    }
}
