package dev.avrohttp.internal.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.Unicode;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Writes Avro's primitives to an array that grows. */
public final class BinaryOutput {

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int MAX_VARINT = 10;

    private final Limits limits;
    private byte[] buffer;
    private int position;

    public BinaryOutput(int capacity, Limits limits) {
        this.buffer = new byte[capacity];
        this.limits = limits;
    }

    public int size() {
        return position;
    }

    /** Drops what was written after this size. */
    public void truncate(int size) {
        position = size;
    }

    /** What was written, in the output's own array. */
    public Bytes bytes() {
        return new Bytes(buffer, position);
    }

    /** This output for code that writes to a stream. Closing it does nothing. */
    public OutputStream asStream() {
        return new OutputStream() {
            @Override
            public void write(int value) {
                writeByte(value);
            }

            @Override
            public void write(byte[] bytes, int from, int length) {
                System.arraycopy(bytes, from, room(length), position, length);
                position += length;
            }
        };
    }

    private byte[] room(int size) {
        byte[] bytes = buffer;
        return size <= bytes.length - position ? bytes : grow(size);
    }

    private byte[] grow(int size) {
        int doubled = (int) Math.min(buffer.length * 2L, Integer.MAX_VALUE - 8);
        buffer = Arrays.copyOf(buffer, Math.max(Math.addExact(position, size), doubled));
        return buffer;
    }

    public void writeByte(int value) {
        room(1)[position++] = (byte) value;
    }

    void writeBoolean(boolean value) {
        writeByte(value ? 1 : 0);
    }

    void writeInt(int value) {
        if (value >= -64 && value < 64) {
            room(1)[position++] = (byte) ((value << 1) ^ (value >> 31));
        } else {
            writeLong(value);
        }
    }

    public void writeLong(long value) {
        byte[] bytes = room(MAX_VARINT);
        long rest = (value << 1) ^ (value >> 63);
        int at = position;
        if (rest >>> 56 == 0) {
            // One store and no loop: each step opens the gaps for the continuation bits.
            int more = (63 - Long.numberOfLeadingZeros(rest | 1)) * 37 >>> 8;
            rest = (rest & 0x000000000FFFFFFFL) | (rest & 0x00FFFFFFF0000000L) << 4;
            rest = (rest & 0x00003FFF00003FFFL) | (rest & 0x0FFFC0000FFFC000L) << 2;
            rest = (rest & 0x007F007F007F007FL) | (rest & 0x3F803F803F803F80L) << 1;
            LONG.set(bytes, at, rest | (0x8080808080808080L & ((1L << (more << 3)) - 1)));
            position = at + more + 1;
            return;
        }
        while ((rest & ~0x7FL) != 0) {
            bytes[at++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[at] = (byte) rest;
        position = at + 1;
    }

    void writeFloat(float value) {
        INT.set(room(Float.BYTES), position, Float.floatToRawIntBits(value));
        position += Float.BYTES;
    }

    void writeDouble(double value) {
        LONG.set(room(Double.BYTES), position, Double.doubleToRawLongBits(value));
        position += Double.BYTES;
    }

    /** Writes any {@code CharSequence}. */
    void writeText(Object value) {
        writeString(value instanceof String text ? text : ((CharSequence) value).toString());
    }

    public void writeString(String text) {
        int length = text.length();
        if (length < 64) {
            byte[] bytes = room(length + 1);
            int at = position + 1;
            int seen = 0;
            for (int i = 0; i < length; i++) {
                char next = text.charAt(i);
                seen |= next;
                bytes[at + i] = (byte) next;
            }
            if (seen < 0x80) {
                bytes[at - 1] = (byte) (length << 1);
                position = at + length;
                return;
            }
        }
        writeBytes(Unicode.requireWhole(text).getBytes(UTF_8));
    }

    public void writeBytes(byte[] bytes) {
        writeInt(bytes.length);
        writeFixed(bytes, bytes.length);
    }

    public void writeFixed(byte[] bytes, int length) {
        System.arraycopy(bytes, 0, room(length), position, length);
        position += length;
    }

    /** Starts an array or a map, which is written as one block. */
    public void beginItems(int count) {
        if (count != 0) {
            writeInt(count);
        }
    }

    /** Ends an array or a map. A count that was wrong would make a reader take the bytes for something else. */
    public void endItems(int announced, int written) {
        if (announced != written) {
            throw Fault.malformed(
                    announced + " items", written + ", since the collection changed while it was written");
        }
        writeInt(0);
    }

    /** Takes the levels that are left, and returns those left inside a record, array or map. */
    public int descend(int depth) {
        if (depth <= 0) {
            throw limits.tooDeep();
        }
        return depth - 1;
    }
}
