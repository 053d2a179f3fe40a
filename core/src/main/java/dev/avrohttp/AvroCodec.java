package dev.avrohttp;

import dev.avrohttp.internal.codec.CodecSettings;
import java.lang.reflect.Type;
import java.util.function.Supplier;
import tools.jackson.databind.ObjectMapper;

/**
 * Reads and writes Avro records. A codec is safe to share between threads, and keeps what it has compiled and learned, so
 * make one and reuse it. Spring Boot publishes one as a bean. It needs no Spring.
 *
 * <pre>{@code
 * AvroCodec codec = AvroCodec.create();
 * AvroAdapter<Order> orders = codec.adapter(Order.class);
 * Order copy = orders.decode(orders.encode(order));
 * }</pre>
 *
 * <p>Applications do not implement this interface, or its builder.
 *
 * @since 0.2.0
 */
public interface AvroCodec {
    /** Returns a new codec with the default settings. */
    static AvroCodec create() {
        return builder().build();
    }

    /** Returns a builder with the default settings. */
    static Builder builder() {
        return new CodecSettings();
    }

    /**
     * Returns the adapter for a generated class or an {@link AvroRecord}, which is built on first use.
     *
     * @throws IllegalArgumentException if the class is not an Avro record, or has a property that no schema can honour
     */
    <T> AvroAdapter<T> adapter(Class<T> type);

    /**
     * Returns the adapter for a generic {@link AvroRecord}, such as {@code Slice<Order>}.
     *
     * <pre>{@code
     * AvroAdapter<Slice<Order>> slices = codec.adapter(new TypeReference<Slice<Order>>() {}.getType());
     * }</pre>
     *
     * @throws IllegalArgumentException if the class is not an Avro record, or has a property that no schema can honour
     */
    <T> AvroAdapter<T> adapter(Type type);

    /**
     * The settings of a codec. Each has a property under {@code avro.http} in Spring Boot.
     *
     * <pre>{@code
     * AvroCodec codec = AvroCodec.builder().maxBodySize(1 << 20).compression(true).build();
     * }</pre>
     *
     * @since 0.2.0
     */
    interface Builder {
        /** Sets the most bytes of a body after decompression, or of one block of a stream. The default is 16 MB. */
        Builder maxBodySize(long bytes);

        /** Sets the most array items and map entries in a body, or in one block of a stream. The default is 2,000,000. */
        Builder maxItems(int items);

        /** Sets the deepest nesting of values and of a peer's schema, up to 1,000. The default is 200. */
        Builder maxDepth(int levels);

        /** Sets the most bytes of a peer's schema text. The default is 1 MB. */
        Builder maxSchemaSize(long bytes);

        /**
         * Sets the most memory that this codec's HTTP bodies may take together. By default, all codecs share three
         * quarters of the heap, and less than that on a heap under 384 MB.
         */
        Builder maxMemory(long bytes);

        /** Sets whether HTTP bodies are written compressed. Compressed bodies are read in any case. */
        Builder compression(boolean enabled);

        /** Sets the smallest body that is compressed without a dictionary. The default is 1 KB. */
        Builder compressionMinSize(long bytes);

        /**
         * Adds the content of a zstd dictionary file. Of the dictionaries that both ends of a call have, the one that the
         * writer added last is used. This needs {@code com.github.luben:zstd-jni}.
         */
        Builder dictionary(byte[] content);

        /**
         * Sets the codec of the containers that are written: {@code null}, which is the default, {@code deflate},
         * {@code bzip2}, {@code snappy}, {@code xz} or {@code zstandard}.
         */
        Builder containerCodec(String name);

        /** Sets whether a JSON member that no field takes is refused. By default it is skipped. */
        Builder failOnUnknownFields(boolean fail);

        /** Sets whether readers and writers are compiled at run time, as they are by default, or interpreted. */
        Builder compiler(boolean enabled);

        /** Adds packages whose records and beans are Avro bodies with no {@link AvroRecord}. Subpackages are included. */
        Builder packages(String... names);

        /**
         * Sets the Jackson mapper whose properties an {@link AvroRecord} has. It is asked for when the first such class is
         * used. By default it is the application's in Spring Boot, and otherwise one with Jackson's default settings.
         */
        Builder mapper(Supplier<? extends ObjectMapper> mapper);

        /** Returns a new codec. Later changes to this builder do not affect it. */
        AvroCodec build();
    }
}
