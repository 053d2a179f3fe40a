package dev.avrohttp.internal.history;

import dev.avrohttp.AvroRecord;
import dev.avrohttp.internal.codec.type.MarkedClasses;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ClassUtils;

/** Finds the classes in a package that have {@link AvroRecord}. */
public final class MarkedClassFinder {
    private MarkedClassFinder() {}

    /** An application context as {@code resources} still has the class files that its component scan has parsed. */
    public static List<Class<?>> inPackage(String name, ResourceLoader resources) {
        ClassPathScanningCandidateComponentProvider scanner = new ClassPathScanningCandidateComponentProvider(false) {
            @Override
            protected boolean isCandidateComponent(AnnotatedBeanDefinition candidate) {
                return candidate.getMetadata().isIndependent();
            }
        };
        scanner.setResourceLoader(resources);
        scanner.addIncludeFilter(
                (reader, factory) -> reader.getAnnotationMetadata().hasAnnotation(AvroRecord.class.getName()));
        return scanner.findCandidateComponents(name).stream()
                .<Class<?>>map(candidate -> ClassUtils.resolveClassName(
                        Objects.requireNonNull(candidate.getBeanClassName()), resources.getClassLoader()))
                .filter(MarkedClasses::isMarked)
                .toList();
    }
}
