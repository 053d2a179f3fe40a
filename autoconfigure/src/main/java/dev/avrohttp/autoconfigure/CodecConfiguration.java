package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.binary.Compilation;
import dev.avrohttp.internal.codec.container.SchemaRegistry;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.history.History;
import dev.avrohttp.internal.web.body.AutomaticMode;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyListener;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.support.ResourcePatternUtils;
import org.springframework.http.MediaType;
import org.springframework.util.PatternMatchUtils;
import org.springframework.util.unit.DataSize;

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
    RecordClasses avroRecordClasses(ConfigurableListableBeanFactory beans) {
        return new RecordClasses(beans);
    }

    @Bean
    @ConditionalOnMissingBean
    AvroCodec avroCodec(
            AvroHttpProperties properties,
            ResourceLoader resources,
            BeanFactory beans,
            ObjectProvider<AvroCodecBuilderCustomizer> customizers)
            throws IOException {
        AvroHttpProperties.Bounds limits = properties.limits();
        AvroCodec.Builder builder = AvroCodec.builder()
                .compression(properties.compression().enabled())
                .compressionMinSize(properties.compression().minSize().toBytes())
                .failOnUnknownFields(properties.json().failOnUnknownFields())
                .compiler(properties.compiler().enabled());
        set("limits.max-body-size", limits.maxBodySize().toBytes(), builder::maxBodySize);
        set("limits.max-items", limits.maxItems(), builder::maxItems);
        set("limits.max-depth", limits.maxDepth(), builder::maxDepth);
        set("limits.max-schema-size", limits.maxSchemaSize().toBytes(), builder::maxSchemaSize);
        if (limits.maxMemory() != null) {
            set("limits.max-memory", limits.maxMemory().toBytes(), builder::maxMemory);
        }
        // YAML reads an unquoted null as nothing.
        set(
                "container.codec",
                properties.container().codec(),
                name -> builder.containerCodec(name.isEmpty() ? "null" : name));
        for (Resource file : dictionaries(properties.compression().dictionaries(), resources)) {
            byte[] content = file.getContentAsByteArray();
            set("compression.dictionaries", file.getDescription(), unused -> builder.dictionary(content));
        }
        properties.classes().packages().forEach(name -> set("classes.packages", name, builder::packages));
        customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
        AvroCodec codec = builder.build();
        DefaultAvroCodec.of(codec).setDefaultMapper(() -> ApplicationMapper.ofBeans(beans));
        return codec;
    }

    private static <T> void set(String property, T value, Consumer<T> setter) {
        try {
            setter.accept(value);
        } catch (IllegalArgumentException ex) {
            throw new InvalidConfigurationPropertyValueException("avro.http." + property, value, ex.getMessage());
        }
    }

    private static List<Resource> dictionaries(List<String> patterns, ResourceLoader resources) throws IOException {
        List<Resource> files = new ArrayList<>();
        for (String pattern : patterns) {
            files.addAll(List.of(
                    ResourcePatternUtils.getResourcePatternResolver(resources).getResources(pattern)));
        }
        files.sort(Comparator.comparing(file -> String.valueOf(file.getFilename())));
        return files;
    }

    @Bean
    History avroHistory(ApplicationContext context) {
        return History.load(context.getClassLoader());
    }

    @Bean
    @Lazy(false)
    StartupCheck avroStartupCheck(
            AvroCodec codec,
            History history,
            AvroHttpProperties properties,
            RecordClasses classes,
            ConfigurableApplicationContext context) {
        return new StartupCheck(DefaultAvroCodec.of(codec), history, properties.compatibility(), classes, context);
    }

    /** Connects the codec, which may be the application's own, to its history, registry, meters and log. */
    @Bean
    @Lazy(false)
    AvroHttpContext avroProtocol(
            AvroCodec codec, AvroHttpProperties properties, History history, ApplicationContext context) {
        AvroHttpContext avro = AvroHttpContext.of(codec);
        DefaultAvroCodec.of(codec).setDefaultMapper(() -> ApplicationMapper.ofBeans(context));
        history.versions()
                .forEach(version -> avro.types().catalog().keep(version.schema(), KnownSchema.Origin.HISTORY));
        context.getBeanProvider(SchemaRegistry.class).ifAvailable(avro.binary()::useRegistry);
        context.getBeanProvider(BodyListener.class).forEach(avro::addListener);
        context.getBeanProvider(Compilation.Fallbacks.class).forEach(DefaultAvroCodec.of(codec)::onFallback);
        AvroHttpProperties.Automatic automatic = properties.automatic();
        avro.setAutomatic(new AutomaticMode(
                automatic.enabled(), automatic.include(), automatic.exclude(), automatic.binarySafe()));
        avro.setAsksForProjection(properties.projection().enabled());
        avro.configureLog(properties.logging().maxLength(), properties.logging().maskedProperties());
        // A web server's own compression goes by a list of types that has none of Avro's.
        Binder binder = Binder.get(context.getEnvironment());
        if (Boolean.TRUE.equals(
                        binder.bind("server.compression.enabled", Boolean.class).orElse(false))
                && listsJson(binder)) {
            DataSize from = binder.bind("server.compression.min-response-size", DataSize.class)
                    .orElse(null);
            avro.setGzipsJsonFrom(from == null ? 2048 : from.toBytes());
        }
        return avro;
    }

    /** Boot's own list has JSON. */
    private static boolean listsJson(Binder binder) {
        String json = MediaType.APPLICATION_JSON_VALUE;
        return Stream.of(
                        binder.bind("server.compression.mime-types", Bindable.listOf(String.class))
                                .orElseGet(() -> List.of(json)),
                        binder.bind("server.compression.additional-mime-types", Bindable.listOf(String.class))
                                .orElseGet(List::of))
                .flatMap(List::stream)
                .anyMatch(type -> PatternMatchUtils.simpleMatch(type.strip(), json));
    }
}
