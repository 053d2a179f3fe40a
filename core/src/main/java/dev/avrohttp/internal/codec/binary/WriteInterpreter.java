package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ConvertedBinding;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.Collection;
import java.util.Map;
import org.apache.avro.Schema.Type;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Writes any binding. It knows the path to each value, so it words the errors for compiled code too. */
final class WriteInterpreter {

    private WriteInterpreter() {}

    static void write(Binding binding, @Nullable Object value, BinaryOutput out, int depth) {
        if (binding instanceof ScalarBinding scalar) {
            scalar(scalar, value, out);
        } else if (binding instanceof RecordBinding record) {
            record(record, record.record(value), out, out.descend(depth));
        } else if (binding instanceof UnionBinding union) {
            int branch = union.branchOf(value);
            out.writeInt(branch);
            write(union.branches().get(branch), value, out, depth);
        } else if (binding instanceof EnumBinding symbols) {
            out.writeInt(symbols.ordinal(value));
        } else if (binding instanceof ConvertedBinding converted) {
            write(converted.underlying(), converted.unwrap(value), out, depth);
        } else if (binding instanceof ArrayBinding array) {
            array(array, array.items(value), out, out.descend(depth));
        } else {
            MapBinding map = (MapBinding) binding;
            map(map, map.entries(value), out, out.descend(depth));
        }
    }

    /** Compiled code calls this too. The JIT folds the comparisons for a constant binding, but would not fold a switch. */
    static void scalar(ScalarBinding binding, @Nullable Object value, BinaryOutput out) {
        Type type = binding.type();
        if (type == Type.NULL) {
            if (value != null) {
                throw Fault.mismatch("null", value);
            }
            return;
        }

        Object raw = binding.toRaw(value);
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

    private static void record(RecordBinding binding, IndexedRecord record, BinaryOutput out, int depth) {
        for (FieldBinding field : binding.fields()) {
            try {
                write(field.binding(), record.get(field.position()), out, depth);
            } catch (Fault fault) {
                throw field.locate(fault);
            }
        }
    }

    private static void array(ArrayBinding binding, Collection<?> items, BinaryOutput out, int depth) {
        int count = items.size();
        int index = 0;
        out.beginItems(count);
        for (Object item : items) {
            try {
                write(binding.item(), item, out, depth);
            } catch (Fault fault) {
                throw fault.inItem(index);
            }
            index++;
        }
        out.endItems(count, index);
    }

    private static void map(MapBinding binding, Map<?, ?> map, BinaryOutput out, int depth) {
        int count = map.size();
        int written = 0;
        out.beginItems(count);
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            try {
                scalar(binding.key(), entry.getKey(), out);
                write(binding.value(), entry.getValue(), out, depth);
            } catch (Fault fault) {
                throw fault.inEntry(entry.getKey());
            }
            written++;
        }
        out.endItems(count, written);
    }
}
