package dev.avrohttp.internal.binary;

import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.shape.ArrayShape;
import dev.avrohttp.internal.shape.EnumShape;
import dev.avrohttp.internal.shape.FieldShape;
import dev.avrohttp.internal.shape.MapShape;
import dev.avrohttp.internal.shape.RecordShape;
import dev.avrohttp.internal.shape.ScalarShape;
import dev.avrohttp.internal.shape.Shape;
import dev.avrohttp.internal.shape.UnionShape;
import java.util.Collection;
import java.util.Map;
import org.apache.avro.Schema.Type;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Writes any shape. It knows the path to each value, so it words the errors for compiled code too. */
final class WriteInterpreter {

    private WriteInterpreter() {}

    static void write(Shape shape, @Nullable Object value, BinaryOutput out, int depth) {
        if (shape instanceof ScalarShape scalar) {
            scalar(scalar, value, out);
        } else if (shape instanceof RecordShape record) {
            record(record, record.record(value), out, out.descend(depth));
        } else if (shape instanceof UnionShape union) {
            int branch = union.branchOf(value);
            out.writeInt(branch);
            write(union.branches().get(branch), value, out, depth);
        } else if (shape instanceof EnumShape symbols) {
            out.writeInt(symbols.ordinal(value));
        } else if (shape instanceof ArrayShape array) {
            array(array, array.items(value), out, out.descend(depth));
        } else {
            MapShape map = (MapShape) shape;
            map(map, map.entries(value), out, out.descend(depth));
        }
    }

    /** Compiled code calls this too. The JIT folds the comparisons for a constant shape, but would not fold a switch. */
    static void scalar(ScalarShape shape, @Nullable Object value, BinaryOutput out) {
        Type type = shape.type();
        if (type == Type.NULL) {
            if (value != null) {
                throw Fault.mismatch("null", value);
            }
            return;
        }

        Object raw = shape.toRaw(value);
        if (type == Type.LONG) {
            out.writeLong((Long) raw);
        } else if (type == Type.INT) {
            out.writeInt((Integer) raw);
        } else if (type == Type.STRING) {
            out.writeString((String) raw);
        } else if (type == Type.BYTES) {
            out.writeBytes((byte[]) raw);
        } else if (type == Type.FIXED) {
            out.write((byte[]) raw);
        } else if (type == Type.DOUBLE) {
            out.writeDouble((Double) raw);
        } else if (type == Type.FLOAT) {
            out.writeFloat((Float) raw);
        } else {
            out.writeBoolean((Boolean) raw);
        }
    }

    private static void record(RecordShape shape, IndexedRecord record, BinaryOutput out, int depth) {
        for (FieldShape field : shape.fields()) {
            try {
                write(field.shape(), record.get(field.position()), out, depth);
            } catch (Fault fault) {
                throw field.locate(fault);
            }
        }
    }

    private static void array(ArrayShape shape, Collection<?> items, BinaryOutput out, int depth) {
        int count = items.size();
        int index = 0;
        out.beginItems(count);
        for (Object item : items) {
            try {
                write(shape.item(), item, out, depth);
            } catch (Fault fault) {
                throw fault.inItem(index);
            }
            index++;
        }
        out.endItems(count, index);
    }

    private static void map(MapShape shape, Map<?, ?> map, BinaryOutput out, int depth) {
        int count = map.size();
        int written = 0;
        out.beginItems(count);
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            try {
                scalar(shape.key(), entry.getKey(), out);
                write(shape.value(), entry.getValue(), out, depth);
            } catch (Fault fault) {
                throw fault.inEntry(entry.getKey());
            }
            written++;
        }
        out.endItems(count, written);
    }
}
