package dev.avrohttp.internal.discovery;

import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.history.GeneratedClassFinder;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.core.ResolvableType;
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
                        .forEach(
                                name -> found.addAll(GeneratedClassFinder.inPackage(name, beans.getBeanClassLoader())));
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
            GeneratedClassFinder.withParts(type).stream()
                    .filter(part -> !part.equals(type)
                            && !GeneratedClassFinder.withParts(part).contains(type))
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
}
