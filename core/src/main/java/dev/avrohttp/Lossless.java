package dev.avrohttp;

import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;

/**
 * A body that keeps the fields which the application's class does not have. Use it in a service that reads a record, changes
 * it and sends it on, while its callers may have a newer schema.
 *
 * <pre>{@code
 * Lossless<Order> rename(@RequestBody Lossless<Order> body) {
 *     body.get().setId("renamed");
 *     return body;
 * }
 * }</pre>
 *
 * <p>The body is written back in the schema that it arrived in. If that would lose anything, writing fails with an error
 * that names the field.
 *
 * <p>Applications do not implement this interface.
 *
 * @param <T> the generated class
 */
public interface Lossless<T extends SpecificRecord> {

    /** Returns the record. Changes to it are written back. */
    T get();

    /** Returns a body that has the given record in place of this one's, and the same unknown fields. */
    Lossless<T> with(T record);

    /** Wraps a record that the application created. It has no unknown fields, and is written in its own schema. */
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
