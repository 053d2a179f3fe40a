package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Fault;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericFixed;
import org.jspecify.annotations.Nullable;

/**
 * A primitive or fixed type. Its raw value is a {@code Boolean}, {@code Integer}, {@code Long}, {@code Float},
 * {@code Double}, {@code String} or {@code byte[]}; the converter turns that into what the record's field takes.
 *
 * <p>This and the converters are records because the JIT takes the fields of a constant record for constants, so that
 * compiled code can share them with the interpreter at no cost.
 */
public record ScalarBinding(
        Schema schema, Schema.Type type, @Nullable Logical logical, ValueConverter converter) implements Binding {

    /** Whether the Java value is the raw value. */
    public boolean isPlain() {
        return converter instanceof ValueConverter.Plain;
    }

    /** Whether it is a string or a logical type in a Java class of its own, either of which takes much code to read and write. */
    public boolean hasLongCode() {
        return converter instanceof ValueConverter.Converted || (isPlain() && type == Schema.Type.STRING);
    }

    /** The same for any two bindings with {@link #hasLongCode} that the same code serves. */
    public String codeKey() {
        return String.join(
                " ",
                type.name(),
                isPlain() ? "" : describe(),
                type == Schema.Type.FIXED ? Integer.toString(schema.getFixedSize()) : "");
    }

    public Object toRaw(@Nullable Object value) {
        if (value == null || !converter.takes(value)) {
            throw Fault.mismatch(describe(), value);
        }
        return converter.unwrap(value);
    }

    @Override
    public boolean holds(@Nullable Object value) {
        if (value instanceof GenericFixed fixed
                && fixed.getSchema() != null
                && !fixed.getSchema().getFullName().equals(schema.getFullName())) {
            return false;
        }
        return value == null ? type == Schema.Type.NULL : converter.takes(value);
    }
}
