package dev.avrohttp.autoconfigure;

import dev.avrohttp.compatibility.Compatibility;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The {@code avro.http} properties.
 *
 * @param enabled Whether to read and write Avro records over HTTP.
 * @param trustGeneratedClasses Whether to let Avro's own builders and readers use the classes that Avro generated.
 * @param compatibility What must hold between the classes and the schemas under META-INF/avro/history.
 */
@ConfigurationProperties("avro.http")
record AvroHttpProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("true") boolean trustGeneratedClasses,
        @DefaultValue("backward") Compatibility compatibility,
        @DefaultValue Automatic automatic,
        @DefaultValue Projection projection,
        @DefaultValue Classes classes,
        @DefaultValue Bounds limits,
        @DefaultValue Compressing compression,
        @DefaultValue Container container,
        @DefaultValue Json json,
        @DefaultValue Compiling compiler,
        @DefaultValue Metrics metrics,
        @DefaultValue Logging logging) {

    /**
     * Avro in place of the JSON that Jackson would write.
     *
     * @param enabled Whether calls between services that both have this on use Avro in place of JSON, with the same values.
     * @param include Hosts and paths that may go as Avro, such as "catalog.internal" or "/reports/**". If any are listed, all others stay JSON.
     * @param binarySafe Patterns of the names of filters' wrappers and of interceptors that leave bodies alone, and so may be shown Avro.
     * @param exclude Hosts and paths that stay JSON, such as "*.example.com", "/admin/**" or "billing/reports/**".
     */
    record Automatic(
            @DefaultValue("false") boolean enabled,
            @DefaultValue List<String> include,
            @DefaultValue List<String> exclude,
            @DefaultValue List<String> binarySafe) {}

    /**
     * Answers with only the fields that the caller reads.
     *
     * @param enabled Whether this service's clients tell a server which fields their classes read, so that it sends no others.
     */
    record Projection(@DefaultValue("false") boolean enabled) {}

    /**
     * Ordinary Java records and beans as Avro bodies.
     *
     * @param packages Packages whose records and beans are Avro bodies with no AvroRecord annotation. Subpackages are included.
     */
    record Classes(@DefaultValue List<String> packages) {}

    /**
     * Bounds on what a peer may send.
     *
     * @param maxBodySize Largest body after decompression, or largest block of a stream.
     * @param maxItems Most array items and map entries in one body, or in one block of a stream.
     * @param maxDepth Deepest nesting of values, and of a peer's schema.
     * @param maxSchemaSize Largest schema text from a peer or a registry.
     * @param maxMemory Most memory that all bodies in flight may take together. By default, three quarters of the heap, and less of a heap under 384 MB.
     */
    record Bounds(
            @DefaultValue("16MB") DataSize maxBodySize,
            @DefaultValue("2000000") int maxItems,
            @DefaultValue("200") int maxDepth,
            @DefaultValue("1MB") DataSize maxSchemaSize,
            @Nullable DataSize maxMemory) {}

    /**
     * Compression of the bodies that are written.
     *
     * @param enabled Whether to compress requests, streams, and the responses to clients that accept it.
     * @param minSize Smallest body that is compressed without a dictionary.
     * @param dictionaries Resource patterns of the zstd dictionaries. Of those that both ends have, the last by file name is used.
     */
    record Compressing(
            @DefaultValue("false") boolean enabled,
            @DefaultValue("1KB") DataSize minSize,

            @DefaultValue("classpath*:META-INF/avro/dictionaries/*.zdict")
            List<String> dictionaries) {}

    /**
     * The container files that are written.
     *
     * @param codec Codec of their blocks: null, deflate, bzip2, snappy, xz or zstandard.
     */
    record Container(@DefaultValue("null") String codec) {}

    /**
     * How JSON is read.
     *
     * @param failOnUnknownFields Whether to refuse a member that no field of the record takes.
     */
    record Json(@DefaultValue("false") boolean failOnUnknownFields) {}

    /**
     * The code that is generated at run time.
     *
     * @param enabled Whether to compile readers and writers, or else run them all on the interpreter.
     */
    record Compiling(@DefaultValue("true") boolean enabled) {}

    /**
     * Meters.
     *
     * @param baselineRate Share of Avro bodies, from 0 to 1, whose size as JSON and as gzipped JSON is also recorded.
     */
    record Metrics(@DefaultValue("0") double baselineRate) {
        Metrics {
            if (!(baselineRate >= 0 && baselineRate <= 1)) {
                throw new IllegalArgumentException(
                        "avro.http.metrics.baseline-rate must be from 0 to 1, but is " + baselineRate + ".");
            }
        }
    }

    /**
     * The logger {@code dev.avrohttp.bodies}.
     *
     * @param maxLength Most bytes of JSON that are logged for one body.
     * @param maskedProperties Names of the JSON properties whose values are not logged, at any depth and in any letter case.
     */
    record Logging(
            @DefaultValue("1000") int maxLength,
            @DefaultValue List<String> maskedProperties) {
        Logging {
            if (maxLength < 1 || maxLength > 1 << 28) {
                throw new IllegalArgumentException(
                        "avro.http.logging.max-length must be from 1 to " + (1 << 28) + ", but is " + maxLength + ".");
            }
        }
    }
}
