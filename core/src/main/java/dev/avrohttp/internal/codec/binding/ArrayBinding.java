package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.bytes.Fault;
import java.util.Collection;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** An array, held in any collection and read as a list that can be changed. */
public record ArrayBinding(Schema schema, Binding item) implements Binding {

    public Collection<?> items(@Nullable Object value) {
        if (value instanceof Collection<?> items) {
            return items;
        }
        throw Fault.mismatch("an array", value);
    }

    @Override
    public boolean holds(@Nullable Object value) {
        return value instanceof Collection<?>;
    }

    /** The memory that each item takes itself. */
    public int itemFootprint() {
        return Footprint.of(item);
    }
}
