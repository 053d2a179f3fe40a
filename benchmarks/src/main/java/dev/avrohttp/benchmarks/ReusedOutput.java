package dev.avrohttp.benchmarks;

import java.io.ByteArrayOutputStream;

/** Hands its array over without a copy. */
final class ReusedOutput extends ByteArrayOutputStream {

    Bytes bytes() {
        return new Bytes(buf, count);
    }
}
