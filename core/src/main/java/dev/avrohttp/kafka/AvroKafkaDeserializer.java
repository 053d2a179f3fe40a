package dev.avrohttp.kafka;

import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.registry.MessageCodec;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Reads records in Confluent's wire format. Null stays null.
 *
 * <p>The Kafka property {@code avro.http.value.type}, or {@code avro.http.key.type} for keys, names the generated class
 * to read, or {@link GenericRecord}. Without it, a record is read as the application's class of the same name if there
 * is one, and otherwise as a generic record.
 *
 * @param <T> the type of the records
 */
public final class AvroKafkaDeserializer<T> implements Deserializer<T> {
    private volatile @Nullable MessageCodec codec;
    private volatile @Nullable Class<?> type;

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
        String property = isKey ? "avro.http.key.type" : "avro.http.value.type";
        Object value = config.get(property);
        Class<?> named = value == null
                ? null
                : value instanceof Class<?> given
                        ? given
                        : ClassUtils.resolveClassName(value.toString().strip(), null);
        if (named != null && !GeneratedClasses.isRecord(named) && !named.equals(GenericRecord.class)) {
            throw new IllegalArgumentException("Expected a generated record class or GenericRecord in " + property
                    + " but found " + named.getName() + ".");
        }
        type = named;
        codec = MessageCodec.from(config);
    }

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable T deserialize(String topic, byte @Nullable [] message) {
        if (message == null) {
            return null;
        }
        try {
            return (T) Objects.requireNonNull(codec, "Call configure first").read(message, type);
        } catch (Fault fault) {
            throw new SerializationException(fault.getMessage(), fault);
        }
    }
}
