package dev.avrohttp.internal.codec.compression;

import java.io.IOException;

/** Decompresses bytes as they arrive. It never waits, so a stalled upload holds no thread. */
public interface Decompressor extends AutoCloseable {
    /** The bytes of a body that tell its format, and the window of a zstd frame. */
    int START_SIZE = 6;

    /** Only after {@link #read} has returned zero. The array must not change until it does so again. */
    void add(byte[] bytes, int from, int length);

    /** Returns zero when it needs more input. */
    int read(byte[] target, int from, int length) throws IOException;

    /** Called after the last input has been read. It throws if the data was cut short. */
    void requireEnd() throws IOException;

    @Override
    void close();
}
