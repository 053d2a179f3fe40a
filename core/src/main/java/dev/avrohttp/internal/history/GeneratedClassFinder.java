package dev.avrohttp.internal.history;

import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.specific.AvroGenerated;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.ClassUtils;

/** Finds generated classes, in a package or within another generated class. */
public final class GeneratedClassFinder {
    private GeneratedClassFinder() {}

    public static List<Class<?>> inPackage(String name, @Nullable ClassLoader loader) {
        ClassPathScanningCandidateComponentProvider scanner = new ClassPathScanningCandidateComponentProvider(false);
        scanner.setResourceLoader(new DefaultResourceLoader(loader));
        scanner.addIncludeFilter(
                (reader, factory) -> reader.getAnnotationMetadata().hasAnnotation(AvroGenerated.class.getName()));
        return scanner.findCandidateComponents(name).stream()
                .<Class<?>>map(candidate ->
                        ClassUtils.resolveClassName(Objects.requireNonNull(candidate.getBeanClassName()), loader))
                .filter(GeneratedClasses::isRecord)
                .toList();
    }

    /** A generated class, with the generated classes of all the named types within it. */
    public static Set<Class<?>> withParts(Class<?> type) {
        Set<Class<?>> parts = new LinkedHashSet<>(List.of(type));
        addParts(GeneratedClasses.schemaOf(type), type.getClassLoader(), new HashSet<>(), parts);
        return parts;
    }

    private static void addParts(Schema schema, @Nullable ClassLoader loader, Set<String> seen, Set<Class<?>> parts) {
        if (Matching.isNamed(schema)) {
            if (!seen.add(schema.getFullName())) {
                return;
            }
            Class<?> type = GeneratedClasses.find(schema, loader);
            if (type != null) {
                parts.add(type);
            }
        }
        List<Schema> inner = switch (schema.getType()) {
            case RECORD -> schema.getFields().stream().map(Schema.Field::schema).toList();
            case UNION -> schema.getTypes();
            case ARRAY -> List.of(schema.getElementType());
            case MAP -> List.of(schema.getValueType());
            default -> List.of();
        };
        inner.forEach(part -> addParts(part, loader, seen, parts));
    }
}
