package dev.avrohttp.internal.codec.binary;

import org.jspecify.annotations.Nullable;

/** Writes one value. {@code depth} is how many levels of nesting it may still use. */
public interface DatumSink {

    void write(@Nullable Object value, BinaryOutput out, int depth);
}
