package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.binding.ConvertedBinding;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.binding.Logical;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.binding.UuidLogical;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.Schema.Type;
import org.jspecify.annotations.Nullable;

/** Builds the plan for reading a writer's schema as a reader's binding. Every rule of resolution is applied here. */
public final class Planner {

    private static final int STEP_FOOTPRINT = 72;
    private static final int FAULT_FOOTPRINT = 512;

    private final Limits limits;
    private final IdentityHashMap<Schema, IdentityHashMap<@Nullable RecordBinding, Step.Fields>> records =
            new IdentityHashMap<>();
    private final IdentityHashMap<Schema, IdentityHashMap<@Nullable Binding, Step>> symbols = new IdentityHashMap<>();
    private final IdentityHashMap<Schema, Integer> sizes = new IdentityHashMap<>();

    private final IdentityHashMap<FieldBinding, DefaultValue> defaults = new IdentityHashMap<>();

    /** Refusals that wait for a value: an enum symbol, a union branch, an item or a number that the reader cannot take. */
    private final List<Fault> risks = new ArrayList<>();

    private final boolean listsRisks;
    private int depth;

    /** Whether the record that is being planned is an ordinary class. */
    private boolean ordinary;

    private long footprint;

    Planner(Limits limits) {
        this(limits, false);
    }

    private Planner(Limits limits, boolean listsRisks) {
        this.limits = limits;
        this.listsRisks = listsRisks;
    }

    /** Roughly the memory of all that has been planned. */
    long footprint() {
        return footprint;
    }

    /** The step of each of the writer's records that has been planned, for each binding that reads it. */
    Map<Schema, IdentityHashMap<@Nullable RecordBinding, Step.Fields>> records() {
        return records;
    }

    private void risk(Supplier<Fault> fault) {
        if (listsRisks) {
            risks.add(fault.get());
        }
    }

    /** Returns why some value of the writer's schema would be refused by the reader; nothing if all can be read. */
    public static List<Fault> breaks(Schema writer, Schema reader) {
        return breaks(writer, () -> BindingFactory.generic(reader));
    }

    /** The same for a reader that has a class. */
    public static List<Fault> breaks(Schema writer, Binding reader) {
        return breaks(writer, () -> reader);
    }

    private static List<Fault> breaks(Schema writer, Supplier<Binding> reader) {
        Planner planner = new Planner(Limits.DEFAULT, true);
        try {
            planner.plan(writer, reader.get());
            return planner.risks;
        } catch (Fault fault) {
            return List.of(fault);
        }
    }

    Step plan(Schema writer, @Nullable Binding reader) {
        // A union and what it holds take two calls for one level of nesting.
        if (depth > 2 * Math.max(limits.maxDepth(), Limits.DEFAULT.maxDepth()) + 2) {
            throw limits.tooDeep();
        }
        depth++;
        footprint += STEP_FOOTPRINT;
        try {
            return writer.isUnion()
                    ? union(writer, reader)
                    : single(writer, reader == null ? null : match(writer, reader));
        } finally {
            depth--;
        }
    }

    private static Binding match(Schema writer, Binding reader) {
        Binding match = find(writer, reader);
        if (match == null) {
            throw new Step.Mismatch(writer, reader).fault();
        }
        return match;
    }

    private static @Nullable Binding find(Schema writer, Binding reader) {
        return reader instanceof UnionBinding union
                ? Matching.branch(writer, union)
                : Matching.matches(writer, reader) ? reader : null;
    }

    private Step single(Schema writer, @Nullable Binding reader) {
        if (reader instanceof ConvertedBinding converted) {
            return new Step.Converted(single(writer, converted.underlying()), converted);
        }
        return switch (writer.getType()) {
            case RECORD -> record(writer, (RecordBinding) reader);
            case ENUM ->
                symbols.computeIfAbsent(writer, key -> new IdentityHashMap<>(2))
                        .computeIfAbsent(reader, key -> symbol(writer, (EnumBinding) reader));
            case ARRAY -> array(writer.getElementType(), (ArrayBinding) reader);
            case MAP -> {
                MapBinding map = (MapBinding) reader;
                Step key = new Step.Scalar(Type.STRING, 0, map == null ? null : map.key(), null);
                yield new Step.Items(
                        key,
                        item(writer.getValueType(), map == null ? null : map.value()),
                        1,
                        map != null,
                        map == null ? 0 : Footprint.MAP_ENTRY + Footprint.STRING + map.valueFootprint());
            }
            default -> scalar(writer, (ScalarBinding) reader);
        };
    }

