package dev.avrohttp.kafka;

import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.kafka.MessageSettings;
import dev.avrohttp.internal.kafka.MessageWriter;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes Kafka keys or values in Confluent's wire format, and takes the settings of Confluent's {@code KafkaAvroSerializer}.
 *
 * <pre>
 * spring.kafka.producer.value-serializer=dev.avrohttp.kafka.AvroKafkaSerializer
 * </pre>
 *
 * <p>It writes generated, generic and {@link Lossless} records, and also strings, numbers, bytes, lists and maps. Null stays null.
 *
 * <p>The subject is {@code {topic}-value}, or {@code {topic}-key} for keys. The Kafka properties {@code
 * avro.http.value.subject} and {@code avro.http.key.subject} set another, in which {@code {topic}} and {@code {record}}
 * stand for the topic and the record's full name.
 *
 * @param <T> the type of the keys or values
 */
public final class AvroKafkaSerializer<T> implements Serializer<T> {
    private volatile @Nullable MessageWriter writer;

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
        writer = new MessageWriter(new MessageSettings(config, isKey, null));
    }

    @Override
    public byte @Nullable [] serialize(String topic, @Nullable T record) {
        return serialize(topic, null, record);
    }

    @Override
    public byte @Nullable [] serialize(String topic, @Nullable Headers headers, @Nullable T record) {
        try {
            return record == null
                    ? null
                    : Objects.requireNonNull(
                                    writer, "The serializer has no settings. Call configure before you use it.")
                            .write(topic, headers, record);
        } catch (Fault fault) {
            throw new SerializationException(fault.getMessage(), fault);
        }
    }
}
