package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Fault;
import java.lang.reflect.Field;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A field of a record. {@code member} is the field of the generated class, where there is one. */
public record FieldBinding(
        Schema.Field field,
        Binding binding,
        boolean sensitive,
        @Nullable Field member) {

    public String name() {
        return field.name();
    }

    public int position() {
        return field.pos();
    }

    /** Whether the schema marks a field with {@code "sensitive": true}. */
    public static boolean isSensitive(Schema.Field field) {
        Object mark = field.getObjectProp("sensitive");
        return Boolean.TRUE.equals(mark) || "true".equals(mark);
    }

    public Fault locate(Fault fault) {
        return fault.inField(name(), sensitive);
    }
}