    private Step union(Schema writer, @Nullable Binding reader) {
        List<Step> branches = new ArrayList<>();
        for (Schema branch : writer.getTypes()) {
            branches.add(deferring(branch, reader));
        }
        if (!branches.isEmpty() && branches.stream().allMatch(Planner::isRefused)) {
            throw refusal(branches.get(branches.size() - 1));
        }
        branches.stream().filter(Planner::isRefused).forEach(branch -> risk(() -> refusal(branch)));
        return new Step.Union(List.copyOf(branches));
    }

    /** An array or a map that is empty can be read whatever its items are. */
    private Step item(Schema writer, @Nullable Binding reader) {
        int firstRisk = risks.size();
        Step step = deferring(writer, reader);
        if (isRefused(step)) {
            risk(() -> refusal(step));
        }
        risks.subList(firstRisk, risks.size()).forEach(Fault::inAnyItem);
        return step;
    }

    /** Plans a type that a body need not use, and so refuses only the bodies that do. */
    Step deferring(Schema writer, @Nullable Binding reader) {
        if (reader != null && !writer.isUnion() && find(writer, reader) == null) {
            footprint += STEP_FOOTPRINT / 2;
            return new Step.Mismatch(writer, reader);
        }
        int firstRisk = risks.size();
        try {
            return plan(writer, reader);
        } catch (Fault fault) {
            risks.subList(firstRisk, risks.size()).clear();
            footprint += writer.isUnion() ? FAULT_FOOTPRINT : 0;
            return new Step.Refusal(fault);
        }
    }

    private static boolean isRefused(Step step) {
        return step instanceof Step.Mismatch || step instanceof Step.Refusal;
    }

    private static Fault refusal(Step step) {
        return step instanceof Step.Mismatch mismatch
                ? mismatch.fault()
                : ((Step.Refusal) step).fault().copy();
    }

    private Step array(Schema written, @Nullable ArrayBinding array) {
        if (array == null && (written.getType() == Type.FLOAT || written.getType() == Type.DOUBLE)) {
            return new Step.SkippedBlocks(minSize(written));
        }
        Binding item = array == null ? null : array.item();
        Step step = item(written, item);
        if (step instanceof Step.Scalar
                && item != null
                && array != null
                && array.laterFootprint() == 0
                && NumberList.holds(item)
                && item.schema().getType() == written.getType()) {
            return new Step.Numbers(written.getType());
        }
        return new Step.Items(
                null,
                step,
                minSize(written),
                item != null,
                array == null ? 0 : Footprint.LIST_ITEM + array.itemFootprint());
    }

    private Step scalar(Schema writer, @Nullable ScalarBinding reader) {
        if (ordinary && reader != null && !Matching.meansTheSame(writer, reader)) {
            throw new Step.Mismatch(writer, reader).fault();
        }
        Logical from = reader != null && Matching.converts(writer, reader) ? Logical.of(writer) : null;
        Logical to = reader == null ? null : reader.logical();
        if (from != null && to != null && reader != null && !from.fitsIn(to) && !(from instanceof UuidLogical)) {
            risk(() -> Fault.incompatible(reader.describe(), Binding.describe(writer) + " in the writer's schema")
                    .hint("Some values would not fit exactly. Keep the type, or widen it."));
        }
        return new Step.Scalar(
                writer.getType(), minSize(writer), reader, from == null || from.sameAs(to) ? null : from);
    }

