package dev.avrohttp.internal.shape;

import dev.avrohttp.internal.Fault;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericFixed;
import org.jspecify.annotations.Nullable;

/**
 * A primitive or fixed type. Its raw value is a {@code Boolean}, {@code Integer}, {@code Long}, {@code Float},
 * {@code Double}, {@code String} or {@code byte[]}; the holder turns that into what the record's field takes.
 *
 * <p>This and the holders are records because the JIT takes the fields of a constant record for constants, so that
 * compiled code can share them with the interpreter at no cost.
 */
public record ScalarShape(
        Schema schema, Schema.Type type, @Nullable Logical logical, Holder holder) implements Shape {

    /** Whether the Java value is the raw value. */
    public boolean isPlain() {
        return holder instanceof Holder.Plain;
    }

    /** Whether it is a string or a logical type in a Java class of its own, either of which takes much code to read and write. */
    public boolean hasLongCode() {
        return holder instanceof Holder.Converted || (isPlain() && type == Schema.Type.STRING);
    }

    /** The same for any two shapes with {@link #hasLongCode} that the same code serves. */
    public String codeKey() {
        return String.join(
                " ",
                type.name(),
                isPlain() ? "" : describe(),
                type == Schema.Type.FIXED ? Integer.toString(schema.getFixedSize()) : "");
    }

    public Object toRaw(@Nullable Object value) {
        if (value == null || !holder.takes(value)) {
            throw Fault.mismatch(describe(), value);
        }
        return holder.unwrap(value);
    }

    @Override
    public boolean holds(@Nullable Object value) {
        if (value instanceof GenericFixed fixed
                && fixed.getSchema() != null
                && !fixed.getSchema().getFullName().equals(schema.getFullName())) {
            return false;
        }
        return value == null ? type == Schema.Type.NULL : holder.takes(value);
    }
}
