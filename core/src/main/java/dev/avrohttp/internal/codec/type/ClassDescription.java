package dev.avrohttp.internal.codec.type;

import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Fault;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.Set;

/**
 * All that the codec knows of an ordinary class. The two bindings differ in read-only and write-only properties.
 *
 * @param name the record's full name, or that which a union's class would have as a record
 * @param written its schema is the class's schema
 * @param parts the classes of all the records and enums within it
 */
public record ClassDescription(String name, Binding written, Binding read, Json json, Set<Class<?>> parts) {

    /** Describes classes as one JSON mapper sees them. */
    public interface Source {

        /**
         * Describes one class.
         *
         * @throws IllegalArgumentException if no schema can say what the mapper does with the class
         */
        ClassDescription describe(GenericClass type);

        /** Whether a subclass has the same JSON as its superclass, as a proxy has. */
        boolean isWrittenAlike(GenericClass type, Class<?> subclass);
    }

    /** The class's plain JSON, which is the mapper's. Each method fails with a {@link Fault}. */
    public interface Json {

        /** Writes an instance, or a collection of them, and leaves the stream open. */
        void write(Object value, boolean list, OutputStream out);

        Object read(Bytes text, boolean list);

        /** Reads an array, or one value on each line, as it arrives. */
        Iterator<Object> readEach(InputStream in);
    }

    /** Whether the class stands for its subtypes. */
    public boolean isUnion() {
        return written instanceof UnionBinding;
    }
}
