package dev.avrohttp.internal.exact.jackson;

/** Writes one value. Implement it as a record or a lambda: the JIT trusts their fields, which {@link JitUnit} relies on. */
interface ValueWriter {
    void write(ExactOutput out, Object value) throws Throwable;
}
