package dev.avrohttp.internal.codec.lossless;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binary.DefaultValue;
import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ConvertedBinding;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.schema.CanonicalForm;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Builds a value in the writer's schema from the application's value and from what arrived in its place. */
final class Merger {

    private final Origins origins;
    private final Limits limits;

    /** The writer's branch for each of the reader's types, so that a large union is searched once. */
    private final IdentityHashMap<Binding, IdentityHashMap<Binding, Binding>> branches = new IdentityHashMap<>(4);

    /** The record that is being written; none while a value is only rebuilt for comparison. */
    private @Nullable Object body;

    Merger(Origins origins) {
        this.origins = origins;
        this.limits = origins.limits();
    }

    Object mergeBody(Binding writtenAs, Binding seenAs, Object record, Original original) {
        body = record;
        return Objects.requireNonNull(merge(writtenAs, seenAs, record, original, limits.maxDepth()));
    }

    private Binding branch(Binding writtenAs, Binding reader, @Nullable Object value) {
        return branches.computeIfAbsent(writtenAs, key -> new IdentityHashMap<>(2))
                .computeIfAbsent(reader, key -> Narrowing.branch(writtenAs, reader, value));
    }

    /** A record that the application was given keeps its own original. Any other value takes that of its place. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Object merge(Binding writtenAs, Binding seenAs, @Nullable Object value, @Nullable Original place, int depth) {
        Binding reader = Original.branch(seenAs, value);
        Original original = originOf(value, writtenAs);
        boolean traced = original != null;
        if (original == null && place != null && Original.branch(seenAs, place.seen()) == reader) {
            original = place;
        }
        Binding writer =
                original == null ? branch(writtenAs, reader, value) : Original.branch(writtenAs, original.written());
        if (reader instanceof ScalarBinding || reader instanceof EnumBinding || reader instanceof ConvertedBinding) {
            if (original != null && encode(reader, value).equals(encode(reader, original.seen()))) {
                return original.written();
            }
            return reader instanceof ConvertedBinding converted
                    ? converted(branch(writtenAs, reader, value), converted, value, depth)
                    : Narrowing.convert(branch(writtenAs, reader, value), reader, value);
        }
        if (depth <= 0) {
            throw limits.tooDeep();
        }
        if (reader instanceof RecordBinding record) {
            if (original != null && !writer.holds(original.written())) {
                throw Fault.incompatible(writer.describe(), "a record that arrived as another type");
            }
            Object merged = record((RecordBinding) writer, record, record.record(value), original, depth - 1);
            if (!traced) {
                requireNothingLost((RecordBinding) writer, record, Objects.requireNonNull(value), original, merged);
            }
            return merged;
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

    /** The parts of a converted value cannot be traced, so it may change only if the writer's type holds no more than ours. */
    private @Nullable Object converted(Binding writer, ConvertedBinding reader, @Nullable Object value, int depth) {
        if (!CanonicalForm.of(writer.schema()).equals(CanonicalForm.of(reader.schema()))) {
            throw Fault.stating(
                    Reason.INCOMPATIBLE,
                    "The value at {path} was changed, but it has a custom Conversion, so the parts that only the writer's schema has would be lost.");
        }
        return merge(writer, reader.underlying(), reader.unwrap(value), null, depth);
    }

    /** Refuses a record with no original of its own that may have had one, in another body or before it was copied. */
    @SuppressWarnings("ReferenceEquality")
    private void requireNothingLost(
            RecordBinding writer, RecordBinding reader, Object value, @Nullable Original place, Object merged) {
        if (body == null) {
            return;
        }
        String unknown = origins.unknownInOtherBody(value);
        if (unknown != null) {
            throw Fault.stating(
                            Reason.INCOMPATIBLE,
                            "The field {path} would be lost: its record arrived in another body, or in another record of a stream.")
                    .hint("Move records only within one body.")
                    .inField(unknown, false);
        }
        if (value == body) {
            return;
        }
        ByteBuffer content = encode(reader, value);
        if (place != null && content.equals(encode(reader, place.seen()))) {
            return;
        }
        for (Origins.Origin twin : origins.lookAlikes(reader, content)) {
            for (FieldBinding field : twin.writer() == writer ? writer.fields() : List.<FieldBinding>of()) {
                if (!encode(field.binding(), Original.get(merged, field))
                        .equals(encode(
                                field.binding(), Original.get(twin.original().written(), field)))) {
                    throw Fault.stating(
                                    Reason.INCOMPATIBLE,
                                    "The field {path} would be lost: its record looks like a copy of one that arrived elsewhere in the body.")
                            .hint("Use the record that arrived, not a copy of it.")
                            .inField(field.name(), false);
                }
            }
        }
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
                throw field.locate(
                        Fault.stating(
                                Reason.INCOMPATIBLE,
                                "The field {path} was set, but the body is written in the schema that it arrived in, which has no such field."));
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
            throw Fault.stating(
                    Reason.INCOMPATIBLE,
                    "A new record needs a value for {path}, but the class lacks that field and no default is known for it in the writer's schema.");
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
    Original originOf(@Nullable Object value, Binding writtenAs) {
        return origins.of(value, writtenAs);
    }

    /** Whether an original holds anything that the application's value does not. */
    boolean holdsMore(Binding writer, Binding reader, Original original) {
        try {
            return !encode(writer, new Merger(origins).merge(writer, reader, original.seen(), null, limits.maxDepth()))
                    .equals(encode(writer, original.written()));
        } catch (Fault cannotBeRebuilt) {
            return true;
        }
    }

    ByteBuffer encode(Binding binding, @Nullable Object value) {
        return origins.encode(binding, value);
    }
}
