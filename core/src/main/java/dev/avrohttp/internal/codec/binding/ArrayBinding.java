package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Fault;
import java.util.Collection;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * An array, held in any collection and read as a list that can be changed.
 *
 * @param laterFootprint what each item goes on to take in an ordinary class, such as its entry in a set
 */
public record ArrayBinding(Schema schema, Binding item, int laterFootprint) implements Binding {

    public ArrayBinding(Schema schema, Binding item) {
        this(schema, item, 0);
    }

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
        return Footprint.of(item) + laterFootprint;
    }
}
