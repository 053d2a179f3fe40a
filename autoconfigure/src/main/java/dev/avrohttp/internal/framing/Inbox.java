package dev.avrohttp.internal.framing;

import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.binary.BinaryInput;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes that have arrived and are not yet used. It grows with what arrives, never with what a peer announces. */
public final class Inbox {

    byte[] bytes;
    int start;
    int end;
    private boolean closed;

    public Inbox() {
        this.bytes = new byte[4096];
    }

    /** An inbox that already holds a whole body. */
    Inbox(Bytes body) {
        this.bytes = body.array();
        this.end = body.length();
        this.closed = true;
    }

    /** Waits for at most {@code max} more bytes, or closes the inbox at the end of the stream. */
    public void fill(InputStream in, int max) throws IOException {
        makeRoom(2048);
        int count = in.read(bytes, end, Math.min(max, bytes.length - end));
        closed = count < 0;
        end += Math.max(count, 0);
    }

    public void add(byte[] more) {
        makeRoom(more.length);
        System.arraycopy(more, 0, bytes, end, more.length);
        end += more.length;
    }

    private void makeRoom(int room) {
        if (room <= bytes.length - end) {
            return;
        }
        int size = size();
        byte[] target = size + room <= bytes.length / 2
                ? bytes
                : new byte[Math.max(size + room, size > (8 << 20) ? size + size / 4 : 2 * (size + room))];
        System.arraycopy(bytes, start, target, 0, size);
        bytes = target;
        start = 0;
        end = size;
    }

    /** No more bytes will come. */
    public void close() {
        closed = true;
    }

    public boolean isClosed() {
        return closed;
    }

    public int size() {
        return end - start;
    }

    /** A copy of the first bytes, which stay in the inbox. */
    public Bytes peek(int max) {
        return Bytes.of(Arrays.copyOfRange(bytes, start, start + Math.min(max, size())));
    }

    /** Takes a zigzag varint, or nothing if it has not all arrived. */
    @Nullable
    Long takeLong() {
        for (int at = start; at < end; at++) {
            if (bytes[at] >= 0 || at - start == 9) {
                BinaryInput in = new BinaryInput(bytes, start, at + 1, Limits.DEFAULT);
                start = at + 1;
                return in.readLong();
            }
        }
        return null;
    }

    byte @Nullable [] take(int length) {
        if (size() < length) {
            return null;
        }
        start += length;
        return Arrays.copyOfRange(bytes, start - length, start);
    }
}
