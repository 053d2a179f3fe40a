package dev.avrohttp.internal.discovery;

import dev.avrohttp.internal.codec.type.GenericClass;
import dev.avrohttp.internal.history.MarkedClassFinder;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.body.JsonViews;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotatedMethod;
import org.springframework.core.io.ResourceLoader;
import org.springframework.http.HttpEntity;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.service.annotation.HttpExchange;

/** Finds an application's ordinary classes: the bodies of its controllers and HTTP interfaces, and the marked classes in its packages. */
public final class OrdinaryBodies {
    private static final boolean WEB = ClassUtils.isPresent(
            "org.springframework.web.bind.annotation.RequestMapping", OrdinaryBodies.class.getClassLoader());

    /**
     * One place where a class is used.
     *
     * @param method such as {@code OrderController.create}; none for a class that was found by its mark
     * @param view whether a Jackson view applies there
     * @param namesAvro whether the method's mapping names an Avro type, so that JSON will not do
     */
    public record Use(GenericClass type, @Nullable String method, boolean view, boolean namesAvro) {}

    private OrdinaryBodies() {}

    public static List<Use> find(
            ConfigurableListableBeanFactory beans, ResourceLoader resources, Predicate<Class<?>> chosen) {
        List<Use> uses = new ArrayList<>();
        for (String name : WEB ? beans.getBeanDefinitionNames() : new String[0]) {
            Class<?> type = beans.getType(name, false);
            if (type != null && !type.getName().startsWith("org.springframework.")) {
                for (Class<?> owner : Proxy.isProxyClass(type)
                        ? type.getInterfaces()
                        : new Class<?>[] {ClassUtils.getUserClass(type)}) {
                    inMethods(owner, chosen, uses);
                }
            }
        }
        if (AutoConfigurationPackages.has(beans)) {
            AutoConfigurationPackages.get(beans).stream()
                    .flatMap(name -> MarkedClassFinder.inPackage(name, resources).stream())
                    .filter(type -> type.getTypeParameters().length == 0)
                    .forEach(type -> uses.add(new Use(GenericClass.of(type), null, false, false)));
        }
        return uses;
    }

    private static void inMethods(Class<?> owner, Predicate<Class<?>> chosen, List<Use> uses) {
        try {
            if (owner.isInterface() || AnnotatedElementUtils.hasAnnotation(owner, Controller.class)) {
                MethodIntrospector.selectMethods(owner, (ReflectionUtils.MethodFilter) OrdinaryBodies::isMapped)
                        .stream()
                        .sorted(Comparator.comparing(Method::toString))
                        .forEach(method -> inMethod(owner, method, chosen, uses));
            }
        } catch (IllegalStateException | LinkageError | TypeNotPresentException optionalDependency) {
            // A library's bean whose methods name a class that is absent.
        }
    }

    private static boolean isMapped(Method method) {
        return AnnotatedElementUtils.hasAnnotation(method, RequestMapping.class)
                || AnnotatedElementUtils.hasAnnotation(method, HttpExchange.class);
    }

    private static boolean namesAvro(Class<?> owner, Method method) {
        return Stream.<AnnotatedElement>of(method, owner)
                .flatMap(element -> {
                    RequestMapping mapping = AnnotatedElementUtils.findMergedAnnotation(element, RequestMapping.class);
                    HttpExchange exchange = AnnotatedElementUtils.findMergedAnnotation(element, HttpExchange.class);
                    return Stream.concat(
                            mapping == null
                                    ? Stream.<String>empty()
                                    : Stream.of(mapping.consumes(), mapping.produces())
                                            .flatMap(Stream::of),
                            exchange == null
                                    ? Stream.<String>empty()
                                    : Stream.concat(Stream.of(exchange.contentType()), Stream.of(exchange.accept())));
                })
                .anyMatch(type -> type.contains("avro"));
    }

    private static void inMethod(Class<?> owner, Method method, Predicate<Class<?>> chosen, List<Use> uses) {
        AnnotatedMethod annotated = new AnnotatedMethod(method);
        List<MethodParameter> bodies = new ArrayList<>(List.of(annotated.getReturnType()));
        for (MethodParameter parameter : annotated.getMethodParameters()) {
            if (parameter.hasParameterAnnotation(RequestBody.class)
                    || HttpEntity.class.isAssignableFrom(parameter.getParameterType())) {
                bodies.add(parameter);
            }
        }
        for (MethodParameter body : bodies) {
            ResolvableType declared = body.getParameterIndex() < 0
                    ? ResolvableType.forMethodReturnType(method, owner)
                    : ResolvableType.forMethodParameter(method, body.getParameterIndex(), owner);
            ResolvableType item = JavaTypes.itemOf(JavaTypes.unwrap(declared));
            // The type variables of a generic interface are known only in the controller that implements it.
            if (chosen.test(item.toClass())
                    && !(owner.getTypeParameters().length > 0 && item.hasUnresolvableGenerics())) {
                uses.add(new Use(
                        JavaTypes.genericClass(item),
                        owner.getSimpleName() + "." + method.getName(),
                        JsonViews.isDeclared(body),
                        namesAvro(owner, method)));
            }
        }
    }
}
