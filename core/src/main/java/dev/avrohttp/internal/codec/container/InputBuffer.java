package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.compression.Decompressor;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes that have arrived and are not yet used. It grows with what arrives, never with what a peer announces. */
public final class InputBuffer {

    byte[] bytes;
    int start;
    int end;
    private boolean closed;
    final MemoryAccount account;

    /** The buffer, and what is read from it, are charged to the account. */
    public InputBuffer(MemoryAccount account) {
        account.charge(4096);
        this.account = account;
        this.bytes = new byte[4096];
    }

    /** An input buffer that already holds a whole body. */
    public InputBuffer(Bytes body, MemoryAccount account) {
        this.account = account;
        this.bytes = body.array();
        this.end = body.length();
        this.closed = true;
    }

    /** Waits for at most {@code max} more bytes, or closes the input at the end of the stream. Returns their number. */
    public int fill(InputStream in, int max) throws IOException {
        makeRoom(2048);
        int count = in.read(bytes, end, Math.min(max, bytes.length - end));
        closed = count < 0;
        end += Math.max(count, 0);
        return Math.max(count, 0);
    }

    /** Takes what a decompressor has ready, and returns whether it had any. */
    public boolean fill(Decompressor source) throws IOException {
        makeRoom(8192);
        int count = source.read(bytes, end, bytes.length - end);
        end += count;
        return count > 0;
    }

    public void add(byte[] more, int length) {
        makeRoom(length);
        System.arraycopy(more, 0, bytes, end, length);
        end += length;
    }

    private void makeRoom(int room) {
        if (room <= bytes.length - end) {
            return;
        }
        int size = size();
        byte[] target = bytes;
        if (size + room > bytes.length / 2) {
            int capacity = Math.max(size + room, size > (4 << 20) ? size + size / 4 : 2 * (size + room));
            account.chargeArray(capacity);
            target = new byte[capacity];
            account.release(bytes.length);
        }
        System.arraycopy(bytes, start, target, 0, size);
        bytes = target;
        start = 0;
        end = size;
    }

    /** Drops the bytes, and gives their memory back. */
    public void clear() {
        start = end;
        shrinkTo(0);
    }

    /** Before a wait for more bytes, gives back the room that one large block has left. */
    public void trim() {
        if (bytes.length > 256 << 10 && size() < bytes.length / 8) {
            shrinkTo(size() + 4096);
        }
    }

    private void shrinkTo(int capacity) {
        account.release(bytes.length - capacity);
        int size = size();
        byte[] smaller = new byte[capacity];
        System.arraycopy(bytes, start, smaller, 0, size);
        bytes = smaller;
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

    /** All that has arrived, with no copy. Only while none of it has been used. */
    public Bytes all() {
        return new Bytes(bytes, end);
    }

    public int size() {
        return end - start;
    }

    /** A copy of the first bytes, which stay in the input. */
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
