package dev.avrohttp.autoconfigure;

import dev.avrohttp.internal.codec.RecordTypes;
import dev.avrohttp.internal.discovery.History;
import dev.avrohttp.internal.discovery.RecordClasses;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.TypeReference;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.web.client.RestClient;

/** Runtime hints for the generated classes that an application uses, and for the starter's own reflection. */
final class RecordHints implements BeanFactoryInitializationAotProcessor {
    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        if (beans.getBeanNamesForType(RecordTypes.class, true, false).length == 0) {
            return null;
        }
        Set<Class<?>> records = new RecordClasses(beans).all();
        return (generation, code) -> {
            RuntimeHints hints = generation.getRuntimeHints();
            records.stream()
                    .flatMap(record -> RecordClasses.withParts(record).stream())
                    .forEach(type -> hints.reflection()
                            .registerType(
                                    type,
                                    MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                                    MemberCategory.INVOKE_PUBLIC_METHODS,
                                    MemberCategory.ACCESS_DECLARED_FIELDS));
            hints.resources().registerPattern(History.LOCATION + "**");
            hints.reflection()
                    .registerType(
                            TypeReference.of("org.springframework.web.client.DefaultRestClientBuilder"),
                            MemberCategory.ACCESS_DECLARED_FIELDS);
            hints.reflection().registerType(RestClient.Builder.class, MemberCategory.INVOKE_PUBLIC_METHODS);
            hints.proxies().registerJdkProxy(RestClient.Builder.class);
        };
    }
}
