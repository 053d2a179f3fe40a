package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.support.Fault;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Objects;
import java.util.RandomAccess;
import org.apache.avro.Schema;

/** A list of ints, longs, floats or doubles that keeps their bits, so that reading boxes nothing. It holds no null. */
final class NumberList extends AbstractList<Number> implements RandomAccess, Serializable {

    private static final long serialVersionUID = 1L;
    private static final long[] EMPTY = {};

    private final Schema.Type type;
    private long[] bits = EMPTY;
    private int size;

    private NumberList(Schema.Type type) {
        this.type = type;
    }

    static boolean holds(Binding item) {
        return item instanceof ScalarBinding scalar
                && scalar.isPlain()
                && switch (scalar.type()) {
                    case INT, LONG, FLOAT, DOUBLE -> true;
                    default -> false;
                };
    }

    static NumberList read(Schema.Type type, BinaryInput in) {
        NumberList list = new NumberList(type);
        int itemSize = type == Schema.Type.DOUBLE ? Double.BYTES : type == Schema.Type.FLOAT ? Float.BYTES : 1;
        for (int count = in.readBlock(itemSize, Long.BYTES); count > 0; count = in.readBlock(itemSize, Long.BYTES)) {
            list.reserve(count);
            list.readBlock(in, list.size + count);
        }
        return list;
    }

    private void readBlock(BinaryInput in, int end) {
        long[] items = bits;
        int at = size;
        try {
            if (type == Schema.Type.DOUBLE) {
                for (; at < end; at++) {
                    items[at] = Double.doubleToRawLongBits(in.readDouble());
                }
            } else if (type == Schema.Type.FLOAT) {
                for (; at < end; at++) {
                    items[at] = Float.floatToRawIntBits(in.readFloat());
                }
            } else if (type == Schema.Type.INT) {
                for (; at < end; at++) {
                    items[at] = in.readInt();
                }
            } else {
                for (; at < end; at++) {
                    items[at] = in.readLong();
                }
            }
        } catch (Fault fault) {
            throw fault.inItem(at);
        }
        size = end;
    }

    /** Writes a value if it is such a list or an {@code ArrayList}, and returns whether it was. */
    static boolean write(Object value, Schema.Type type, BinaryOutput out) {
        if (value instanceof ArrayList<?> boxed) {
            out.writeNumbers(boxed, type);
            return true;
        }
        if (!(value instanceof NumberList list) || list.type != type) {
            return false;
        }
        int count = list.size;
        long[] items = list.bits;
        out.beginItems(count);
        for (int i = 0; i < count; i++) {
            if (type == Schema.Type.DOUBLE) {
                out.writeDouble(Double.longBitsToDouble(items[i]));
            } else if (type == Schema.Type.FLOAT) {
                out.writeFloat(Float.intBitsToFloat((int) items[i]));
            } else {
                out.writeLong(items[i]);
            }
        }
        out.endItems(count, count);
        return true;
    }

    private void reserve(int more) {
        if (more > bits.length - size) {
            bits = Arrays.copyOf(bits, Math.max(size + more, size + (size >> 1)));
        }
    }

    private long toBits(Number value) {
        return switch (type) {
            case INT -> (Integer) value;
            case LONG -> (Long) value;
            case FLOAT -> Float.floatToRawIntBits((Float) value);
            default -> Double.doubleToRawLongBits((Double) value);
        };
    }

    @Override
    public Number get(int index) {
        long value = bits[Objects.checkIndex(index, size)];
        return switch (type) {
            case INT -> (Number) (int) value;
            case LONG -> (Number) value;
            case FLOAT -> (Number) Float.intBitsToFloat((int) value);
            default -> (Number) Double.longBitsToDouble(value);
        };
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Number set(int index, Number value) {
        Number old = get(index);
        bits[index] = toBits(value);
        return old;
    }

    @Override
    public void add(int index, Number value) {
        Objects.checkIndex(index, size + 1);
        long added = toBits(value);
        reserve(1);
        System.arraycopy(bits, index, bits, index + 1, size - index);
        bits[index] = added;
        size++;
        modCount++;
    }

    @Override
    public Number remove(int index) {
        Number old = get(index);
        removeRange(index, index + 1);
        return old;
    }

    @Override
    protected void removeRange(int from, int to) {
        System.arraycopy(bits, to, bits, from, size - to);
        size -= to - from;
        modCount++;
    }
}
