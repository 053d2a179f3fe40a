package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Fault;
import java.util.Objects;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** An array, map, record or enum that the application's own conversion turns into another class, such as a {@code Set}. */
public record ConvertedBinding(Binding underlying, CustomConversion conversion) implements Binding {
    @Override
    public Schema schema() {
        return underlying.schema();
    }

    /** Turns a value of the underlying binding into the application's class. */
    public Object wrap(@Nullable Object value) {
        return conversion.toJava(Objects.requireNonNull(value));
    }

    public Object unwrap(@Nullable Object value) {
        if (value == null || !holds(value)) {
            throw Fault.mismatch("a " + conversion.javaType().getName(), value);
        }
        return conversion.toAvro(value);
    }

    @Override
    public boolean holds(@Nullable Object value) {
        return conversion.javaType().isInstance(value);
    }
}
