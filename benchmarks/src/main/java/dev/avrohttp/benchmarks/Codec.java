package dev.avrohttp.benchmarks;

import java.io.IOException;

/** One way to turn a value into bytes and back. */
interface Codec {
    /** The bytes may be in an array that is longer, or that the next call reuses. */
    Bytes encode(Object value) throws IOException;

    Object decode(Bytes bytes) throws IOException;
}
