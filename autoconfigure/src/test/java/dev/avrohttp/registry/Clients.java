package dev.avrohttp.registry;

import dev.avrohttp.kafka.AvroKafkaDeserializer;
import dev.avrohttp.kafka.AvroKafkaSerializer;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;

/** Configured serializers and deserializers. A setting is written {@code name=value}. */
final class Clients {
    private Clients() {}

    static Map<String, Object> config(String url, String... settings) {
        Map<String, Object> config = new HashMap<>(Map.of("schema.registry.url", url));
        for (String setting : settings) {
            config.put(setting.split("=", 2)[0], setting.split("=", 2)[1]);
        }
        return config;
    }

    static Serializer<Object> serializer(Map<String, Object> config) {
        Serializer<Object> serializer = new AvroKafkaSerializer<>();
        serializer.configure(config, false);
        return serializer;
    }

    static Deserializer<Object> deserializer(Map<String, Object> config) {
        Deserializer<Object> deserializer = new AvroKafkaDeserializer<>();
        deserializer.configure(config, false);
        return deserializer;
    }
}
