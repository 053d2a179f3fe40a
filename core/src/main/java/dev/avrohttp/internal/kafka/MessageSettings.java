package dev.avrohttp.internal.kafka;

import dev.avrohttp.internal.registry.CachedRegistry;
import dev.avrohttp.internal.registry.RegisteredSchema;
import dev.avrohttp.internal.registry.Registration;
import dev.avrohttp.internal.registry.Subjects;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** The settings for the keys or the values of one Kafka client. Each of Confluent's is either read here or refused. */
public final class MessageSettings {
    private static final String CONFLUENT = "io.confluent.kafka.serializers.";

    final MessageCodec codec;
    final String idHeader;
    final Registration registration;
    final ValueReaders.Choice choice;
    final boolean useLatest;
    final int useId;
    final boolean strict;
    final boolean failOnTrailingData;
    final boolean writeIdInHeader;
    final boolean readIdInHeader;
    final boolean hasInterceptors;
    final Backoff backoff;

    private final @Nullable CachedRegistry registry;
    private final String subject;
    private final long latestNanos;
    private final long start = System.nanoTime();

    /** {@code type} is a class to read that goes before any in the properties. */
    public MessageSettings(Map<String, ?> config, boolean isKey, @Nullable Class<?> type) {
        String part = isKey ? "key" : "value";
        ClientProperties properties = new ClientProperties(config);
        ConnectionProperties connection = new ConnectionProperties(properties);
        codec = MessageCodec.from(config);
        CachedRegistry application =
                codec.registry() != null && connection.uses(codec.registry()) ? codec.registry() : null;
        registry = connection.registry(application, codec.types().limits());
        subject = subject(properties, part);
        idHeader = "__" + part + "_schema_id";
        writeIdInHeader = "HeaderSchemaIdSerializer"
                .equals(properties.choice(
                        part + ".schema.id.serializer",
                        CONFLUENT + "schema.id.",
                        "PrefixSchemaIdSerializer",
                        "HeaderSchemaIdSerializer"));
        readIdInHeader = !"PrefixSchemaIdDeserializer"
                .equals(properties.choice(
                        part + ".schema.id.deserializer",
                        CONFLUENT + "schema.id.",
                        "DualSchemaIdDeserializer",
                        "PrefixSchemaIdDeserializer"));
        useLatest = properties.flag("use.latest.version", false);
        useId = properties.number("use.schema.id", -1, -1);
        boolean strictLatest = properties.flag("latest.compatibility.strict", true);
        boolean strictId = properties.flag("id.compatibility.strict", true);
        strict = useId >= 0 ? strictId : strictLatest;
        int seconds = properties.number("latest.cache.ttl.sec", -1, -1);
        latestNanos = seconds < 0 ? Long.MAX_VALUE : Math.max(1, TimeUnit.SECONDS.toNanos(seconds));
        registration = new Registration(
                properties.flag(
                        "auto.register.schemas",
                        application != null && application.registers() && !useLatest && useId < 0),
                properties.flag("normalize.schemas", false),
                properties.value("avro.remove.java.properties") == null
                        ? Registration.StringHints.EITHER
                        : properties.flag("avro.remove.java.properties", true)
                                ? Registration.StringHints.REMOVE
                                : Registration.StringHints.KEEP,
                true);
        choice = choice(properties, part, type);
        failOnTrailingData = properties.flag("avro.fail.on.trailing.data", false);
        backoff = new Backoff(
                properties.number(properties.connectionName("max.retries"), 0, 3),
                properties.number(properties.connectionName("retries.wait.ms"), 0, 100),
                properties.number(properties.connectionName("retries.max.wait.ms"), 0, 2000));
        hasInterceptors =
                !Objects.toString(properties.text("interceptor.classes"), "").isEmpty();
        // These are for the client's other serializer or deserializer.
        String other = isKey ? "value" : "key";
        List.of("specific.avro." + other + ".type", other + ".schema.id.serializer", other + ".schema.id.deserializer")
                .forEach(properties::value);
        properties.refuseOthers();
    }

