package dev.avrohttp.autoconfigure;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * A Confluent-compatible schema registry.
 *
 * @param url Base URL of the registry, with any path. Several servers of one registry are separated by commas.
 * @param username User for basic authentication.
 * @param password Password for basic authentication.
 * @param token Token for bearer authentication.
 * @param sslBundle Name of the SSL bundle to connect with.
 * @param timeout Longest wait for each answer of the registry.
 * @param register Whether to register the application's schemas, at start-up and on first use.
 * @param checkCompatibility Whether to stop start-up if the registry finds one of the application's schemas incompatible.
 * @param checkSubjects Further subjects to check at start-up, such as orders-value for a Kafka topic, each with the record classes that the application writes to it.
 * @param subject Subject of a record, in which {record} stands for its full name.
 * @param subjects Subjects of particular records, by full name.
 */
@ConfigurationProperties("avro.http.registry")
record AvroRegistryProperties(
        @Nullable String url,
        @Nullable String username,
        @Nullable String password,
        @Nullable String token,
        @Nullable String sslBundle,
        @DefaultValue("2s") Duration timeout,
        @DefaultValue("false") boolean register,
        @DefaultValue("false") boolean checkCompatibility,
        @DefaultValue Map<String, List<Class<?>>> checkSubjects,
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
