package dev.avrohttp.internal.codec.container;

import org.jspecify.annotations.Nullable;

/** Takes records out of an {@link InputBuffer}, however its bytes were split. It never waits. */
public interface RecordStreamDecoder {

    /**
     * Returns the next record. Null means that more bytes are needed, or, once the input is closed, that the body has
     * ended whole. Bytes may be added to the input only after a null.
     */
    @Nullable
    Object poll();

    /** Whether enough has been read to know that the body's schema suits the reader. */
    default boolean isOpen() {
        return true;
    }

    /** Reads as far as {@link #isOpen} if the bytes allow, and no further. */
    default void open() {}

    /** The most bytes that are sure to be needed before the next record, if the format tells. */
    default int missing() {
        return Integer.MAX_VALUE;
    }
}
