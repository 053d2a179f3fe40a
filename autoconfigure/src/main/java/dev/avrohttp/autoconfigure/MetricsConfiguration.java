package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.memory.MemoryBudget;
import dev.avrohttp.internal.codec.type.JsonPreview;
import dev.avrohttp.internal.observe.BodyMeterRecorder;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Meters, when Micrometer is present. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(MeterRegistry.class)
@ConditionalOnMissingBean(name = "avroMeters")
final class MetricsConfiguration {

    @Bean
    BodyMeterRecorder avroMeters(
            AvroHttpProperties properties, ObjectProvider<MeterRegistry> registry, AvroCodec codec) {
        DefaultAvroCodec parts = DefaultAvroCodec.of(codec);
        return new BodyMeterRecorder(
                registry::getIfUnique,
                new JsonPreview(parts.types(), parts.json()),
                properties.metrics().baselineRate());
    }

    @Bean
    MeterBinder avroMemoryMeters(AvroCodec codec) {
        MemoryBudget budget = DefaultAvroCodec.of(codec).budget();
        return registry -> {
            Gauge.builder("avro.http.memory.used", budget, MemoryBudget::used)
                    .description("Memory that is charged to the bodies in flight")
                    .baseUnit("bytes")
                    .register(registry);
            Gauge.builder("avro.http.memory.max", budget, MemoryBudget::capacity)
                    .description("Most memory that the bodies in flight may take")
                    .baseUnit("bytes")
                    .register(registry);
        };
    }
}
