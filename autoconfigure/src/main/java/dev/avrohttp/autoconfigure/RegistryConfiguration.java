package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.compatibility.IncompatibleSchemaException;
import dev.avrohttp.internal.actuator.RegistryHealth;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.registry.CachedRegistry;
import dev.avrohttp.internal.registry.MessageCodec;
import dev.avrohttp.internal.registry.RegistryApi;
import dev.avrohttp.internal.registry.RegistryConnection;
import dev.avrohttp.internal.web.protocol.Protocol;
import java.net.http.HttpClient;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import javax.net.ssl.SSLParameters;
import org.apache.avro.Schema;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.kafka.autoconfigure.DefaultKafkaConsumerFactoryCustomizer;
import org.springframework.boot.kafka.autoconfigure.DefaultKafkaProducerFactoryCustomizer;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.StringUtils;

/** The schema registry, when it has a URL. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty("avro.http.registry.url")
@EnableConfigurationProperties(AvroRegistryProperties.class)
final class RegistryConfiguration {
    @Bean
    @ConditionalOnMissingBean
    CachedRegistry avroSchemaRegistry(
            AvroRegistryProperties registry, AvroCodec codec, ObjectProvider<SslBundles> bundles) {
        RecordTypeCache types = DefaultAvroCodec.of(codec).types();

        RegistryConnection connection = new RegistryConnection(
                Objects.requireNonNullElse(registry.url(), ""),
                StringUtils.hasText(registry.username())
                        ? registry.username() + ":" + Objects.requireNonNullElse(registry.password(), "")
                        : null,
                StringUtils.hasText(registry.token()) ? registry.token() : null,
                StringUtils.hasText(registry.sslBundle())
                        ? ssl(bundles.getObject().getBundle(registry.sslBundle()))
                        : client -> {},
                registry.timeout(),
                types.limits());
        return new CachedRegistry(
                new RegistryApi(connection, types.limits()), registry.register(), registry::subjectOf, types.limits());
    }

    @Bean
    @ConditionalOnMissingBean(name = "avroRegistryStartup")
    SmartInitializingSingleton avroRegistryStartup(
            AvroRegistryProperties properties, CachedRegistry registry, RecordClasses classes) {
        return () -> {
            if (properties.checkCompatibility()) {
                check(registry, classes.roots());
            }
            if (properties.register()) {
                classes.roots()
                        .forEach(type -> registry.id(
                                new KnownSchema(GeneratedClasses.schemaOf(type), KnownSchema.Origin.CLASS), null));
            }
        };
    }

    private static Consumer<HttpClient.Builder> ssl(SslBundle bundle) {
        return client -> client.sslContext(bundle.createSslContext())
                .sslParameters(new SSLParameters(
                        bundle.getOptions().getCiphers(), bundle.getOptions().getEnabledProtocols()));
    }

    private static void check(CachedRegistry registry, List<Class<?>> classes) {
        List<String> breaks = new ArrayList<>();
        for (Class<?> type : classes) {
            Schema schema = GeneratedClasses.schemaOf(type);
            String reason = registry.api().objection(schema, registry.subject(schema));
            if (reason != null) {
                breaks.add("The registry refuses " + schema.getFullName() + " under the subject "
                        + registry.subject(schema) + ": " + reason);
            }
        }
        if (!breaks.isEmpty()) {
            throw new IncompatibleSchemaException(String.join("\n", breaks));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    static final class HealthConfiguration {
        @Bean
        @ConditionalOnEnabledHealthIndicator("avro-registry")
        @ConditionalOnMissingBean(name = "avroRegistryHealthIndicator")
        HealthIndicator avroRegistryHealthIndicator(CachedRegistry registry) {
            return new RegistryHealth(registry);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(DefaultKafkaProducerFactoryCustomizer.class)
    static final class KafkaConfiguration {
        @Bean
        @ConditionalOnMissingBean
        MessageCodec avroMessageCodec(Protocol protocol, CachedRegistry registry, RecordClasses classes) {
            return new MessageCodec(protocol.types(), registry, classes::all);
        }

        @Bean
        @ConditionalOnMissingBean(name = "avroKafkaProducerCustomizer")
        DefaultKafkaProducerFactoryCustomizer avroKafkaProducerCustomizer(MessageCodec codec) {
            return factory -> factory.updateConfigs(Map.of(MessageCodec.CONFIG, codec));
        }

        @Bean
        @ConditionalOnMissingBean(name = "avroKafkaConsumerCustomizer")
        DefaultKafkaConsumerFactoryCustomizer avroKafkaConsumerCustomizer(MessageCodec codec) {
            return factory -> factory.updateConfigs(Map.of(MessageCodec.CONFIG, codec));
        }
    }
}
