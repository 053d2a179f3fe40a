package dev.avrohttp.kafka;

import java.util.Map;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * An {@link AvroKafkaSerializer} and an {@link AvroKafkaDeserializer} together, for Kafka Streams.
 *
 * <pre>{@code
 * Serde<Order> orders = new AvroKafkaSerde<>(Order.class);
 * orders.configure(Map.of("schema.registry.url", "http://localhost:8081"), false);
 * builder.stream("orders", Consumed.with(Serdes.String(), orders));
 * }</pre>
 *
 * @param <T> the type of the keys or values
 * @since 0.2.0
 */
public final class AvroKafkaSerde<T> implements Serde<T> {
    private final Serializer<T> serializer = new AvroKafkaSerializer<>();
    private final Deserializer<T> deserializer;

    /** Creates a serde whose Kafka properties decide which classes it reads, as {@code default.value.serde} needs. */
    public AvroKafkaSerde() {
        this.deserializer = new AvroKafkaDeserializer<>();
    }

    /** Creates a serde that reads every record as one class. */
    public AvroKafkaSerde(Class<T> type) {
        this.deserializer = new AvroKafkaDeserializer<>(type);
    }

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
        serializer.configure(config, isKey);
        deserializer.configure(config, isKey);
    }

    @Override
    public Serializer<T> serializer() {
        return serializer;
    }

    @Override
    public Deserializer<T> deserializer() {
        return deserializer;
    }
}
