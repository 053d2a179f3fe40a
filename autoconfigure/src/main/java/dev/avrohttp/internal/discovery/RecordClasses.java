package dev.avrohttp.internal.discovery;

import dev.avrohttp.internal.binary.Matching;
import dev.avrohttp.internal.shape.GeneratedClasses;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.specific.AvroGenerated;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** The generated record classes of an application. */
public final class RecordClasses {
    private final Supplier<Set<Class<?>>> all;

    /** Looks, on first use, at the methods of the application's beans and at the classes in its packages. */
    public RecordClasses(ConfigurableListableBeanFactory beans) {
        this.all = SingletonSupplier.of(() -> {
            Set<Class<?>> found = new LinkedHashSet<>();
            for (String name : beans.getBeanDefinitionNames()) {
                Class<?> type = beans.getType(name, false);
                if (type != null && !type.getName().startsWith("org.springframework.")) {
                    inMethods(type, found);
                }
            }
            if (AutoConfigurationPackages.has(beans)) {
                AutoConfigurationPackages.get(beans)
                        .forEach(name -> found.addAll(inPackage(name, beans.getBeanClassLoader())));
            }
            return found;
        });
    }

    public Set<Class<?>> all() {
        return all.get();
    }

    /** Those that no other one contains. */
    public List<Class<?>> roots() {
        Set<Class<?>> contained = new HashSet<>();
        for (Class<?> type : all()) {
            withParts(type).stream()
                    .filter(part -> !part.equals(type) && !withParts(part).contains(type))
                    .forEach(contained::add);
        }
        return all().stream().filter(type -> !contained.contains(type)).toList();
    }

    private static void inMethods(Class<?> bean, Set<Class<?>> found) {
        Set<Class<?>> types = new LinkedHashSet<>(ClassUtils.getAllInterfacesForClassAsSet(bean));
        types.add(ClassUtils.getUserClass(bean));
        for (Class<?> type : types) {
            try {
                for (Method method : ReflectionUtils.getAllDeclaredMethods(type)) {
                    inType(ResolvableType.forMethodReturnType(method, bean), found, 0);
                    for (int i = 0; i < method.getParameterCount(); i++) {
                        inType(ResolvableType.forMethodParameter(method, i, bean), found, 0);
                    }
                }
            } catch (IllegalStateException | LinkageError | TypeNotPresentException optionalDependency) {
                // A library's bean whose methods name a class that is absent.
            }
        }
    }

    private static void inType(ResolvableType type, Set<Class<?>> found, int depth) {
        if (GeneratedClasses.isRecord(type.toClass())) {
            found.add(type.toClass());
        } else if (depth < 4) {
            for (ResolvableType part :
                    type.isArray() ? new ResolvableType[] {type.getComponentType()} : type.getGenerics()) {
                inType(part, found, depth + 1);
            }
        }
    }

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
