package dev.avrohttp.internal.exact.jackson;

import org.jspecify.annotations.Nullable;

/** Reads one value. Implement it as a record or a lambda: the JIT trusts their fields, which {@link JitUnit} relies on. */
interface ValueReader {
    /** Stands for a property that is left out, or whose null is skipped. */
    Object NONE = new Object();

    @Nullable
    Object read(ExactInput in) throws Throwable;
}
