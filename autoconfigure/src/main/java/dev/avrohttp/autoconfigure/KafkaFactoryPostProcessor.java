package dev.avrohttp.autoconfigure;

import dev.avrohttp.internal.kafka.MessageSettings;
import dev.avrohttp.internal.kafka.PollGuard;
import java.util.Map;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;

/**
 * Checks the settings of Kafka factories at start-up, since a producer is created only for its first record. It also
 * lets their consumers go on polling while the registry is away. Factories that the application defines are included.
 */
final class KafkaFactoryPostProcessor implements BeanPostProcessor {
    private static final String OWN_CLASSES = "dev.avrohttp.kafka.AvroKafka";

    private final Environment environment;

    KafkaFactoryPostProcessor(Environment environment) {
        this.environment = environment;
    }

    /** Whether the properties name one of this library's classes, directly or as the delegate of another. */
    static boolean namesAvro(Map<?, ?> config) {
        return config.values().stream()
                .anyMatch(value -> (value instanceof String || value instanceof Class)
                        && value.toString().contains(OWN_CLASSES));
    }

    /** A serializer may also be given as an object, or by one listener, so a registry's URL is reason enough. */
    static boolean mayUseAvro(Map<String, Object> config, Environment environment) {
        return namesAvro(config)
                || config.containsKey("schema.registry.url")
                || environment.containsProperty("avro.http.registry.url");
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof DefaultKafkaConsumerFactory<?, ?> consumers
                && mayUseAvro(consumers.getConfigurationProperties(), environment)) {
            check(consumers.getConfigurationProperties());
            consumers.addPostProcessor(PollGuard::around);
        } else if (bean instanceof DefaultKafkaProducerFactory<?, ?> producers
                && namesAvro(producers.getConfigurationProperties())) {
            check(producers.getConfigurationProperties());
            warnOfUncheckedTopics();
        }
        return bean;
    }

    private static void check(Map<String, Object> config) {
        config.forEach((name, value) -> {
            if (value != null && namesAvro(Map.of(name, value))) {
                MessageSettings.check(config, name.startsWith("key.") || name.contains(".key."));
            }
        });
    }

    private void warnOfUncheckedTopics() {
        AvroRegistryProperties properties =
                Binder.get(environment).bindOrCreate("avro.http.registry", AvroRegistryProperties.class);
        if (properties.checkCompatibility() && properties.checkSubjects().isEmpty()) {
            LoggerFactory.getLogger(getClass())
                    .warn(
                            "avro.http.registry.check-compatibility does not know which topics the application writes to. To check their subjects too, name them: avro.http.registry.check-subjects.orders-value=com.example.Order");
        }
    }
}
