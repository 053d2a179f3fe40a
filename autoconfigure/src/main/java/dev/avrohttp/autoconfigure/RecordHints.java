package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.type.MarkedClasses;
import dev.avrohttp.internal.discovery.OrdinaryBodies;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.history.GeneratedClassFinder;
import dev.avrohttp.internal.history.History;
import dev.avrohttp.internal.web.client.blocking.SpringInternals;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.TypeReference;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.DefaultResourceLoader;

/** Runtime hints for the generated and ordinary classes that an application uses, and for the starter's own reflection. */
final class RecordHints implements BeanFactoryInitializationAotProcessor {
    private static final List<String> PROXIED = Stream.concat(
                    Stream.of(
                                    "org.springframework.web.client.RestClient",
                                    "org.springframework.web.reactive.function.client.WebClient")
                            .flatMap(client -> Stream.of("", "$Builder", "$RequestBodyUriSpec", "$ResponseSpec")
                                    .map(client::concat)),
                    Stream.of("org.springframework.web.reactive.function.client.ClientResponse"))
            .toList();

    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        if (beans.getBeanNamesForType(AvroCodec.class, true, false).length == 0) {
            return null;
        }
        Set<Class<?>> records = new RecordClasses(beans).all();
        List<String> packages = Binder.get(
                        beans.getBeanProvider(Environment.class).getIfUnique(StandardEnvironment::new))
                .bind("avro.http.classes.packages", Bindable.listOf(String.class))
                .orElseGet(List::of);
        List<OrdinaryBodies.Use> ordinary = OrdinaryBodies.find(
                beans,
                new DefaultResourceLoader(beans.getBeanClassLoader()),
                type -> MarkedClasses.isMarked(type) || MarkedClasses.isIn(packages, type));
        return (generation, code) -> {
            RuntimeHints hints = generation.getRuntimeHints();
            records.stream()
                    .flatMap(record -> GeneratedClassFinder.withParts(record).stream())
                    .forEach(type -> hints.reflection()
                            .registerType(
                                    type,
                                    MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                                    MemberCategory.INVOKE_PUBLIC_METHODS,
                                    MemberCategory.ACCESS_DECLARED_FIELDS));
            ordinary.forEach(use -> register(hints, use.type().raw()));
            hints.resources().registerPattern(History.LOCATION + "**");
            for (String type : List.of(
                    SpringInternals.BUILDER,
                    SpringInternals.INTERCEPTING_REQUEST,
                    "org.springframework.web.servlet.function.support.RouterFunctionMapping")) {
                hints.reflection()
                        .registerType(
                                TypeReference.of(type),
                                MemberCategory.ACCESS_DECLARED_FIELDS,
                                MemberCategory.INVOKE_DECLARED_METHODS);
            }
            for (String type : PROXIED) {
                hints.reflection().registerType(TypeReference.of(type), MemberCategory.INVOKE_PUBLIC_METHODS);
                hints.proxies().registerJdkProxy(TypeReference.of(type));
            }
            hints.resources().registerPattern("META-INF/avro/dictionaries/*");
        };
    }

    /** Spring's registrar follows properties, but not the subtypes of a sealed type. */
    private static void register(RuntimeHints hints, Class<?> type) {
        new BindingReflectionHintsRegistrar().registerReflectionHints(hints.reflection(), type);
        if (type.isSealed()) {
            Stream.of(type.getPermittedSubclasses()).forEach(subtype -> register(hints, subtype));
        }
    }
}
