package dev.avrohttp.autoconfigure;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** Stops start-up on a version of Spring Boot with which the starter would load but not work. */
final class VersionCheck implements ApplicationContextInitializer<ConfigurableApplicationContext> {

    @Override
    public void initialize(ConfigurableApplicationContext context) {
        if (context.getEnvironment().getProperty("avro.http.enabled", Boolean.class, true)) {
            requireBoot(SpringBootVersion.getVersion());
        }
    }

    static void requireBoot(@Nullable String version) {
        if (version != null && version.matches("[123]\\..*")) {
            throw new IllegalStateException("Avro HTTP needs Spring Boot 4.0 or later, but this is Spring Boot "
                    + version + ". Upgrade Spring Boot, or set avro.http.enabled=false.");
        }
    }
}
