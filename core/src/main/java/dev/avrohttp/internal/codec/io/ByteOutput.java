package dev.avrohttp.internal.codec.io;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import java.io.OutputStream;
import java.util.Arrays;

/** An array that grows. Unlike the JDK's stream it takes no lock, and hands its array over without a copy. */
public class ByteOutput extends OutputStream {

    protected int position;
    /** How many bytes have left the array. It may overflow, as {@link #size} may. */
    protected int passed;

    private byte[] buffer;
    private int peak;
    private final MemoryAccount account;

    public ByteOutput(int capacity) {
        this(capacity, MemoryAccount.NONE);
    }

    /** The array is charged to the account. */
    public ByteOutput(int capacity, MemoryAccount account) {
        account.chargeArray(capacity);
        this.account = account;
        this.buffer = new byte[capacity];
    }

    public final int size() {
        return passed + position;
    }

    /** Drops what was written after this size. */
    public final void truncate(int size) {
        position = Math.max(0, size - passed);
        passed = size - position;
    }

    /** The size that the array must have for the same to be written again without growing. */
    public final int demand() {
        return Math.max(position, peak);
    }

    /** What was written, in the output's own array. */
    public final Bytes bytes() {
        return new Bytes(buffer, position);
    }

    @Override
    public final void write(int value) {
        room(1)[position++] = (byte) value;
    }

    @Override
    public final void write(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
        System.arraycopy(bytes, from, room(length), position, length);
        position += length;
    }

    public final void write(Bytes bytes) {
        write(bytes.array(), 0, bytes.length());
    }

    /** Puts other bytes in place of the first few. The rest moves only if their number differs. */
    public final void replaceStart(int length, Bytes start) {
        int shift = start.length() - length;
        if (shift != 0) {
            byte[] bytes = room(shift);
            System.arraycopy(bytes, length, bytes, start.length(), position - length);
            position += shift;
        }
        System.arraycopy(start.array(), 0, buffer, 0, start.length());
    }

    /** Returns the array, with room for this many more bytes. */
    protected final byte[] room(int size) {
        byte[] bytes = buffer;
        return size <= bytes.length - position ? bytes : grow(size);
    }

    /** Room for the most that a value can take, which may be far more than it does. */
    protected final byte[] reserve(int size) {
        byte[] bytes = room(size);
        peak = Math.max(peak, position + size);
        return bytes;
    }

    protected byte[] grow(int size) {
        int old = buffer.length;
        int capacity = capacityFor(size);
        account.chargeArray(capacity);
        buffer = Arrays.copyOf(buffer, capacity);
        account.release(old);
        return buffer;
    }

    /** The size that the array grows to when this many more bytes do not fit. */
    protected final int capacityFor(int size) {
        int old = buffer.length;
        int larger = (int) Math.min(old < 4 << 20 ? old * 2L : old + old / 2L, Integer.MAX_VALUE - 8);
        return Math.max(Math.addExact(position, size), larger);
    }

    /** Whether the last failure came from this output, so that trying the same again is of no use. */
    public boolean hasFailed() {
        return account.hasRefused();
    }

    public final MemoryAccount account() {
        return account;
    }
}
