package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.projection.FieldList;
import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.projection.FieldUse;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.avro.Schema;

/** Finds the fields of a writer's schema that the plan for a binding does not skip. */
public final class PlannedFields {

    private PlannedFields() {}

    public static FieldUse of(KnownSchema writer, Binding reader, Limits limits) {
        FieldList fields = FieldList.of(writer);
        Planner planner = new Planner(limits);
        planner.deferring(writer.schema(), reader);
        BitSet read = new BitSet();
        Set<String> missing = new TreeSet<>();
        planner.records()
                .forEach((record, steps) -> steps.forEach((target, step) -> {
                    if (target != null) {
                        addRead(record, step, fields, read);
                        addMissing(target, step, missing);
                    }
                }));
        return new FieldUse(new FieldMask(fields, read), List.copyOf(missing));
    }

    /** A record that is refused keeps all its fields, since it might be taken without the one that is at fault. */
    private static void addRead(Schema record, Step.Fields step, FieldList fields, BitSet read) {
        for (int position = 0; position < record.getFields().size(); position++) {
            if (step.refusal != null || step.written.get(position).target() != null) {
                read.set(fields.numberOf(record.getFullName(), position));
            }
        }
    }

    private static void addMissing(RecordBinding target, Step.Fields step, Set<String> missing) {
        Set<String> sent = step.written.stream()
                .filter(field -> field.target() != null)
                .map(Step.Field::name)
                .collect(Collectors.toSet());
        for (FieldBinding field : target.fields()) {
            if (step.refusal == null && !sent.contains(field.name())) {
                missing.add(target.schema().getName() + "." + field.name());
            }
        }
    }
}
