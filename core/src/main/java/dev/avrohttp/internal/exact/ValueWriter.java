package dev.avrohttp.internal.exact;

/** Writes one value. Implement it as a record or a lambda: the JIT trusts their fields, which {@link Pinned} relies on. */
interface ValueWriter {
    void write(ExactOutput out, Object value) throws Throwable;
}
