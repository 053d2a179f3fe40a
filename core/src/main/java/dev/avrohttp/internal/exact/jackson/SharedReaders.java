package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.exact.form.Outline;
import dev.avrohttp.internal.exact.form.Shape;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;

/**
 * The readers of a mapper's beans, by the outline of their data. A class that many schemas hold is so planned and compiled once. These readers
 * refer to no schema, so they keep none alive.
 */
final class SharedReaders {
    private final BoundedCache<List<Object>, Entry> readers;
    private final ReadPlan plan;

    private record Entry(Optional<MethodHandle> reader, long weight) {}

    SharedReaders(ScalarProbes probes, long capacity) {
        this.readers = new BoundedCache<>(capacity, Entry::weight);
        this.plan = new ReadPlan(probes, this, null);
    }

    /** {@code made} is told the number of parts, if the reader is a new one. */
    Optional<MethodHandle> find(
            Outline outline, Shape.Members shape, BeanDeserializerBase bean, int hidden, IntConsumer made) {
        List<Object> key = List.of(outline, bean, hidden);
        Entry entry = readers.get(key);
        if (entry == null) {
            entry = new Entry(
                    Optional.ofNullable(plan.beans.bean(shape, bean, hidden)),
                    (long) ReadPlan.READER_FOOTPRINT * (outline.parts() + 4)
                            + outline.text().length());
            readers.put(key, entry);
            made.accept(outline.parts());
        }
        return entry.reader();
    }
}
