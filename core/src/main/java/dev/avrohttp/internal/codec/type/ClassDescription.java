package dev.avrohttp.internal.codec.type;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.PropertyGetters;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.support.Fault;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * All that the codec knows of an ordinary class. The two bindings differ in read-only and write-only properties.
 *
 * @param name the record's full name, or that which a union's class would have as a record
 * @param written its schema is the class's schema
 *
 */
public record ClassDescription(String name, Binding written, Binding read, Json json) {

    /** Describes classes as one JSON mapper sees them. */
    public interface Source {

        /**
         * Describes one class.
         *
         * @throws IllegalArgumentException if no schema can say what the mapper does with the class
         */
        ClassDescription describe(GenericClass type);

        /** The Jackson mapper itself. */
        Object mapper();
    }

    /** The class's plain JSON, which is the mapper's. Each method fails with a {@link Fault}. */
    public interface Json {

        /** Writes an instance, or a collection of them, and leaves the stream open. */
        void write(Object value, OutputStream out);

        /** Writes an instance with no line break. */
        void writeLine(Object value, OutputStream out);

        Object read(Bytes text, boolean list);

        /** The Jackson mapper itself. */
        Object mapper();
    }

    /** Whether a value can be written as this class. A subclass that has other properties cannot. */
    public boolean takes(@Nullable Object value) {
        if (written instanceof RecordBinding record && record.access() instanceof PropertyGetters getters) {
            return getters.takes(value);
        }
        return written.holds(value);
    }
}
