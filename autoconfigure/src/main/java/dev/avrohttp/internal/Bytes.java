package dev.avrohttp.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.function.Supplier;

/** A run of bytes at the start of an array that may be longer. It saves the copy to an exact size. */
@SuppressWarnings("ArrayRecordComponent")
public record Bytes(byte[] array, int length) {

    public static Bytes of(byte[] array) {
        return new Bytes(array, array.length);
    }

    /** Reads a stream to its end. {@code announced} is the length that the peer claims, or negative; it is not trusted. */
    public static Bytes read(InputStream in, long announced, int max, Supplier<Fault> tooLarge) throws IOException {
        if (announced > max) {
            throw tooLarge.get();
        }
        byte[] buffer = new byte[announced < 0 ? 2048 : (int) Math.min(announced + 1, 1 << 17)];
        int length = 0;
        while (true) {
            int count = in.read(buffer, length, buffer.length - length);
            if (count < 0) {
                return new Bytes(buffer, length);
            }
            length += count;
            if (length > max) {
                throw tooLarge.get();
            }
            if (length == buffer.length) {
                long ceiling = announced >= length ? announced : max;
                buffer = Arrays.copyOf(buffer, (int) Math.min(length * 2L, ceiling + 1));
            }
        }
    }

    public boolean startsWith(int... prefix) {
        if (length < prefix.length) {
            return false;
        }
        for (int i = 0; i < prefix.length; i++) {
            if (array[i] != (byte) prefix[i]) {
                return false;
            }
        }
        return true;
    }

    public InputStream stream() {
        return new ByteArrayInputStream(array, 0, length);
    }

    public byte[] toArray() {
        return length == array.length ? array : Arrays.copyOf(array, length);
    }
}
