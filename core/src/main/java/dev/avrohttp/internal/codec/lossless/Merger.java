package dev.avrohttp.internal.codec.lossless;

import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.binary.DefaultValue;
import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binary.RecordWriter;
import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Builds a value in the writer's schema from the application's value and from what arrived in its place. */
final class Merger {

    private final IdentityHashMap<Object, Original> origins;
    private final Limits limits;

    Merger(IdentityHashMap<Object, Original> origins, Limits limits) {
        this.origins = origins;
        this.limits = limits;
    }

    /** A record that the application was given keeps its own original. Any other value takes that of its place. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Object merge(Binding writtenAs, Binding seenAs, @Nullable Object value, @Nullable Original place, int depth) {
        Binding reader = Original.branch(seenAs, value);
        Original original = originOf(value);
        if (original == null && place != null && Original.branch(seenAs, place.seen()) == reader) {
            original = place;
        }
        Binding writer = original == null
                ? Narrowing.branch(writtenAs, reader, value)
                : Original.branch(writtenAs, original.written());
        if (reader instanceof ScalarBinding || reader instanceof EnumBinding) {
            if (original != null && encode(reader, value).equals(encode(reader, original.seen()))) {
                return original.written();
            }
            return Narrowing.convert(Narrowing.branch(writtenAs, reader, value), reader, value);
        }
        if (depth <= 0) {
            throw limits.tooDeep();
        }
        if (reader instanceof RecordBinding record) {
            if (original != null && !writer.holds(original.written())) {
                throw Fault.incompatible(writer.describe(), "a record that arrived as another type");
            }
            return record((RecordBinding) writer, record, record.record(value), original, depth - 1);
        }
        Map<Object, @Nullable Object> items = new LinkedHashMap<>();
        if (reader instanceof MapBinding map) {
            map.entries(value).forEach((key, item) -> items.put(map.key().toRaw(key), item));
        } else {
            ((ArrayBinding) reader).items(value).forEach(item -> items.put(items.size(), item));
        }
        mergeItems(Original.itemBinding(writer), Original.itemBinding(reader), items, original, depth - 1);
        return reader instanceof MapBinding ? items : new ArrayList<>(items.values());
    }

    private Object record(
            RecordBinding writer, RecordBinding reader, IndexedRecord value, @Nullable Original original, int depth) {
        IndexedRecord merged = writer.create();
        List<@Nullable FieldBinding> matches = Matching.fields(writer.schema(), reader);
        BitSet written = new BitSet();
        for (FieldBinding field : writer.fields()) {
            FieldBinding match = matches.get(field.position());
            try {
                if (match == null) {
                    merged.put(
                            field.position(),
                            original == null ? fresh(field) : Original.get(original.written(), field));
                } else {
                    written.set(match.position());
                    Original place = original == null ? null : original.field(field, match);
                    merged.put(
                            field.position(),
                            merge(field.binding(), match.binding(), value.get(match.position()), place, depth));
                }
            } catch (Fault fault) {
                throw match == null ? field.locate(fault) : match.locate(fault);
            }
        }
        for (FieldBinding field : reader.fields()) {
            if (!written.get(field.position()) && !isDefault(field, value.get(field.position()))) {
                throw field.locate(Fault.incompatible(
                        "the default, since the writer's schema has no such field,", "another value"));
            }
        }
        return merged;
    }

    private boolean isDefault(FieldBinding field, @Nullable Object value) {
        return field.field().hasDefaultValue()
                && encode(field.binding(), value)
                        .equals(encode(field.binding(), DefaultValue.of(field).get()));
    }

    private static @Nullable Object fresh(FieldBinding field) {
        if (!field.field().hasDefaultValue()) {
            throw Fault.incompatible(
                    "a value or a default for this field of the writer's schema",
                    "a new record, whose class does not have the field");
        }
        return DefaultValue.of(field).get();
    }

    private void mergeItems(
            Binding writer,
            Binding reader,
            Map<Object, @Nullable Object> items,
            @Nullable Original original,
            int depth) {
        Map<Object, Original> places =
                original == null ? Map.of() : new ItemPairing(this, writer, reader).pair(items, original.items());
        for (Map.Entry<Object, @Nullable Object> item : items.entrySet()) {
            try {
                item.setValue(merge(writer, reader, item.getValue(), places.get(item.getKey()), depth));
            } catch (Fault fault) {
                throw item.getKey() instanceof Integer index ? fault.inItem(index) : fault.inEntry(item.getKey());
            }
        }
    }

    @Nullable
    Original originOf(@Nullable Object value) {
        return origins.get(value);
    }

    /** Whether an original holds anything that the application's value does not. */
    boolean holdsMore(Binding writer, Binding reader, Original original) {
        try {
            return !encode(writer, merge(writer, reader, original.seen(), null, limits.maxDepth()))
                    .equals(encode(writer, original.written()));
        } catch (Fault cannotBeRebuilt) {
            return true;
        }
    }

    /** Values are compared by their bytes: generated equals methods overlook fields, and tell 1.5 from 1.50. */
    ByteBuffer encode(Binding binding, @Nullable Object value) {
        BinaryOutput out = new BinaryOutput(32, limits);
        RecordWriter.interpret(binding, value, out, limits.maxDepth());
        return ByteBuffer.wrap(out.bytes().array(), 0, out.size());
    }
}
