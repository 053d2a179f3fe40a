package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.compression.Decompressor;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.web.http.ContentCoding;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A response's body without the content coding that the handshake asked for. */
public final class DecompressingInputStream extends InputStream {
    private final InputStream in;
    private final ContentCoding coding;
    private final byte[] wire = new byte[8192];
    private @Nullable Decompressor decompressor;
    private @Nullable InputStream plain;
    private boolean freed;

    public DecompressingInputStream(InputStream in, ContentCoding coding) {
        this.in = in;
        this.coding = coding;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        if (decompressor == null && plain == null) {
            Bytes start = new Bytes(wire, in.readNBytes(wire, 0, Decompressor.START_SIZE));
            decompressor = coding.decompressor(start);
            if (decompressor == null) {
                plain = new SequenceInputStream(start.stream(), in);
            } else {
                decompressor.add(wire, 0, start.length());
            }
        }
        if (decompressor == null) {
            return Objects.requireNonNull(plain).read(bytes, from, length);
        }
        int count = freed ? -1 : decompressor.read(bytes, from, length);
        while (count == 0 && length > 0) {
            int more = in.read(wire);
            if (more < 0) {
                decompressor.requireEnd();
                free();
                return -1;
            }
            decompressor.add(wire, 0, more);
            count = decompressor.read(bytes, from, length);
        }
        return count;
    }

    public void free() {
        if (decompressor != null && !freed) {
            freed = true;
            decompressor.close();
        }
    }

    @Override
    public void close() throws IOException {
        free();
        in.close();
    }
}