    private Step symbol(Schema writer, @Nullable EnumBinding reader) {
        List<String> written = writer.getEnumSymbols();
        @Nullable Object[] values = new Object[written.size()];
        boolean whole = true;
        footprint += (long) Integer.BYTES * values.length;
        for (int i = 0; reader != null && i < values.length; i++) {
            String symbol = written.get(i);
            values[i] = reader.schema().hasEnumSymbol(symbol)
                    ? reader.values().get(reader.schema().getEnumOrdinal(symbol))
                    : reader.fallback();
            if (values[i] == null && whole) {
                whole = false;
                risk(() -> Step.Symbol.refusal(reader, symbol));
            }
        }
        return new Step.Symbol(writer, values, reader);
    }

    private Step record(Schema writer, @Nullable RecordBinding reader) {
        IdentityHashMap<@Nullable RecordBinding, Step.Fields> planned =
                records.computeIfAbsent(writer, key -> new IdentityHashMap<>(2));
        Step.Fields step = planned.get(reader);
        if (step == null) {
            step = new Step.Fields(reader);
            planned.put(reader, step);
            footprint += 2 * STEP_FOOTPRINT
                    + (reader == null ? 0 : 6L * reader.fields().size());
            boolean outer = ordinary;
            ordinary = reader != null && Matching.isOrdinary(reader);
            try {
                fill(step, writer, reader);
            } catch (Fault fault) {
                step.refusal = fault;
                footprint += FAULT_FOOTPRINT;
            }
            ordinary = outer;
        }
        if (step.refusal != null) {
            throw step.refusal.copy();
        }
        return step;
    }

    private void fill(Step.Fields step, Schema writer, @Nullable RecordBinding reader) {
        List<@Nullable FieldBinding> matches = reader == null ? null : Matching.fields(writer, reader);
        BitSet filled = new BitSet();
        for (Schema.Field field : writer.getFields()) {
            FieldBinding target = matches == null ? null : matches.get(field.pos());
            String name = target == null ? field.name() : target.name();
            int firstRisk = risks.size();
            try {
                Step value = plan(field.schema(), target == null ? null : target.binding());
                step.written.add(new Step.Field(
                        name,
                        FieldBinding.isSensitive(field) || (target != null && target.sensitive()),
                        value,
                        target));
            } catch (Fault fault) {
                throw fault.inField(name, false);
            }
            risks.subList(firstRisk, risks.size()).forEach(risk -> risk.inField(name, false));
            step.weight += field.schema().getType() == Type.RECORD
                    ? Limits.RECORD_WEIGHT
                    : 1 - Math.min(1, minSize(field.schema()));
            if (target != null) {
                filled.set(target.position());
            }
        }
        for (FieldBinding field : reader == null ? List.<FieldBinding>of() : reader.fields()) {
            if (!filled.get(field.position())
                    && reader != null
                    && reader.access() != null
                    && field.field().hasDefaultValue()) {
                step.weight++;
            } else if (!filled.get(field.position())) {
                DefaultValue value = defaults.computeIfAbsent(field, Planner::defaultOf);
                step.defaults.add(value);
                step.weight += value.weight();
                step.defaultsFootprint += value.footprint();
            }
        }
    }

    private static DefaultValue defaultOf(FieldBinding field) {
        try {
            if (!field.field().hasDefaultValue()) {
                throw Fault.stating(
                                Reason.INCOMPATIBLE,
                                "The writer's schema lacks the field {path}, which has no default in the reader's schema.")
                        .hint("Give the field a default, or an alias if it was renamed.");
            }
            return DefaultValue.of(field);
        } catch (Fault fault) {
            throw fault.inField(field.name(), false);
        }
    }

    /** A lower bound on the bytes of a value; exact for the types of fixed size. */
    int minSize(Schema schema) {
        return switch (schema.getType()) {
            case NULL -> 0;
            case FLOAT -> Float.BYTES;
            case DOUBLE -> Double.BYTES;
            case FIXED -> schema.getFixedSize();
            case RECORD -> {
                Integer size = sizes.putIfAbsent(schema, 0);
                if (size == null) {
                    size = schema.getFields().stream().anyMatch(field -> minSize(field.schema()) > 0) ? 1 : 0;
                    sizes.put(schema, size);
                }
                yield size;
            }
            default -> 1;
        };
    }
}
