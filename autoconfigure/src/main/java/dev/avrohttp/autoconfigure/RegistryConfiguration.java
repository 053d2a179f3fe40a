package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.actuator.RegistryHealth;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.registry.CachedRegistry;
import dev.avrohttp.internal.registry.RegistrySettings;
import java.net.http.HttpClient;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import javax.net.ssl.SSLParameters;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.util.StringUtils;

/** The schema registry and Kafka. */
@Configuration(proxyBeanMethods = false)
@Import(KafkaConfiguration.class)
final class RegistryConfiguration {
    /** The application's registry, when it has a URL. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnProperty("avro.http.registry.url")
    @EnableConfigurationProperties(AvroRegistryProperties.class)
    static final class ClientConfiguration {
        @Bean
        @ConditionalOnMissingBean
        CachedRegistry avroSchemaRegistry(
                AvroRegistryProperties registry, AvroCodec codec, ObjectProvider<SslBundles> bundles) {
            RegistrySettings settings = new RegistrySettings(
                    RegistrySettings.parseUrls(Objects.requireNonNullElse(registry.url(), "")),
                    StringUtils.hasText(registry.username())
                            ? registry.username() + ":" + Objects.requireNonNullElse(registry.password(), "")
                            : null,
                    StringUtils.hasText(registry.token()) ? registry.token() : null,
                    Map.of(),
                    StringUtils.hasText(registry.sslBundle())
                            ? ssl(bundles.getObject().getBundle(registry.sslBundle()))
                            : client -> {},
                    registry.timeout());
            return new CachedRegistry(
                    settings,
                    registry.register(),
                    registry::subjectOf,
                    DefaultAvroCodec.of(codec).types().limits());
        }

        @Bean
        @ConditionalOnMissingBean(name = "avroRegistryStartup")
        SmartInitializingSingleton avroRegistryStartup(
                AvroRegistryProperties properties, CachedRegistry registry, RecordClasses classes, AvroCodec codec) {
            return new RegistryStartup(
                    properties, registry, classes, DefaultAvroCodec.of(codec).types());
        }

        private static Consumer<HttpClient.Builder> ssl(SslBundle bundle) {
            return client -> client.sslContext(bundle.createSslContext())
                    .sslParameters(new SSLParameters(
                            bundle.getOptions().getCiphers(),
                            bundle.getOptions().getEnabledProtocols()));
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
    }
}
