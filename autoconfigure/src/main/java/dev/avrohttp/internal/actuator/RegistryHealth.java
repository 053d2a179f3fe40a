package dev.avrohttp.internal.actuator;

import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.registry.CachedRegistry;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/** Reports the registry. An outage is {@code UNKNOWN} rather than {@code DOWN}: known schemas still work, so the service stays in rotation. */
public final class RegistryHealth implements HealthIndicator {
    private final CachedRegistry registry;

    public RegistryHealth(CachedRegistry registry) {
        this.registry = registry;
    }

    @Override
    public Health health() {
        Health.Builder health =
                Health.up().withDetail("cachedSchemas", registry.known().size());
        try {
            registry.api().ping();
        } catch (Fault fault) {
            health.unknown().withDetail("error", fault.getMessage());
        }
        return health.build();
    }
}
