package dev.avrohttp.autoconfigure;

import dev.avrohttp.compatibility.Compatibility;
import dev.avrohttp.internal.Limits;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The {@code avro.http} properties.
 *
 * @param enabled Whether to read and write Avro records over HTTP.
 * @param trustGeneratedClasses Whether to let Avro's own builders and readers use the classes that Avro generated.
 * @param compatibility What must hold between the generated classes and the schemas under META-INF/avro/history.
 */
@ConfigurationProperties("avro.http")
record AvroHttpProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("true") boolean trustGeneratedClasses,
        @DefaultValue("backward") Compatibility compatibility,
        @DefaultValue Bounds limits,
        @DefaultValue Compressing compression,
        @DefaultValue Container container,
        @DefaultValue Json json,
        @DefaultValue Compiling compiler,
        @DefaultValue Metrics metrics,
        @DefaultValue Logging logging,
        @DefaultValue Registry registry) {

    private static int within(String name, long value, long max) {
        if (value < 1 || value > max) {
            throw new IllegalArgumentException(
                    "Expected avro.http." + name + " to be from 1 to " + max + " but found " + value + ".");
        }
        return (int) value;
    }

    /**
     * Bounds on what a peer may send.
     *
     * @param maxBodySize Largest body after decompression, or largest block of a stream.
     * @param maxItems Most array items and map entries in one body, or in one block of a stream.
     * @param maxDepth Deepest nesting of values, and of a peer's schema.
     * @param maxSchemaSize Largest schema text from a peer or a registry.
     */
    record Bounds(
            @DefaultValue("16MB") DataSize maxBodySize,
            @DefaultValue("2000000") int maxItems,
            @DefaultValue("200") int maxDepth,
            @DefaultValue("1MB") DataSize maxSchemaSize) {
        Bounds {
            within("limits.max-body-size", maxBodySize.toBytes(), 1 << 30);
            within("limits.max-items", maxItems, Integer.MAX_VALUE);
            // Each level takes a few frames of a thread's stack.
            within("limits.max-depth", maxDepth, 1000);
            within("limits.max-schema-size", maxSchemaSize.toBytes(), 1 << 28);
        }

        Limits toLimits() {
            return new Limits((int) maxBodySize.toBytes(), maxItems, maxDepth, (int) maxSchemaSize.toBytes());
        }
    }

    /**
     * Compression of the bodies that are written.
     *
     * @param enabled Whether to compress requests, streams, and the responses to clients that accept it.
     * @param minSize Smallest body that is compressed.
     */
    record Compressing(
            @DefaultValue("false") boolean enabled,
            @DefaultValue("1KB") DataSize minSize) {}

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
                        "Expected avro.http.metrics.baseline-rate to be from 0 to 1 but found " + baselineRate + ".");
            }
        }
    }

    /**
     * The logger {@code dev.avrohttp.bodies}.
     *
     * @param maxLength Most bytes of JSON that are logged for one body.
     */
    record Logging(@DefaultValue("1000") int maxLength) {
        Logging {
            within("logging.max-length", maxLength, 1 << 28);
        }
    }

    /**
     * A Confluent-compatible schema registry.
     *
     * @param url Base URL of the registry, with any path.
     * @param username User for basic authentication.
     * @param password Password for basic authentication.
     * @param token Token for bearer authentication.
     * @param sslBundle Name of the SSL bundle to connect with.
     * @param timeout Longest wait for each answer of the registry.
     * @param register Whether to register the application's schemas, at start-up and on first use.
     * @param checkCompatibility Whether to stop start-up if the registry finds one of the application's schemas incompatible.
     * @param subject Subject of a record, in which {record} stands for its full name.
     * @param subjects Subjects of particular records, by full name.
     */
    record Registry(
            @Nullable String url,
            @Nullable String username,
            @Nullable String password,
            @Nullable String token,
            @Nullable String sslBundle,
            @DefaultValue("2s") Duration timeout,
            @DefaultValue("false") boolean register,
            @DefaultValue("false") boolean checkCompatibility,
            @DefaultValue("{record}") String subject,
            @DefaultValue Map<String, String> subjects) {

        String subjectOf(String record) {
            return subjects.getOrDefault(record, subject.replace("{record}", record));
        }

        @Override
        public String toString() {
            return "Registry[credentials hidden]";
        }
    }
}
