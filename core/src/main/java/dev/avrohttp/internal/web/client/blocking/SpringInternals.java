package dev.avrohttp.internal.web.client.blocking;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.springframework.core.SpringVersion;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestClient;

/**
 * The private members of Spring's clients that the handshake needs. {@code RestClient.Builder} has no getters, and asking
 * it for its interceptors makes it buffer every request. A Spring version that lacks one of them fails here, by name.
 */
public final class SpringInternals {
    public static final String BUILDER = "org.springframework.web.client.DefaultRestClientBuilder";
    public static final String INTERCEPTING_REQUEST = "org.springframework.http.client.InterceptingClientHttpRequest";

    private static final Field FACTORY = field(BUILDER, "requestFactory");
    private static final Field INTERCEPTORS = field(BUILDER, "interceptors");
    private static final Field BUFFERING = field(BUILDER, "bufferingPredicate");
    private static final Field CONVERTERS = field(BUILDER, "messageConverters");
    private static final Field CONVERTERS_CONFIGURER = field(BUILDER, "convertersConfigurer");
    private static final Field REQUEST_INTERCEPTORS = field(INTERCEPTING_REQUEST, "interceptors");
    private static final Field REQUEST_FACTORY = field(INTERCEPTING_REQUEST, "requestFactory");
    private static final Method DEFAULT_FACTORY = accessible(
            ReflectionUtils.findMethod(FACTORY.getDeclaringClass(), "initRequestFactory"),
            BUILDER + ".initRequestFactory");

    private SpringInternals() {}

    static Field field(String className, String name) {
        ClassLoader loader = RestClient.class.getClassLoader();
        return accessible(
                ClassUtils.isPresent(className, loader)
                        ? ReflectionUtils.findField(ClassUtils.resolveClassName(className, loader), name)
                        : null,
                className + "." + name);
    }

    private static <T extends AccessibleObject> T accessible(@Nullable T member, String name) {
        if (member == null || !member.trySetAccessible()) {
            throw new IllegalStateException("Avro HTTP needs " + name + ", which Spring " + SpringVersion.getVersion()
                    + " does not offer. Use a later version of Avro HTTP, or Spring 7.0 or 7.1.");
        }
        return member;
    }

    /** Whether this is Spring's own builder, and not a mock or a wrapper. */
    static boolean isPlain(RestClient.Builder builder) {
        return FACTORY.getDeclaringClass().isInstance(builder);
    }

    /** The factory that was set, or else the one that Spring would choose. */
    static ClientHttpRequestFactory factory(RestClient.Builder builder) {
        return (ClientHttpRequestFactory)
                Objects.requireNonNull(ReflectionUtils.invokeMethod(DEFAULT_FACTORY, builder));
    }

    static boolean hasInterceptors(RestClient.Builder builder) {
        return ReflectionUtils.getField(INTERCEPTORS, builder) != null;
    }

    static boolean hasConverters(RestClient.Builder builder) {
        return ReflectionUtils.getField(CONVERTERS, builder) != null
                || ReflectionUtils.getField(CONVERTERS_CONFIGURER, builder) != null;
    }

    /** Takes the buffering predicate off a builder, and returns it. */
    @SuppressWarnings("unchecked")
    static @Nullable BiPredicate<URI, HttpMethod> takeBuffering(RestClient.Builder builder) {
        Object predicate = ReflectionUtils.getField(BUFFERING, builder);
        ReflectionUtils.setField(BUFFERING, builder, null);
        return (BiPredicate<URI, HttpMethod>) predicate;
    }

    /** The factory below a request's {@link #interceptors}, of which it must have some. */
    static Object factory(HttpRequest request) {
        return Objects.requireNonNull(ReflectionUtils.getField(REQUEST_FACTORY, request));
    }

    /** The interceptors that will see a request. */
    static List<?> interceptors(HttpRequest request) {
        return REQUEST_INTERCEPTORS.getDeclaringClass().isInstance(request)
                        && ReflectionUtils.getField(REQUEST_INTERCEPTORS, request) instanceof List<?> list
                ? list
                : List.of();
    }
}
