package dev.avrohttp.internal.codec.container;

import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes records until their source returns null. A failure is thrown again on every later call, so it never passes for the end. */
public final class RecordSpliterator extends Spliterators.AbstractSpliterator<Object> {
    private final Supplier<@Nullable Object> source;
    private @Nullable RuntimeException failure;
    private boolean ended;

    public RecordSpliterator(Supplier<@Nullable Object> source) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        this.source = source;
    }

    @Override
    public boolean tryAdvance(Consumer<? super Object> action) {
        if (failure != null) {
            throw failure;
        }
        Object record;
        try {
            record = ended ? null : source.get();
        } catch (RuntimeException ex) {
            failure = ex;
            throw ex;
        }
        ended = record == null;
        if (record != null) {
            action.accept(record);
        }
        return !ended;
    }
}
