package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.kafka.MessageCodec;
import dev.avrohttp.internal.registry.CachedRegistry;
import java.util.Map;
import java.util.Properties;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.kafka.autoconfigure.DefaultKafkaConsumerFactoryCustomizer;
import org.springframework.boot.kafka.autoconfigure.DefaultKafkaProducerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.kafka.config.StreamsBuilderFactoryBeanConfigurer;

/** Hands the application's codec and registry to the Kafka clients that Boot sets up, if they use Avro. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(DefaultKafkaProducerFactoryCustomizer.class)
final class KafkaConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = "avroKafkaFactoryPostProcessor")
    static KafkaFactoryPostProcessor avroKafkaFactoryPostProcessor(Environment environment) {
        return new KafkaFactoryPostProcessor(environment);
    }

    @Bean
    @ConditionalOnMissingBean
    MessageCodec avroMessageCodec(AvroCodec codec, ObjectProvider<CachedRegistry> registry, RecordClasses classes) {
        return new MessageCodec(codec, registry.getIfAvailable(), classes::all);
    }

    @Bean
    @ConditionalOnMissingBean(name = "avroKafkaProducerCustomizer")
    DefaultKafkaProducerFactoryCustomizer avroKafkaProducerCustomizer(MessageCodec codec, Environment environment) {
        return factory -> {
            if (KafkaFactoryPostProcessor.mayUseAvro(factory.getConfigurationProperties(), environment)) {
                factory.updateConfigs(Map.of(MessageCodec.CONFIG, codec));
            }
        };
    }

    @Bean
    @ConditionalOnMissingBean(name = "avroKafkaConsumerCustomizer")
    DefaultKafkaConsumerFactoryCustomizer avroKafkaConsumerCustomizer(MessageCodec codec, Environment environment) {
        return factory -> {
            if (KafkaFactoryPostProcessor.mayUseAvro(factory.getConfigurationProperties(), environment)) {
                factory.updateConfigs(Map.of(MessageCodec.CONFIG, codec));
            }
        };
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.apache.kafka.streams.StreamsBuilder")
    static final class StreamsConfiguration {
        @Bean
        @ConditionalOnMissingBean(name = "avroKafkaStreamsConfigurer")
        StreamsBuilderFactoryBeanConfigurer avroKafkaStreamsConfigurer(MessageCodec codec) {
            return factory -> {
                Properties config = factory.getStreamsConfiguration();
                if (config != null && KafkaFactoryPostProcessor.namesAvro(config)) {
                    config.put(MessageCodec.CONFIG, codec);
                    factory.setStreamsConfiguration(config);
                }
            };
        }
    }
}
