package dev.avrohttp.internal.kafka;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.binary.DatumSource;
import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binary.Planner;
import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.schema.CanonicalForm;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Rewrites a datum in the schema that the registry prescribes: a union of event types, or another version. */
public final class SchemaConversion {
    private SchemaConversion() {}

    /** With {@code strict}, the pair is refused unless every value would arrive whole. */
    static Function<BinaryInput, Bytes> between(Schema from, Schema to, boolean strict, RecordTypeCache types) {
        int branch = to.isUnion()
                ? to.getTypes().stream().map(CanonicalForm::of).toList().indexOf(CanonicalForm.of(from))
                : -1;
        if (branch >= 0) {
            return in -> {
                BinaryOutput out = new BinaryOutput(in.remaining() + 8, types.limits());
                out.writeLong(branch);
                in.copyRest(out);
                return out.bytes();
            };
        }
        String loss = strict ? objection(from, to) : null;
        if (loss != null) {
            throw Fault.stating(
                            Reason.UNWRITABLE,
                            Excerpt.name(from.getFullName())
                                    + " cannot be written in the schema that use.latest.version or use.schema.id chooses. "
                                    + loss)
                    .hint(
                            "Register the schema, or set latest.compatibility.strict or id.compatibility.strict to false to write what fits.");
        }
        GenericValues target = new GenericValues(to, types);
        DatumSource reader = target.reader(from);
        return in -> target.write(reader.read(in, types.limits().maxDepth()));
    }

    /** Returns why some value of one schema would not arrive whole in another, or null if all would. */
    public static @Nullable String objection(Schema from, Schema to) {
        List<Fault> breaks = Planner.breaks(from, to);
        if (!breaks.isEmpty()) {
            return breaks.get(0).getMessage();
        }
        String dropped = droppedField(from, BindingFactory.generic(to), new HashSet<>());
        return dropped == null ? null : "The registry's schema has no field " + Excerpt.name(dropped) + ".";
    }

    private static @Nullable String droppedField(Schema from, @Nullable Binding to, Set<List<String>> seen) {
        if (from.isUnion()) {
            return from.getTypes().stream()
                    .map(branch -> droppedField(branch, to, seen))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
        }
        Binding match = to instanceof UnionBinding union ? Matching.branch(from, union) : to;
        if (match instanceof ArrayBinding array) {
            return droppedField(from.getElementType(), array.item(), seen);
        }
        if (match instanceof MapBinding map) {
            return droppedField(from.getValueType(), map.value(), seen);
        }
        if (match instanceof RecordBinding record
                && seen.add(List.of(from.getFullName(), record.schema().getFullName()))) {
            List<@Nullable FieldBinding> targets = Matching.fields(from, record);
            for (Schema.Field field : from.getFields()) {
                FieldBinding target = targets.get(field.pos());
                String dropped = target == null
                        ? from.getName() + "." + field.name()
                        : droppedField(field.schema(), target.binding(), seen);
                if (dropped != null) {
                    return dropped;
                }
            }
        }
        return null;
    }
}
