package dev.avrohttp.internal.codec.io;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Supplier;

/** A run of bytes at the start of an array that may be longer. It saves the copy to an exact size. */
@SuppressWarnings("ArrayRecordComponent")
public record Bytes(byte[] array, int length) {

    public static Bytes of(byte[] array) {
        return new Bytes(array, array.length);
    }

    /** Reads a stream to its end. {@code announced} is the length that the peer claims, or negative; it is not trusted. */
    public static Bytes read(InputStream in, long announced, int max, Supplier<Fault> tooLarge, MemoryAccount account)
            throws IOException {
        int first = announced < 0 ? 2048 : (int) Math.min(announced + 1, 1 << 16);
        return read(in, announced, first, max, tooLarge, account, false);
    }

    /** The same, but where the account refuses more memory, it returns what it has and leaves the rest in the stream. */
    public static Bytes readIfSpare(
            InputStream in, long announced, int max, Supplier<Fault> tooLarge, MemoryAccount account)
            throws IOException {
        return read(in, announced, announced < 0 ? 2048 : (int) announced + 1, max, tooLarge, account, true);
    }

    private static Bytes read(
            InputStream in,
            long announced,
            int first,
            int max,
            Supplier<Fault> tooLarge,
            MemoryAccount account,
            boolean mayStop)
            throws IOException {
        if (announced > max) {
            throw tooLarge.get();
        }
        byte[] buffer = {};
        int length = 0;
        while (true) {
            if (length == buffer.length) {
                long ceiling = announced >= length ? announced : max;
                int capacity = length == 0 ? first : (int) Math.min(length * 2L, ceiling + 1);
                try {
                    account.chargeArray(capacity);
                } catch (Fault refused) {
                    if (!mayStop) {
                        throw refused;
                    }
                    return new Bytes(buffer, length);
                }
                buffer = Arrays.copyOf(buffer, capacity);
                account.release(length);
            }
            int count = in.read(buffer, length, buffer.length - length);
            if (count < 0) {
                return new Bytes(buffer, length);
            }
            length += count;
            if (length > max) {
                throw tooLarge.get();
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

    /** The hash in hex digits of lower case. */
    public String sha256() {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(array, 0, length);
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException ex) {
            throw new IllegalStateException("Every JVM has SHA-256", ex);
        }
    }
}
