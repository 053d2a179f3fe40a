package dev.avrohttp.autoconfigure;

import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.binary.Compilation;
import dev.avrohttp.internal.codec.RecordModule;
import dev.avrohttp.internal.codec.RecordTypes;
import dev.avrohttp.internal.discovery.History;
import dev.avrohttp.internal.discovery.HistoryCheck;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.framing.BinaryFormat;
import dev.avrohttp.internal.framing.Compression;
import dev.avrohttp.internal.framing.SchemaRegistry;
import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.http.Routes;
import dev.avrohttp.internal.http.Traffic;
import dev.avrohttp.internal.json.JsonFormat;
import dev.avrohttp.internal.json.JsonOptions;
import dev.avrohttp.internal.observe.BodyLog;
import dev.avrohttp.internal.observe.JsonView;
import dev.avrohttp.internal.schema.KnownSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.io.ResourceLoader;
import tools.jackson.databind.JacksonModule;

/** What every application gets, whichever web stack it has. */
@Configuration(proxyBeanMethods = false)
final class CodecConfiguration {
    @Bean
    @ConditionalOnMissingBean(name = "avroClassTrust")
    @ConditionalOnBooleanProperty(name = "avro.http.trust-generated-classes", matchIfMissing = true)
    static GeneratedClassTrust avroClassTrust() {
        return new GeneratedClassTrust();
    }

    @Bean
    @ConditionalOnMissingBean
    RecordClasses avroRecordClasses(ConfigurableListableBeanFactory beans) {
        return new RecordClasses(beans);
    }

    @Bean
    @Lazy(false)
    @ConditionalOnMissingBean
    RecordTypes avroRecordTypes(
            AvroHttpProperties properties,
            RecordClasses classes,
            ResourceLoader resources,
            ObjectProvider<Compilation.Fallbacks> fallbacks) {
        RecordTypes types = new RecordTypes(
                properties.limits().toLimits(),
                new Compilation(
                        properties.compiler().enabled(),
                        record -> fallbacks.forEach(listener -> listener.fellBack(record))));
        History history = History.load(resources.getClassLoader());
        HistoryCheck.run(history, properties.compatibility(), classes::all);
        history.versions().forEach(version -> types.catalog().keep(version.schema(), KnownSchema.Origin.HISTORY));
        return types;
    }

    @Bean
    @ConditionalOnMissingBean
    JsonFormat avroJsonFormat(AvroHttpProperties properties, RecordTypes types) {
        return new JsonFormat(new JsonOptions(types.limits(), properties.json().failOnUnknownFields(), false));
    }

    @Bean
    @ConditionalOnMissingBean(name = "avroJacksonModule")
    JacksonModule avroJacksonModule(RecordTypes types, JsonFormat json) {
        return new RecordModule(types, json.options());
    }

    @Bean
    @ConditionalOnMissingBean
    Protocol avroProtocol(
            AvroHttpProperties properties,
            RecordTypes types,
            JsonFormat json,
            ObjectProvider<SchemaRegistry> registry,
            ObjectProvider<Traffic> listeners) {
        List<Traffic> traffic = new ArrayList<>(listeners.stream().toList());
        traffic.add(new BodyLog(new JsonView(types, json), properties.logging().maxLength()));
        long compressFrom = properties.compression().enabled()
                ? Math.max(0, properties.compression().minSize().toBytes())
                : -1;
        return new Protocol(
                types,
                new BinaryFormat(types, codec(properties.container().codec()), registry.getIfAvailable()),
                json,
                compressFrom,
                Traffic.all(traffic));
    }

    private static Compression codec(String name) {
        try {
            // YAML reads an unquoted null as nothing.
            return Compression.codec(name.isEmpty() ? "null" : name.toLowerCase(Locale.ROOT));
        } catch (Fault fault) {
            throw new InvalidConfigurationPropertyValueException("avro.http.container.codec", name, fault.getMessage());
        }
    }

    @Bean
    @ConditionalOnMissingBean
    Routes avroRoutes(Protocol protocol) {
        return new Routes(protocol);
    }
}
