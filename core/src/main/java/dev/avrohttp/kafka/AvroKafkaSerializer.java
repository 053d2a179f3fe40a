package dev.avrohttp.kafka;

import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.registry.MessageCodec;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes generated, generic and {@link Lossless} records in Confluent's wire format. Null stays null.
 *
 * <p>The subject is {@code {topic}-value}, or {@code {topic}-key} for keys. The Kafka properties {@code
 * avro.http.value.subject} and {@code avro.http.key.subject} set another, in which {@code {topic}} and {@code {record}}
 * stand for the topic and the record's full name.
 *
 * @param <T> the type of the records
 */
public final class AvroKafkaSerializer<T> implements Serializer<T> {
    private volatile @Nullable MessageCodec codec;
    private volatile String subject = "";

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
        String part = isKey ? "key" : "value";
        subject = Objects.toString(config.get("avro.http." + part + ".subject"), "{topic}-" + part);
        codec = MessageCodec.from(config);
    }

    @Override
    public byte @Nullable [] serialize(String topic, @Nullable T record) {
        if (record == null) {
            return null;
        }
        try {
            return Objects.requireNonNull(codec, "Call configure first")
                    .write(record, name -> subject.replace("{topic}", topic).replace("{record}", name));
        } catch (Fault fault) {
            throw new SerializationException(fault.getMessage(), fault);
        }
    }
}
