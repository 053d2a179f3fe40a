package dev.avrohttp;

import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;

/**
 * A body type for a service that reads a record, changes it and sends it on. The application works with its own class.
 * The body is written back in the schema that it arrived in, with the fields that the class does not have intact. Where
 * that cannot be done without loss, writing fails and names the field.
 *
 * <p>Applications do not implement this interface.
 *
 * @param <T> the generated class
 */
public interface Lossless<T extends SpecificRecord> {

    /** Returns the record. Changes to it are written back. */
    T get();

    /** Returns this body with a changed copy of its record, such as one from a copy builder. */
    Lossless<T> with(T record);

    /** Wraps a record that did not arrive from anywhere. It is written in its own schema. */
    static <T extends SpecificRecord> Lossless<T> of(T record) {
        Objects.requireNonNull(record, "record");
        return new Lossless<>() {
            @Override
            public T get() {
                return record;
            }

            @Override
            public Lossless<T> with(T changed) {
                return of(changed);
            }
        };
    }
}
