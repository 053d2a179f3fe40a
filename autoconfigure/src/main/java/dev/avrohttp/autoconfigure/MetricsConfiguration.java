package dev.avrohttp.autoconfigure;

import dev.avrohttp.internal.codec.RecordTypes;
import dev.avrohttp.internal.json.JsonFormat;
import dev.avrohttp.internal.observe.JsonView;
import dev.avrohttp.internal.observe.Meters;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Meters, when Micrometer is present. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(MeterRegistry.class)
final class MetricsConfiguration {
    @Bean
    @ConditionalOnMissingBean(name = "avroMeters")
    Meters avroMeters(
            AvroHttpProperties properties, ObjectProvider<MeterRegistry> registry, RecordTypes types, JsonFormat json) {
        return new Meters(
                registry::getIfUnique,
                new JsonView(types, json),
                properties.metrics().baselineRate());
    }
}
