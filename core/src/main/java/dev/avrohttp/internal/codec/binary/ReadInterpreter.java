package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Runs any plan. It knows the path to each value, so it words the errors for compiled code too. */
final class ReadInterpreter {

    private ReadInterpreter() {}

    static @Nullable Object read(Step step, BinaryInput in, int depth) {
        if (step instanceof Step.Fields fields) {
            return record(fields, in, in.descend(depth));
        }
        if (step instanceof Step.Union union) {
            Step branch = union.branches().get(in.readIndex(union.branches().size(), "a union"));
            in.allocate(Step.footprint(branch));
            return read(branch, in, depth);
        }
        if (step instanceof Step.Items items) {
            return items.key() == null
                    ? array(items, in, in.descend(depth))
                    : map(items.key(), items, in, in.descend(depth));
        }
        return ((Step.Leaf) step).read(in, depth);
    }

    private static @Nullable Object record(Step.Fields step, BinaryInput in, int depth) {
        if (step.refusal != null) {
            throw step.refusal.copy();
        }
        in.charge(step.weight);
        in.allocate(step.footprint());
        IndexedRecord record = step.target == null ? null : step.target.create();
        for (Step.Field field : step.written) {
            Object value;
            try {
                value = read(field.step(), in, depth);
            } catch (Fault fault) {
                throw fault.inField(field.name(), field.sensitive());
            }
            if (record != null && field.target() != null) {
                record.put(field.target().position(), value);
            }
        }
        if (record == null || step.target == null) {
            return null;
        }
        for (DefaultValue value : step.defaults) {
            record.put(value.field().position(), value.get());
        }
        return step.target.finish(record);
    }

    private static @Nullable Object array(Step.Items step, BinaryInput in, int depth) {
        int count = in.readBlock(step.itemSize(), step.footprint());
        List<@Nullable Object> items = step.kept() ? new ArrayList<>(count) : null;
        for (int index = 0; count > 0; count = in.readBlock(step.itemSize(), step.footprint())) {
            for (int end = index + count; index < end; index++) {
                try {
                    Object item = read(step.value(), in, depth);
                    if (items != null) {
                        items.add(item);
                    }
                } catch (Fault fault) {
                    throw fault.inItem(index);
                }
            }
        }
        return items;
    }

    private static @Nullable Object map(Step keyStep, Step.Items step, BinaryInput in, int depth) {
        Map<Object, @Nullable Object> map = step.kept() ? new LinkedHashMap<>() : null;
        for (int count = in.readBlock(step.itemSize(), step.footprint());
                count > 0;
                count = in.readBlock(step.itemSize(), step.footprint())) {
            for (int i = 0; i < count; i++) {
                Object key = read(keyStep, in, depth);
                Object value;
                try {
                    value = read(step.value(), in, depth);
                } catch (Fault fault) {
                    throw key == null ? fault : fault.inEntry(key);
                }
                if (map != null && key != null) {
                    MapBinding.add(map, key, value);
                }
            }
        }
        return map;
    }
}
