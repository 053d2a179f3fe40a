package dev.avrohttp.internal.codec.binary;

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
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.UUID;

/** Reads Avro's primitives from an array, and keeps count against the limits. */
public class BinaryInput {

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** The most items, and the most values of no bytes, that are read on an event loop. */
    private static final int BRIEF = 1 << 16;

    private final byte[] buffer;
    private final int end;
    private final Limits limits;
    private final MemoryAccount account;
    int position;
    long itemsLeft;
    long weightLeft;

    public BinaryInput(byte[] buffer, int from, int to, Limits limits) {
        this(buffer, from, to, limits, MemoryAccount.NONE);
    }

    /** What is read is charged to the account. The content of strings and bytes is charged here, as the size of the data. */
    public BinaryInput(byte[] buffer, int from, int to, Limits limits, MemoryAccount account) {
        account.chargeArray(to - from);
        this.account = account;
        this.buffer = buffer;
        this.position = from;
        this.end = to;
        this.limits = limits;
        this.itemsLeft = limits.maxItems();
        this.weightLeft = limits.maxWeight(to - from);
        if (account.isOnEventLoop()) {
            itemsLeft = Math.min(itemsLeft, BRIEF);
            weightLeft = Math.min(weightLeft, BRIEF);
        }
    }

    public MemoryAccount account() {
        return account;
    }

    public void allocate(int bytes) {
        account.charge(bytes);
    }

    /** Makes the blocks of one body share its limits. */
    public void continueFrom(BinaryInput earlier) {
        itemsLeft = earlier.itemsLeft;
        weightLeft = earlier.weightLeft + remaining();
    }

    /** A second reader from the same place, with the same allowance. */
    public BinaryInput fork() {
        BinaryInput fork = new BinaryInput(buffer, position, end, limits, account);
        account.release(remaining());

        fork.itemsLeft = itemsLeft;
        fork.weightLeft = weightLeft;
        return fork;
    }

    public byte[] array() {
        return buffer;
    }

    public int position() {
        return position;
    }

    /** Goes back to a position that has been passed, with no array or map in between. */
    public void rewind(int earlier) {
        position = earlier;
    }

    public int remaining() {
        return end - position;
    }

    public void copyRest(ByteOutput out) {
        out.write(buffer, position, remaining());
        position = end;
    }

    public void requireEnd() {
        if (position != end) {
            throw Fault.malformed(
                            "the end of the data", remaining() + (remaining() == 1 ? " byte" : " bytes") + " left over")
                    .ofAnotherVersion();
        }
    }

    /** Passes over the next byte if it is this one. */
    public boolean takeIf(byte expected) {
        int at = position;
        if (at < end && buffer[at] == expected) {
            position = at + 1;
            return true;
        }
        return false;
    }

    public boolean readBoolean() {
        if (position >= end) {
            throw Fault.cutShort("a boolean");
        }
        int value = buffer[position++];
        if ((value & ~1) != 0) {
            throw Fault.malformed("a boolean, 0 or 1", Integer.toString(value & 0xFF));
        }
        return value != 0;
    }

    public int readInt() {
        int at = position;
        if (at < end) {
            int first = buffer[at];
            if (first >= 0) {
                position = at + 1;
                return (first >>> 1) ^ -(first & 1);
            }
        }
        long value = readLong();
        if (value != (int) value || position - at > 5) {
            throw Fault.malformed("an int", "a number that is too long for one");
        }
        return (int) value;
    }

    public long readLong() {
        int at = position;
        if (end - at >= Long.BYTES) {
            // One load and no loop: each step closes the gaps that the continuation bits leave.
            long word = (long) LONG.get(buffer, at);
            long stops = ~word & 0x8080808080808080L;
            if (stops != 0) {
                position = at + (Long.numberOfTrailingZeros(stops) >>> 3) + 1;
                word &= (stops ^ (stops - 1)) & 0x7F7F7F7F7F7F7F7FL;
                word = (word & 0x007F007F007F007FL) | (word & 0x7F007F007F007F00L) >>> 1;
                word = (word & 0x00003FFF00003FFFL) | (word & 0x3FFF00003FFF0000L) >>> 2;
                word = (word & 0x000000000FFFFFFFL) | (word & 0x0FFFFFFF00000000L) >>> 4;
                return (word >>> 1) ^ -(word & 1);
            }
        }
        return readLongByBytes();
    }