    /** Throws for settings that a serializer or deserializer would refuse. The URL may still be missing. */
    public static void check(Map<String, ?> config, boolean isKey) {
        new MessageSettings(config, isKey, null);
    }

    private static String subject(ClientProperties properties, String part) {
        String name = part + ".subject.name.strategy";
        String strategy = properties.choice(
                name, CONFLUENT + "subject.", "TopicNameStrategy", "RecordNameStrategy", "TopicRecordNameStrategy");
        String pattern = "RecordNameStrategy".equals(strategy)
                ? "{record}"
                : "TopicRecordNameStrategy".equals(strategy) ? "{topic}-{record}" : "{topic}-" + part;
        String own = properties.text("avro.http." + part + ".subject");
        if (own != null && strategy != null && !own.equals(Subjects.context(own) + pattern)) {
            throw ClientProperties.refusal(name, "contradicts avro.http." + part + ".subject. Remove one of them");
        }
        return own == null ? pattern : own;
    }

    private ValueReaders.Choice choice(ClientProperties properties, String part, @Nullable Class<?> given) {
        String name = "specific.avro." + part + ".type";
        Class<?> confluents = type(properties, name);
        Class<?> own = type(properties, "avro.http." + part + ".type");
        boolean stated = properties.value("specific.avro.reader") != null;
        // With no registry of the application's, the default is Confluent's: generic records.
        boolean specific = properties.flag("specific.avro.reader", codec.registry() != null);
        if (confluents != null && stated && !specific) {
            throw ClientProperties.refusal(name, "contradicts specific.avro.reader=false. Remove one of them");
        }
        if (confluents != null && own != null && !own.equals(confluents)) {
            throw ClientProperties.refusal(name, "contradicts avro.http." + part + ".type. Remove one of them");
        }
        Class<?> type = given != null ? given : own != null ? own : confluents;
        boolean generic = GenericRecord.class.equals(type);
        return new ValueReaders.Choice(
                generic ? null : type,
                specific && !generic,
                specific && !generic && stated ? Utils.getContextOrKafkaClassLoader() : null,
                properties.flag("avro.use.logical.type.converters", false));
    }

    private @Nullable Class<?> type(ClientProperties properties, String name) {
        Object value = properties.value(name);
        if (value == null) {
            return null;
        }
        try {
            Class<?> type = value instanceof Class<?> given
                    ? given
                    : Class.forName(value.toString().strip(), false, Utils.getContextOrKafkaClassLoader());
            if (!type.equals(GenericRecord.class)) {
                codec.types().of(type);
            }
            return type;
        } catch (ClassNotFoundException | RuntimeException ex) {
            throw new IllegalArgumentException(
                    "The Kafka property " + name + " must name a record class or GenericRecord, but it is "
                            + properties.text(name) + ".",
                    ex);
        }
    }

    CachedRegistry registry() {
        if (registry == null) {
            throw new IllegalArgumentException(
                    "The Kafka serializer and deserializer need a schema registry. Set avro.http.registry.url, or the Kafka property schema.registry.url.");
        }
        return registry;
    }

    boolean subjectNeedsSchema() {
        return subject.contains("{record}");
    }

    /** Where the subject needs a topic or a record's name and there is none, only its context is known. */
    String subject(@Nullable String topic, @Nullable Schema schema) {
        if ((topic == null && subject.contains("{topic}")) || (schema == null && subjectNeedsSchema())) {
            return Subjects.context(subject);
        }
        String withTopic = topic == null ? subject : subject.replace("{topic}", topic);
        return schema == null ? withTopic : withTopic.replace("{record}", schema.getFullName());
    }

    RegisteredSchema latest(String name) {
        return registry().latest(name, (System.nanoTime() - start) / latestNanos);
    }
}
