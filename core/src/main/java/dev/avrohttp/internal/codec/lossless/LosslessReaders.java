package dev.avrohttp.internal.codec.lossless;

import dev.avrohttp.internal.codec.binary.DatumSource;
import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.util.WeakIdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Reads the {@code Lossless} bodies of one codec. */
public final class LosslessReaders {
    /** A peer can chain records deeper than the stack allows. Past this, the answer is yes. */
    private static final int MAX_DEPTH = 200;

    private final Limits limits;

    /**
     * Each record in use that arrived with something unknown, and the field that held it. The values are not here: they must
     * leave memory with their body.
     */
    private final Map<Object, String> incomplete = Collections.synchronizedMap(new WeakIdentityHashMap<>());

    public LosslessReaders(Limits limits) {
        this.limits = limits;
    }

    /** Returns the reader for one body. The records of a list share their origins; those of a stream cannot all be kept. */
    public DatumSource reader(Binding written, DatumSource whole, Binding own, DatumSource reader, boolean list) {
        Origins shared = list ? new Origins(incomplete, limits) : null;
        return (in, depth) -> RetainedRecord.read(
                in, depth, written, whole, own, reader, shared == null ? new Origins(incomplete, limits) : shared);
    }

    /** Whether the application could add a record for which the writer has a field with no default here. */
    public static boolean mayNeedDefaults(Schema writer, Binding reader) {
        return mayNeedDefaults(writer, reader, false, new IdentityHashMap<>(), MAX_DEPTH);
    }

    private static boolean mayNeedDefaults(
            Schema writer, Binding seenAs, boolean canBeNew, Map<Schema, Set<List<Object>>> visited, int depth) {
        if (depth == 0) {
            return true;
        }
        if (writer.isUnion()) {
            return writer.getTypes().stream()
                    .anyMatch(branch -> mayNeedDefaults(branch, seenAs, true, visited, depth - 1));
        }
        Binding reader = seenAs instanceof UnionBinding union ? Matching.branch(writer, union) : seenAs;
        if (reader == null || !Matching.matches(writer, reader)) {
            return false;
        }
        if (reader instanceof ArrayBinding array) {
            return mayNeedDefaults(writer.getElementType(), array.item(), true, visited, depth - 1);
        }
        if (reader instanceof MapBinding map) {
            return mayNeedDefaults(writer.getValueType(), map.value(), true, visited, depth - 1);
        }
        if (!(reader instanceof RecordBinding record)
                || !visited.computeIfAbsent(writer, key -> new HashSet<>()).add(List.of(record, canBeNew))) {
            return false;
        }
        List<@Nullable FieldBinding> matches = Matching.fields(writer, record);
        for (Schema.Field field : writer.getFields()) {
            FieldBinding match = matches.get(field.pos());
            if (match == null
                    ? canBeNew && !field.hasDefaultValue()
                    : mayNeedDefaults(field.schema(), match.binding(), canBeNew, visited, depth - 1)) {
                return true;
            }
        }
        return false;
    }
}
