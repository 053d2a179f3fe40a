package dev.avrohttp.autoconfigure;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.history.GeneratedClassFinder;
import dev.avrohttp.internal.history.History;
import dev.avrohttp.internal.web.client.SpringInternals;
import java.util.List;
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
        if (beans.getBeanNamesForType(AvroCodec.class, true, false).length == 0) {
            return null;
        }
        Set<Class<?>> records = new RecordClasses(beans).all();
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
            for (Class<?> type : List.of(RestClient.Builder.class, RestClient.class)) {
                hints.reflection().registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS);
                hints.proxies().registerJdkProxy(type);
            }
            hints.resources().registerPattern("META-INF/avro/dictionaries/*");
        };
    }
}
