package dev.avrohttp.internal.codec.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binding.DecimalLogical;
import dev.avrohttp.internal.codec.binding.TimeLogical;
import dev.avrohttp.internal.codec.binding.UuidLogical;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.io.Utf8Converter;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.avro.Schema;

/** Writes Avro's primitives. */
public class BinaryOutput extends ByteOutput {

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int MAX_VARINT = 10;
    private static final int RUN = 64;

    /** Up to this many characters, a string's length in bytes takes two bytes at most. */
    private static final int MAX_IN_PLACE = 8191 / 3;

    /** A longer string is written in parts of this many characters. */
    private static final int TEXT_PART = 32 << 10;

    private final Limits limits;

    public BinaryOutput(int capacity, Limits limits) {
        this(capacity, limits, MemoryAccount.NONE);
    }

    public BinaryOutput(int capacity, Limits limits, MemoryAccount account) {
        super(capacity, account);
        this.limits = limits;
    }

    public void writeBoolean(boolean value) {
        write(value ? 1 : 0);
    }

    public void writeInt(int value) {
        if (value >= -64 && value < 64) {
            room(1)[position++] = (byte) ((value << 1) ^ (value >> 31));
        } else {
            writeLong(value);
        }
    }

    public void writeLong(long value) {
        position = putLong(room(MAX_VARINT), position, value);
    }

    /** Returns the position after the number, which must have room for the longest. */
    private static int putLong(byte[] bytes, int from, long value) {
        long rest = (value << 1) ^ (value >> 63);
        if (rest >>> 56 != 0) {
            return putLongByBytes(bytes, from, rest);
        }
        // One store and no loop: each step opens the gaps for the continuation bits.
        int more = ((63 - Long.numberOfLeadingZeros(rest | 1)) * 37) >>> 8;
        rest = (rest & 0x000000000FFFFFFFL) | (rest & 0x00FFFFFFF0000000L) << 4;
        rest = (rest & 0x00003FFF00003FFFL) | (rest & 0x0FFFC0000FFFC000L) << 2;
        rest = (rest & 0x007F007F007F007FL) | (rest & 0x3F803F803F803F80L) << 1;
        LONG.set(bytes, from, rest | (0x8080808080808080L & ((1L << (more << 3)) - 1)));
        return from + more + 1;
    }

