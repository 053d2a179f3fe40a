package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.io.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a response's body ahead of its reader, and keeps a failure of the connection for that reader. */
final class LateFailure extends InputStream {
    private final InputStream in;
    private @Nullable IOException failure;

    LateFailure(InputStream in) {
        this.in = in;
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int from, int length) {
        try {
            return in.read(bytes, from, length);
        } catch (IOException ex) {
            failure = ex;
            return -1;
        }
    }

    boolean hasFailed() {
        return failure != null;
    }

    /** Returns the bytes that have arrived, and then the failure. */
    InputStream replay(Bytes arrived) {
        return new SequenceInputStream(arrived.stream(), new InputStream() {
            @Override
            public int read() throws IOException {
                throw Objects.requireNonNull(failure);
            }

            @Override
            public int read(byte[] bytes, int from, int length) throws IOException {
                return read();
            }
        });
    }
}
