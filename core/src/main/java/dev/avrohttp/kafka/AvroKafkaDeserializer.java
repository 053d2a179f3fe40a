package dev.avrohttp.kafka;

import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.kafka.MessageReader;
import dev.avrohttp.internal.kafka.MessageSettings;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads Kafka keys or values in Confluent's wire format, and takes the settings of Confluent's {@code KafkaAvroDeserializer}.
 *
 * <pre>
 * spring.kafka.consumer.value-deserializer=dev.avrohttp.kafka.AvroKafkaDeserializer
 * </pre>
 *
 * <p>The Kafka property {@code avro.http.value.type}, or {@code avro.http.key.type} for keys, names the class
 * to read, or {@link GenericRecord}. Without it, a record is read as the application's class of the same name if there
 * is one, and otherwise as a generic record. Null stays null.
 *
 * <p>The deserializer throws only for a message that is bad. If the schema registry, a schema's rule or a limit is in the
 * way, it logs that and waits, so that no error handler skips a good record.
 *
 * @param <T> the type of the keys or values
 */
public final class AvroKafkaDeserializer<T> implements Deserializer<T> {
    private final @Nullable Class<?> type;
    private volatile @Nullable MessageReader reader;

    /** Creates a deserializer whose Kafka properties decide which classes it reads. */
    public AvroKafkaDeserializer() {
        this.type = null;
    }

    /**
     * Creates a deserializer that reads every record as one class.
     *
     * @since 0.2.0
     */
    public AvroKafkaDeserializer(Class<T> type) {
        this.type = type;
    }

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
        reader = new MessageReader(new MessageSettings(config, isKey, type));
    }

    @Override
    public @Nullable T deserialize(String topic, byte @Nullable [] message) {
        return deserialize(topic, null, message);
    }

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable T deserialize(String topic, @Nullable Headers headers, byte @Nullable [] message) {
        try {
            return message == null
                    ? null
                    : (T) Objects.requireNonNull(
                                    reader, "The deserializer has no settings. Call configure before you use it.")
                            .read(topic, headers, message);
        } catch (Fault fault) {
            throw new SerializationException(fault.getMessage(), fault);
        }
    }
}