    private static int putLongByBytes(byte[] bytes, int from, long zigzag) {
        int at = from;
        long rest = zigzag;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            bytes[at++] = (byte) (rest | 0x80);
        }
        bytes[at] = (byte) rest;
        return at + 1;
    }

    /** Writes boxed numbers with one check of room for many, and the position in a register. */
    @SuppressWarnings("NonApiType")
    void writeNumbers(ArrayList<?> numbers, Schema.Type type) {
        int count = numbers.size();
        beginItems(count);
        for (int from = 0; from < count; from += RUN) {
            int to = Math.min(count, from + RUN);
            byte[] bytes = reserve((to - from) * MAX_VARINT);
            int at = position;
            if (type == Schema.Type.LONG) {
                for (int i = from; i < to; i++) {
                    at = putLong(bytes, at, (Long) numbers.get(i));
                }
            } else if (type == Schema.Type.INT) {
                for (int i = from; i < to; i++) {
                    at = putLong(bytes, at, (Integer) numbers.get(i));
                }
            } else if (type == Schema.Type.DOUBLE) {
                for (int i = from; i < to; i++, at += Double.BYTES) {
                    LONG.set(bytes, at, Double.doubleToRawLongBits((Double) numbers.get(i)));
                }
            } else {
                for (int i = from; i < to; i++, at += Float.BYTES) {
                    INT.set(bytes, at, Float.floatToRawIntBits((Float) numbers.get(i)));
                }
            }
            position = at;
        }
        endItems(count, numbers.size());
    }

    /** This and the next two write a logical type with no string, array or box in between. */
    void writeTime(Object value, TimeLogical time) {
        writeLong(time.toCount(value));
    }

    void writeUuid(Object value) {
        byte[] bytes = room(UuidLogical.LENGTH + 1);
        bytes[position] = UuidLogical.LENGTH << 1;
        UuidLogical.format((UUID) value, bytes, position + 1);
        position += UuidLogical.LENGTH + 1;
    }

    void writeDecimal(Object value, DecimalLogical decimal) {
        BigDecimal number = (BigDecimal) value;
        if (!decimal.isSmall(number)) {
            writeBytes((byte[]) decimal.toRaw(number));
            return;
        }
        long unscaled = number.scaleByPowerOfTen(decimal.scale()).longValue();
        int length = (72 - Long.numberOfLeadingZeros(unscaled ^ (unscaled >> 63))) >> 3;
        byte[] bytes = room(Long.BYTES + 1);
        bytes[position] = (byte) (length << 1);
        LONG.set(bytes, position + 1, Long.reverseBytes(unscaled << (64 - 8 * length)));
        position += length + 1;
    }

    public void writeFloat(float value) {
        INT.set(room(Float.BYTES), position, Float.floatToRawIntBits(value));
        position += Float.BYTES;
    }

    public void writeDouble(double value) {
        LONG.set(room(Double.BYTES), position, Double.doubleToRawLongBits(value));
        position += Double.BYTES;
    }

    /** Writes any {@code CharSequence}. */
    void writeText(Object value) {
        writeString(value instanceof String text ? text : ((CharSequence) value).toString());
    }

    /** The deprecated method is the only one that copies a string's bytes to an array of ours. */
    @SuppressWarnings("deprecation")
    public void writeString(String text) {
        if (text.length() <= TEXT_PART && TextChecks.isLatin1(text)) {
            int length = text.length();
            byte[] bytes = room(length + MAX_VARINT);
            bytes[position] = (byte) (length << 1);
            int from = length < 64 ? position + 1 : putLong(bytes, position, length);
            text.getBytes(0, length, bytes, from);
            if (TextChecks.isAsciiAfterCopy(bytes, from, length)) {
                position = from + length;
                return;
            }
        }
        encode(text);
    }

    /** The text is encoded where it belongs if its length takes as few bytes as it can, and moved up if not. */
    private void encode(String text) {
        if (text.length() > MAX_IN_PLACE) {
            writeLongText(TextChecks.requireWhole(text));
            return;
        }
        byte[] bytes = reserve(3 * text.length() + 3);
        int start = position;
        boolean small = text.length() < 64;
        int from = start + (small ? 1 : 2);
        int size = Utf8Converter.encode(text, bytes, from) - from;
        if (size < 64) {
            bytes[start] = (byte) (size << 1);
            position = from + size;
            return;
        }
        if (small) {
            System.arraycopy(bytes, from, bytes, from + 1, size);
        }
        bytes[start] = (byte) (size << 1 | 0x80);
        bytes[start + 1] = (byte) (size >> 6);
        position = start + 2 + size;
    }

    /** Encodes a very long string twice, to learn its size and to write it, and so never holds all of its bytes. */
    private void writeLongText(String text) {
        if (text.length() <= TEXT_PART) {
            writeBytes(text.getBytes(UTF_8));
            return;
        }
        long[] size = {0};
        forEachPart(text, part -> size[0] += part.length);
        writeLong(size[0]);
        forEachPart(text, this::write);
    }

    private static void forEachPart(String text, Consumer<byte[]> action) {
        int from = 0;
        while (from < text.length()) {
            int to = Math.min(text.length(), from + TEXT_PART);
            to += Character.isHighSurrogate(text.charAt(to - 1)) ? 1 : 0;
            action.accept(text.substring(from, to).getBytes(UTF_8));
            from = to;
        }
    }

    public void writeBytes(byte[] bytes) {
        writeInt(bytes.length);
        write(bytes);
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
            throw Fault.stating(
                    Reason.UNWRITABLE,
                    "The collection at {path} changed while it was being written. It had " + announced
                            + " items, and then " + written + ".");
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
