package dev.avrohttp.autoconfigure;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Import;

/** Auto-configuration for Avro records as HTTP bodies. */
@AutoConfiguration(beforeName = "org.springframework.boot.restclient.autoconfigure.RestClientAutoConfiguration")
@ConditionalOnBooleanProperty(name = "avro.http.enabled", matchIfMissing = true)
@EnableConfigurationProperties(AvroHttpProperties.class)
@Import({
    CodecConfiguration.class,
    JacksonConfiguration.class,
    MetricsConfiguration.class,
    RegistryConfiguration.class,
    WebMvcConfiguration.class,
    RestClientConfiguration.class,
    RestClientCustomizerConfiguration.class,
    ReactiveConfiguration.class,
    ReactiveCustomizerConfiguration.class,
    EndpointConfiguration.class,
    OpenApiConfiguration.class
})
public final class AvroHttpAutoConfiguration {
    /** Ahead of Boot's own customizers, which are at 0. */
    static final int CUSTOMIZER_ORDER = -10;

    AvroHttpAutoConfiguration() {}
}
