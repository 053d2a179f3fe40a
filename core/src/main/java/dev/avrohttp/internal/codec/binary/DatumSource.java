package dev.avrohttp.internal.codec.binary;

import org.jspecify.annotations.Nullable;

/** Reads one value. {@code depth} is how many levels of nesting it may still use. */
public interface DatumSource {

    @Nullable
    Object read(BinaryInput in, int depth);

    /** A lower bound on the bytes of one value. */
    default int minSize() {
        return 0;
    }
}
