package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Reads as much of a broken datum as can be read, for a person to look at. */
public final class PartialRead {
    private final BinaryInput in;
    private final BiFunction<Binding, @Nullable Object, @Nullable Object> leaves;
    private int remaining;

    /** {@code leaves} turns each value that has no parts into what is shown. */
    public PartialRead(BinaryInput in, BiFunction<Binding, @Nullable Object, @Nullable Object> leaves) {
        this.in = in;
        this.leaves = leaves;
        this.remaining = in.remaining();
    }

    /** Returns maps and lists of what comes before the first fault, with sensitive fields starred out. */
    public @Nullable Object read(Schema schema, Limits limits) {
        List<@Nullable Object> root = new ArrayList<>();
        try {
            value(new Planner(limits).plan(schema, BindingFactory.generic(schema)), root::add, limits.maxDepth());
        } catch (Fault end) {
            // The real reader has better words for it.
        }
        return root.isEmpty() ? null : root.get(0);
    }

    /** How many bytes follow the last whole value. */
    public int unread() {
        return remaining;
    }

    /** Each map or list is handed over before it is filled. */
    private void value(Step step, Consumer<@Nullable Object> parent, int depth) {
        if (step instanceof Step.Union union) {
            value(union.branches().get(in.readIndex(union.branches().size(), "a union")), parent, depth);
        } else if (step instanceof Step.Fields record) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            parent.accept(fields);
            in.charge(record.weight);
            for (Step.Field field : record.written) {
                value(
                        field.step(),
                        part -> fields.put(field.name(), field.sensitive() ? "***" : part),
                        in.descend(depth));
            }
        } else if (step instanceof Step.Items items) {
            items(items, parent, in.descend(depth));
        } else {
            Object value = ((Step.Leaf) step).read(in, depth);
            Binding binding = step instanceof Step.Scalar scalar
                    ? scalar.target()
                    : step instanceof Step.Symbol symbol ? symbol.target() : null;
            parent.accept(binding == null ? value : leaves.apply(binding, value));
        }
        remaining = in.remaining();
    }

    private void items(Step.Items step, Consumer<@Nullable Object> parent, int depth) {
        List<@Nullable Object> list = new ArrayList<>();
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        parent.accept(step.key() == null ? list : map);
        for (int count = in.readBlock(0); count > 0; count = in.readBlock(0)) {
            for (int i = 0; i < count; i++) {
                String key = step.key() == null ? null : in.readString();
                value(step.value(), key == null ? list::add : entry -> map.put(key, entry), depth);
            }
        }
    }
}
