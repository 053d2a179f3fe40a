package dev.avrohttp.internal.codec.lossless;

import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binary.RecordWriter;
import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.ConvertedBinding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.support.Limits;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.util.internal.Accessor;
import org.jspecify.annotations.Nullable;

/** The original of each record, list and map that the application was given from one body, so that it can move them about. */
final class Origins {
    private final Map<Object, String> incomplete;
    private final Limits limits;
    private final IdentityHashMap<Object, Origin> byIdentity = new IdentityHashMap<>();

    /** For each class, its records by what the application saw of them. Made when a record first cannot be traced. */
    private final IdentityHashMap<Binding, Map<ByteBuffer, List<Origin>>> byContent = new IdentityHashMap<>(2);

    record Origin(Original original, Binding writer, Binding reader) {}

    Origins(Map<Object, String> incomplete, Limits limits) {
        this.incomplete = incomplete;
        this.limits = limits;
    }

    Limits limits() {
        return limits;
    }

    void track(Binding writtenAs, Binding seenAs, @Nullable Object value, Original from) {
        Binding writer = Original.branch(writtenAs, from.written());
        Binding reader = Original.branch(seenAs, value);
        if (reader instanceof RecordBinding record && value != null) {
            byIdentity.put(value, new Origin(from, writer, reader));
            trackFields((RecordBinding) writer, record, value, from);
        } else if (reader instanceof ArrayBinding || reader instanceof MapBinding) {
            byIdentity.put(value, new Origin(from, writer, reader));
            Iterator<?> values = Original.values(value).iterator();
            from.items()
                    .values()
                    .forEach(item ->
                            track(Original.itemBinding(writer), Original.itemBinding(reader), values.next(), item));
        } else if (reader instanceof ConvertedBinding && !(value instanceof Enum<?>)) {
            byIdentity.put(value, new Origin(from, writer, reader));
        }
    }

    private void trackFields(RecordBinding writer, RecordBinding reader, Object value, Original from) {
        List<@Nullable FieldBinding> matches = Matching.fields(writer.schema(), reader);
        String unknown = null;
        for (FieldBinding field : writer.fields()) {
            FieldBinding match = matches.get(field.position());
            Object written = Original.get(from.written(), field);
            boolean hidden;
            if (match == null) {
                hidden = written != null || !isNullByDefault(field);
            } else {
                Object seen = Original.get(value, match);
                hidden = hasUnknownSymbol(written, seen);
                track(field.binding(), match.binding(), seen, from.field(field, match));
            }
            unknown = unknown == null && hidden ? field.name() : unknown;
        }
        if (unknown != null) {
            incomplete.put(value, unknown);
        }
    }

    private static boolean isNullByDefault(FieldBinding field) {
        return field.field().hasDefaultValue()
                && Accessor.defaultValue(field.field()).isNull();
    }

    private static boolean hasUnknownSymbol(@Nullable Object written, @Nullable Object seen) {
        if (written instanceof GenericEnumSymbol<?>) {
            return seen instanceof GenericEnumSymbol<?> known
                    && !known.getSchema().hasEnumSymbol(written.toString());
        }
        if ((written instanceof Collection<?> || written instanceof Map<?, ?>)
                && (seen instanceof List<?> || seen instanceof Map<?, ?>)) {
            Iterator<?> items = Original.values(seen).iterator();
            return Original.values(written).stream()
                    .anyMatch(item -> items.hasNext() && hasUnknownSymbol(item, items.next()));
        }
        return false;
    }

    /** A list's original is of use only in a place of the same type: a count of milliseconds must not become microseconds. */
    @Nullable
    Original of(@Nullable Object value, Binding writtenAs) {
        Origin origin = byIdentity.get(value);
        if (origin == null) {
            return null;
        }
        boolean fits = origin.reader() instanceof RecordBinding;
        Schema type = origin.writer().schema();
        if (!fits && writtenAs instanceof UnionBinding union) {
            Integer branch = union.schema().getIndexNamed(type.getFullName());
            fits = branch != null && union.branches().get(branch).schema().equals(type);
        }
        return fits || writtenAs.schema().equals(type) ? origin.original() : null;
    }

    /** For a record that is not from this body: the field in which it arrived with something unknown, if it did. */
    @Nullable
    String unknownInOtherBody(Object record) {
        return incomplete.get(record);
    }

    /** Up to two records that looked like this content to the application, and that arrived different from each other. */
    @SuppressWarnings("ReferenceEquality")
    synchronized List<Origin> lookAlikes(Binding reader, ByteBuffer content) {
        return byContent
                .computeIfAbsent(reader, key -> {
                    Map<ByteBuffer, List<Origin>> index = new HashMap<>();
                    for (Origin origin : byIdentity.values()) {
                        if (origin.reader() == reader) {
                            List<Origin> alike = index.computeIfAbsent(
                                    encode(reader, origin.original().seen()), seen -> new ArrayList<>(1));
                            if (alike.isEmpty()
                                    || (alike.size() == 1
                                            && !arrivedAs(alike.get(0)).equals(arrivedAs(origin)))) {
                                alike.add(origin);
                            }
                        }
                    }
                    return index;
                })
                .getOrDefault(content, List.of());
    }

    private ByteBuffer arrivedAs(Origin origin) {
        return encode(origin.writer(), origin.original().written());
    }

    /** Values are compared by their bytes: generated equals methods overlook fields, and tell 1.5 from 1.50. */
    ByteBuffer encode(Binding binding, @Nullable Object value) {
        BinaryOutput out = new BinaryOutput(32, limits);
        RecordWriter.interpret(binding, value, out, limits.maxDepth());
        return ByteBuffer.wrap(out.bytes().array(), 0, out.size());
    }
}
