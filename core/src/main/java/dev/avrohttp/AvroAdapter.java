package dev.avrohttp;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/**
 * Reads and writes the records of one class. It is safe to share between threads. Data that is not valid, or is past the
 * codec's limits, is an {@link AvroHttpException} that gives the path to the fault.
 *
 * <pre>{@code
 * AvroAdapter<Order> orders = codec.adapter(Order.class);
 * try (Stream<Order> all = orders.readContainer(Files.newInputStream(file))) {
 *     all.map(orders::toJson).forEach(System.out::println);
 * }
 * }</pre>
 *
 * <p>Applications do not implement this interface.
 *
 * @param <T> the class of the records
 * @since 0.2.0
 */
public interface AvroAdapter<T> {
    /** Returns the schema in which records are written. */
    Schema schema();

    /** Returns a record as a bare binary datum, which does not name its schema. */
    byte[] encode(T record);

    /** Reads a datum that was written in {@link #schema()}. */
    T decode(byte[] datum);

    /** Reads a datum that was written in another version of the schema. Reuse the schema object: its plan is cached. */
    T decode(byte[] datum, Schema writerSchema);

    /**
     * Writes a container file block by block. It closes {@code records}, and flushes {@code out} but leaves it open.
     *
     * @throws java.io.UncheckedIOException if {@code out} fails
     */
    void writeContainer(Stream<? extends T> records, OutputStream out);

    /**
     * Reads a container file of any compatible schema, block by block. Closing the result closes {@code in}.
     *
     * @throws java.io.UncheckedIOException if {@code in} fails, now or while the result is read
     */
    Stream<T> readContainer(InputStream in);

    /** Returns a record as plain JSON. That of an {@link AvroRecord} is the mapper's. */
    String toJson(T record);

    /** Reads a record from plain JSON. */
    T fromJson(String json);
}
