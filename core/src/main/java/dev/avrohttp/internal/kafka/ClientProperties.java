package dev.avrohttp.internal.kafka;

import dev.avrohttp.internal.codec.support.Excerpt;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** A Kafka client's properties. It notes which ones are asked for, so that any other of Confluent's can be refused. */
final class ClientProperties {
    private static final String NAMESPACE = "schema.registry.";

    /** A property that starts with one of these is Confluent's. */
    private static final List<String> CONFLUENT = List.of(
            NAMESPACE,
            "avro.fail.",
            "avro.reflection.",
            "avro.trusted.",
            "basic.auth.",
            "bearer.auth.",
            "context.name.",
            "execution.environment",
            "fallback.subject.",
            "key.schema.id",
            "value.schema.id",
            "latest.",
            "missing.cache.",
            "missing.id.",
            "missing.schema.",
            "missing.version.",
            "propagate.schema.",
            "provenance.",
            "rule.",
            "schema.format",
            "schema.reflection",
            "specific.avro.",
            "subject.name.",
            "use.latest.",
            "use.provenance",
            "use.schema.",
            "validation.rules.");

    /** Settings that are supported with one value only, which is how this library always behaves. */
    private static final Map<String, String> FIXED = Map.of(
            "avro.reflection.allow.null", "false",
            "bearer.auth.credentials.source", "STATIC_TOKEN",
            "context.name.strategy", "io.confluent.kafka.serializers.context.NullContextNameStrategy",
            "propagate.schema.tags", "false",
            "rule.service.loader.enable", "false",
            "schema.reflection", "false");

    private final Map<String, ?> config;
    private final Set<String> used = new HashSet<>();

    ClientProperties(Map<String, ?> config) {
        this.config = config;
    }

    @Nullable
    Object value(String name) {
        used.add(name);
        Object value = config.get(name);
        return value instanceof String text && text.isBlank() ? null : value;
    }

    @Nullable
    String text(String name) {
        Object value = value(name);
        return value == null ? null : textOf(value);
    }

    private static String textOf(Object value) {
        if (value instanceof Collection<?> items) {
            return String.join(",", items.stream().map(String::valueOf).toList());
        }
        return value instanceof Class<?> type
                ? type.getName()
                : value instanceof Password secret
                        ? secret.value()
                        : value.toString().strip();
    }

    /** Confluent's client also takes the settings of its connection with {@code schema.registry.} in front. */
    String connectionName(String name) {
        used.add(name);
        return value(NAMESPACE + name) != null ? NAMESPACE + name : name;
    }

    boolean flag(String name, boolean fallback) {
        String text = text(name);
        return text == null
                ? fallback
                : switch (text.toLowerCase(Locale.ROOT)) {
                    case "true" -> true;
                    case "false" -> false;
                    default -> throw refusal(name, "must be true or false");
                };
    }

    int number(String name, int min, int fallback) {
        String text = text(name);
        try {
            if (text == null) {
                return fallback;
            } else if (Integer.parseInt(text) >= min) {
                return Integer.parseInt(text);
            }
        } catch (NumberFormatException ex) {
            // Refused below.
        }
        throw refusal(name, "must be a whole number of at least " + min);
    }

    /** Returns the one of {@code choices} that is set, which may be written with {@code prefix} in front. */
    @Nullable
    String choice(String name, String prefix, String... choices) {
        String text = text(name);
        for (String choice : choices) {
            if ((prefix + choice).equals(text) || choice.equals(text)) {
                return choice;
            }
        }
        if (text != null) {
            throw refusal(
                    name,
                    "is " + Excerpt.of(text, 120) + ", but only these are supported: " + String.join(", ", choices));
        }
        return null;
    }

    /** Returns the properties that start with a prefix, without it. */
    Map<String, Object> under(String prefix) {
        Map<String, Object> found = new TreeMap<>();
        config.forEach((name, value) -> {
            if (name.startsWith(prefix) && value != null) {
                used.add(name);
                found.put(name.substring(prefix.length()), value);
            }
        });
        return found;
    }

    /** Refuses every setting of Confluent's that nothing has asked for. */
    void refuseOthers() {
        FIXED.forEach((setting, only) -> {
            String name = connectionName(setting);
            String text = text(name);
            if (text != null && !text.equalsIgnoreCase(only)) {
                throw refusal(name, "is supported only with the value " + only);
            }
        });
        List<String> others = config.keySet().stream()
                .filter(name -> !used.contains(name)
                        && CONFLUENT.stream().anyMatch(name::startsWith)
                        && !Objects.toString(text(name), "").isEmpty())
                .sorted()
                .toList();
        if (!others.isEmpty()) {
            throw new ConfigException(
                    "Avro HTTP does not support these Kafka properties of Confluent's: " + String.join(", ", others)
                            + ". Remove them, or use Confluent's own serializer and deserializer for this client.");
        }
    }

    /** The message leaves out the value, which may be a secret. */
    static ConfigException refusal(String name, String predicate) {
        return new ConfigException("The Kafka property " + name + " " + predicate + ".");
    }
}
