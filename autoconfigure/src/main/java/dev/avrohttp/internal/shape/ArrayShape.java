package dev.avrohttp.internal.shape;

import dev.avrohttp.internal.Fault;
import java.util.Collection;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** An array, held in any collection and read as a list that can be changed. */
public record ArrayShape(Schema schema, Shape item) implements Shape {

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
}
