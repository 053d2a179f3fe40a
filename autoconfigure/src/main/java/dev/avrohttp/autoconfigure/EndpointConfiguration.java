package dev.avrohttp.autoconfigure;

import dev.avrohttp.internal.actuator.AvroEndpoint;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.registry.CachedRegistry;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The actuator endpoint. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
final class EndpointConfiguration {
    @Bean
    @ConditionalOnAvailableEndpoint
    @ConditionalOnMissingBean(name = "avroEndpoint")
    AvroEndpoint avroEndpoint(AvroHttpContext context, RecordClasses classes, ObjectProvider<CachedRegistry> registry) {
        return new AvroEndpoint(
                context,
                classes,
                () -> registry.stream()
                        .flatMap(cached -> cached.known().stream())
                        .toList());
    }
}
