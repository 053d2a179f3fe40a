package dev.avrohttp.internal.codec.lossless;

import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** A value as it arrived: whole, in the writer's schema, and as the application's class first showed it. */
record Original(@Nullable Object written, @Nullable Object seen) {

    /** The items of a list, or the values of a map by their keys. */
    Map<Object, Original> items() {
        Map<Object, Original> items = new LinkedHashMap<>();
        Iterator<?> whole = values(written).iterator();
        Iterator<?> keys = seen instanceof Map<?, ?> map ? map.keySet().iterator() : null;
        for (Object item : values(seen)) {
            items.put(keys == null ? items.size() : keys.next().toString(), new Original(whole.next(), item));
        }
        return items;
    }

    Original field(FieldBinding writtenAs, FieldBinding seenAs) {
        return new Original(get(written, writtenAs), get(seen, seenAs));
    }

    static @Nullable Object get(@Nullable Object record, FieldBinding field) {
        return ((IndexedRecord) Objects.requireNonNull(record)).get(field.position());
    }

    static Collection<?> values(@Nullable Object items) {
        return items instanceof Map<?, ?> map ? map.values() : (Collection<?>) Objects.requireNonNull(items);
    }

    /** The binding of a value, with a union taken off. */
    static Binding branch(Binding binding, @Nullable Object value) {
        return binding instanceof UnionBinding union ? union.branches().get(union.branchOf(value)) : binding;
    }

    static Binding itemBinding(Binding items) {
        return items instanceof MapBinding map ? map.value() : ((ArrayBinding) items).item();
    }
}