    private long readLongByBytes() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            if (position >= end) {
                // To the user this may be a string, an enum or a union as well as a number.
                throw Fault.cutShort("more bytes");
            }
            int next = buffer[position++];
            if (shift == 63 && (next & ~1) != 0) {
                throw Fault.malformed("a long", "a number that is too long for one");
            }
            value |= (long) (next & 0x7F) << shift;
            if (next >= 0) {
                return (value >>> 1) ^ -(value & 1);
            }
        }
    }

    public float readFloat() {
        return Float.intBitsToFloat((int) INT.get(buffer, take(Float.BYTES)));
    }

    public double readDouble() {
        return Double.longBitsToDouble((long) LONG.get(buffer, take(Double.BYTES)));
    }

    /** The deprecated constructor only copies, where the one with a charset is too large to be inlined. */
    @SuppressWarnings("deprecation")
    public String readString() {
        int length = readLength();
        int at = position;
        position = at + length;
        return TextChecks.isAscii(buffer, at, length) ? new String(buffer, 0, at, length) : decode(at, length);
    }

    private String decode(int at, int length) {
        // A string that is not Latin-1 takes two bytes for each character.
        account.chargeArray(length);
        String text = Utf8Converter.decode(buffer, at, length);
        if (text == null) {
            throw Fault.malformed("a string", "bytes that are not UTF-8");
        }
        return text;
    }

    /** This and the next two read a logical type where its bytes lie, with no string, array or box in between. */
    Object readTime(TimeLogical time) {
        return time.fromCount(time.isInt() ? readInt() : readLong());
    }

    Object readDecimal(DecimalLogical decimal) {
        int length = decimal.size() == 0 ? readLength() : decimal.size();
        return decimal.read(buffer, take(length), length);
    }

    Object readUuid() {
        int start = position;
        int length = readLength();
        UUID uuid = UuidLogical.parse(buffer, take(length), length);
        if (uuid != null) {
            return uuid;
        }
        position = start;
        return UuidLogical.parse(readString());
    }

    public byte[] readFixed(int length) {
        int at = take(length);
        return Arrays.copyOfRange(buffer, at, at + length);
    }

    /** Reads the length of a string or of bytes, which the rest of the body is known to hold. */
    public int readLength() {
        int length = readInt();
        if (length < 0 || length > end - position) {
            throw badLength(length);
        }
        return length;
    }

    private Fault badLength(long length) {
        return length < 0
                ? Fault.malformed("a length", "a negative length, " + length)
                : Fault.malformed("a length within the " + remaining() + " bytes that remain", "a length of " + length);
    }

    /** Passes over some bytes and returns where they start. */
    public int take(int length) {
        int at = position;
        if (length > end - at) {
            throw Fault.cutShort(length + " bytes");
        }
        position = at + length;
        return at;
    }

    /** The same for the bytes of a string, which Jackson refuses even where it passes over them unless they are UTF-8. */
    public int takeText(int length) {
        int at = take(length);
        if (!TextChecks.isAscii(buffer, at, length) && TextChecks.firstInvalid(buffer, at, at + length) >= 0) {
            throw Fault.malformed("a string", "bytes that are not UTF-8");
        }
        return at;
    }

    public int readIndex(int size, String of) {
        int index = readInt();
        if (index < 0 || index >= size) {
            throw badIndex(index, size, of);
        }
        return index;
    }

    private static Fault badIndex(int index, int size, String of) {
        return Fault.malformed(of + " index from 0 to " + (size - 1), Integer.toString(index));
    }

    /** Reads the count of an array's or a map's next block, whose items take at least {@code itemSize} bytes each. */
    public int readBlock(int itemSize) {
        if (position < end && buffer[position] == 0) {
            position++;
            return 0;
        }
        long count = readLong();
        if (count < 0) {
            long size = readLong();
            if (size < 0 || size > remaining()) {
                throw badLength(size);
            }
            count = count == Long.MIN_VALUE ? Long.MAX_VALUE : -count;
        }
        return claimItems(count, itemSize);
    }

    /** The same, and charges this many bytes of memory for each item. */
    public int readBlock(int itemSize, int footprint) {
        int count = readBlock(itemSize);
        account.charge((long) count * footprint);
        return count;
    }

    public int claimItems(long count, int itemSize) {
        if (itemSize > 0 && (count > remaining() || count * itemSize > remaining())) {
            throw Fault.malformed(
                    "no more items than the remaining " + remaining() + " bytes can hold",
                    "a count of " + count + " items");
        }
        if (count > itemsLeft) {
            account.beforeSlowWork();
            throw limits.tooManyItems();
        }
        itemsLeft -= count;
        return (int) count;
    }

    void charge(int weight) {
        weightLeft -= weight;
        if (weightLeft < 0) {
            account.beforeSlowWork();
            throw limits.tooHeavy();
        }
    }

    /** Takes the levels that are left, and returns those left inside a record, array or map. */
    public int descend(int depth) {
        if (depth <= 0) {
            throw limits.tooDeep();
        }
        return depth - 1;
    }
}
