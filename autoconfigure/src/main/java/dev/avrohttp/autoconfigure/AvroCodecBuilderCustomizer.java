package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;

/**
 * Changes the auto-configured {@link AvroCodec}, after the {@code avro.http} properties have been applied.
 *
 * <pre>{@code
 * @Bean
 * AvroCodecBuilderCustomizer smallBodies() {
 *     return builder -> builder.maxBodySize(1 << 20);
 * }
 * }</pre>
 *
 * @since 0.2.0
 */
@FunctionalInterface
public interface AvroCodecBuilderCustomizer {

    /** Changes the builder. */
    void customize(AvroCodec.Builder builder);
}
