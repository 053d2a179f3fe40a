package dev.avrohttp.internal.web.client;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.BufferingClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** Adds the handshake to clients. Doing so again is harmless, and mends it after a change of request factory or interceptors. */
public final class HandshakeInstaller {
    private HandshakeInstaller() {}

    public static void install(RestClient.Builder builder, Handshake handshake) {
        if (isWrapper(builder)) {
            return;
        }
        if (SpringInternals.isPlain(builder)) {
            ClientHttpRequestFactory factory = SpringInternals.factory(builder);
            if (!SpringInternals.hasInterceptors(builder)) {
                builder.requestFactory(new HandshakeRequestFactory(factory, handshake));
                return;
            }
            builder.requestFactory(HandshakeRequestFactory.unwrap(factory));
        }
        builder.requestInterceptors(interceptors -> putFirst(interceptors, handshake));
    }

    @SuppressWarnings("removal")
    public static void install(RestTemplate template, Handshake handshake) {
        List<ClientHttpRequestInterceptor> interceptors = new ArrayList<>(template.getInterceptors());
        BiPredicate<URI, HttpMethod> buffering = template.getBufferingPredicate();
        // The template hands out its own factory only while it has nothing to wrap it in.
        template.getInterceptors().clear();
        setBuffering(template, null);
        ClientHttpRequestFactory factory = HandshakeRequestFactory.unwrap(template.getRequestFactory());
        setBuffering(template, buffering);
        template.setRequestFactory(interceptors.isEmpty() ? new HandshakeRequestFactory(factory, handshake) : factory);
        if (!interceptors.isEmpty()) {
            putFirst(interceptors, handshake);
            template.getInterceptors().addAll(interceptors);
        }
    }

    @SuppressWarnings({"removal", "NullAway"})
    private static void setBuffering(RestTemplate template, @Nullable BiPredicate<URI, HttpMethod> predicate) {
        template.setBufferingPredicate(predicate);
    }

    private static void putFirst(List<ClientHttpRequestInterceptor> interceptors, Handshake handshake) {
        interceptors.removeIf(Handshake.class::isInstance);
        interceptors.add(0, handshake);
    }

    /** Adds to a builder's converters. Spring 7.0 leaves out the default ones as soon as any are configured. */
    public static void configureConverters(
            RestClient.Builder builder, Consumer<HttpMessageConverters.ClientBuilder> configurer) {
        if (SpringInternals.isPlain(builder) && !SpringInternals.hasConverters(builder)) {
            builder.configureMessageConverters(HttpMessageConverters.ClientBuilder::registerDefaults);
        }
        builder.configureMessageConverters(configurer);
    }

    public static boolean isWrapper(RestClient.Builder builder) {
        return Proxy.isProxyClass(builder.getClass()) && Proxy.getInvocationHandler(builder) instanceof LateInstall;
    }

    /**
     * Returns a builder that runs the installer when a client is built, after the application has set its own request
     * factory and interceptors. So do the builders that come from it, through {@code clone} and {@code mutate}.
     */
    public static RestClient.Builder onBuild(RestClient.Builder builder, Consumer<RestClient.Builder> installer) {
        return SpringInternals.isPlain(builder)
                ? new LateInstall(builder, builder, installer).as(RestClient.Builder.class)
                : builder;
    }

    /** Stands before a builder, or before a client with the settings that it was built from. */
    private record LateInstall(Object target, RestClient.Builder settings, Consumer<RestClient.Builder> installer)
            implements InvocationHandler {
        <T> T as(Class<T> type) {
            return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this));
        }

        @Override
        @SuppressWarnings("ReferenceEquality")
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
                throws Throwable {
            try {
                return switch (method.getName()) {
                    case "build" -> build();
                    case "clone", "mutate" -> onBuild(settings.clone(), installer);
                    case "equals" -> arguments != null && arguments[0] == proxy;
                    default -> {
                        Object result = method.invoke(target, arguments);
                        yield result == target ? proxy : result;
                    }
                };
            } catch (InvocationTargetException ex) {
                throw ex.getTargetException();
            }
        }

        private RestClient build() {
            RestClient.Builder copy = settings.clone();
            BiPredicate<URI, HttpMethod> buffering =
                    SpringInternals.hasInterceptors(copy) ? null : SpringInternals.takeBuffering(copy);
            if (buffering != null) {
                // Spring would put its buffering between the converter and the handshake.
                copy.requestFactory(new BufferingClientHttpRequestFactory(
                        HandshakeRequestFactory.unwrap(SpringInternals.factory(copy)), buffering));
            }
            installer.accept(copy);
            return new LateInstall(copy.build(), settings.clone(), installer).as(RestClient.class);
        }
    }
}
