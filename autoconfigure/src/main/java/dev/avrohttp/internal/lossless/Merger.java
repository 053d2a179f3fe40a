package dev.avrohttp.internal.lossless;

import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.binary.BinaryOutput;
import dev.avrohttp.internal.binary.DefaultValue;
import dev.avrohttp.internal.binary.Matching;
import dev.avrohttp.internal.binary.RecordWriter;
import dev.avrohttp.internal.shape.ArrayShape;
import dev.avrohttp.internal.shape.EnumShape;
import dev.avrohttp.internal.shape.FieldShape;
import dev.avrohttp.internal.shape.MapShape;
import dev.avrohttp.internal.shape.RecordShape;
import dev.avrohttp.internal.shape.ScalarShape;
import dev.avrohttp.internal.shape.Shape;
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
    Object merge(Shape writtenAs, Shape seenAs, @Nullable Object value, @Nullable Original place, int depth) {
        Shape reader = Original.branch(seenAs, value);
        Original original = originOf(value);
        if (original == null && place != null && Original.branch(seenAs, place.seen()) == reader) {
            original = place;
        }
        Shape writer = original == null
                ? Narrowing.branch(writtenAs, reader, value)
                : Original.branch(writtenAs, original.written());
        if (reader instanceof ScalarShape || reader instanceof EnumShape) {
            if (original != null && encode(reader, value).equals(encode(reader, original.seen()))) {
                return original.written();
            }
            return Narrowing.convert(Narrowing.branch(writtenAs, reader, value), reader, value);
        }
        if (depth <= 0) {
            throw limits.tooDeep();
        }
        if (reader instanceof RecordShape record) {
            if (original != null && !writer.holds(original.written())) {
                throw Fault.incompatible(writer.describe(), "a record that arrived as another type");
            }
            return record((RecordShape) writer, record, record.record(value), original, depth - 1);
        }
        Map<Object, @Nullable Object> items = new LinkedHashMap<>();
        if (reader instanceof MapShape map) {
            map.entries(value).forEach((key, item) -> items.put(map.key().toRaw(key), item));
        } else {
            ((ArrayShape) reader).items(value).forEach(item -> items.put(items.size(), item));
        }
        mergeItems(Original.itemShape(writer), Original.itemShape(reader), items, original, depth - 1);
        return reader instanceof MapShape ? items : new ArrayList<>(items.values());
    }

    private Object record(
            RecordShape writer, RecordShape reader, IndexedRecord value, @Nullable Original original, int depth) {
        IndexedRecord merged = writer.create();
        List<@Nullable FieldShape> matches = Matching.fields(writer.schema(), reader);
        BitSet written = new BitSet();
        for (FieldShape field : writer.fields()) {
            FieldShape match = matches.get(field.position());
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
                            merge(field.shape(), match.shape(), value.get(match.position()), place, depth));
                }
            } catch (Fault fault) {
                throw match == null ? field.locate(fault) : match.locate(fault);
            }
        }
        for (FieldShape field : reader.fields()) {
            if (!written.get(field.position()) && !isDefault(field, value.get(field.position()))) {
                throw field.locate(Fault.incompatible(
                        "the default, since the writer's schema has no such field,", "another value"));
            }
        }
        return merged;
    }

    private boolean isDefault(FieldShape field, @Nullable Object value) {
        return field.field().hasDefaultValue()
                && encode(field.shape(), value)
                        .equals(encode(field.shape(), DefaultValue.of(field).get()));
    }

    private static @Nullable Object fresh(FieldShape field) {
        if (!field.field().hasDefaultValue()) {
            throw Fault.incompatible(
                    "a value or a default for this field of the writer's schema",
                    "a new record, whose class does not have the field");
        }
        return DefaultValue.of(field).get();
    }

    private void mergeItems(
            Shape writer, Shape reader, Map<Object, @Nullable Object> items, @Nullable Original original, int depth) {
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
    boolean holdsMore(Shape writer, Shape reader, Original original) {
        try {
            return !encode(writer, merge(writer, reader, original.seen(), null, limits.maxDepth()))
                    .equals(encode(writer, original.written()));
        } catch (Fault cannotBeRebuilt) {
            return true;
        }
    }

    /** Values are compared by their bytes: generated equals methods overlook fields, and tell 1.5 from 1.50. */
    ByteBuffer encode(Shape shape, @Nullable Object value) {
        BinaryOutput out = new BinaryOutput(32, limits);
        RecordWriter.interpret(shape, value, out, limits.maxDepth());
        return ByteBuffer.wrap(out.bytes().array(), 0, out.size());
    }
}
