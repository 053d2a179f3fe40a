package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.web.client.ForwardingProxy;
import dev.avrohttp.internal.web.client.ResponseTypeCapture;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.client.BufferingClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** Adds the handshake to clients. Doing so again is harmless, and mends it after a change of request factory or interceptors. */
public final class HandshakeInstaller {
    private static final boolean ORDERS_CONVERTERS = ClassUtils.hasMethod(
            HttpMessageConverters.ClientBuilder.class, "configureMessageConvertersList", Consumer.class);

    private static final ResponseTypeCapture.Specs<RestClient.RequestBodyUriSpec, RestClient.ResponseSpec> SPECS =
            new ResponseTypeCapture.Specs<>(
                    RestClient.RequestBodyUriSpec.class,
                    RestClient.ResponseSpec.class,
                    (request, capture) -> request.attribute(ResponseTypeCapture.ATTRIBUTE, capture));

    private HandshakeInstaller() {}

    public static void install(RestClient.Builder builder, HandshakeInterceptor handshake) {
        if (ForwardingProxy.isProxy(builder)) {
            return;
        }
        boolean plain = SpringInternals.isPlain(builder);
        if (plain) {
            builder.requestFactory(new HandshakeRequestFactory(SpringInternals.factory(builder), handshake));
        }
        if (!plain || SpringInternals.hasInterceptors(builder)) {
            builder.requestInterceptors(interceptors -> putFirst(interceptors, handshake));
        }
    }

    @SuppressWarnings("removal")
    public static void install(RestTemplate template, HandshakeInterceptor handshake) {
        List<ClientHttpRequestInterceptor> interceptors = new ArrayList<>(template.getInterceptors());
        BiPredicate<URI, HttpMethod> buffering = template.getBufferingPredicate();
        // The template hands out its own factory only while it has nothing to wrap it in.
        template.getInterceptors().clear();
        setBuffering(template, null);
        HandshakeRequestFactory factory = new HandshakeRequestFactory(template.getRequestFactory(), handshake);
        setBuffering(template, buffering);
        template.setRequestFactory(factory);
        if (!interceptors.isEmpty()) {
            putFirst(interceptors, handshake);
            template.getInterceptors().addAll(interceptors);
        }
    }

    @SuppressWarnings({"removal", "NullAway"})
    private static void setBuffering(RestTemplate template, @Nullable BiPredicate<URI, HttpMethod> predicate) {
        template.setBufferingPredicate(predicate);
    }

    private static void putFirst(List<ClientHttpRequestInterceptor> interceptors, HandshakeInterceptor handshake) {
        interceptors.removeIf(HandshakeInterceptor.class::isInstance);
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

    /** Changes the finished list. The first releases of Spring 7.0 cannot, and leave a custom converter ahead of the default ones. */
    public static void orderConverters(RestClient.Builder builder, Consumer<List<HttpMessageConverter<?>>> order) {
        builder.configureMessageConverters(converters -> orderConverters(converters, order));
    }

    public static void orderConverters(
            HttpMessageConverters.ClientBuilder converters, Consumer<List<HttpMessageConverter<?>>> order) {
        if (ORDERS_CONVERTERS) {
            converters.configureMessageConvertersList(order);
        }
    }

    /**
     * Returns a builder that runs the installer when a client is built, after the application has set its own request
     * factory and interceptors. So do the builders that come from it, through {@code clone} and {@code mutate}.
     */
    public static RestClient.Builder onBuild(RestClient.Builder builder, Consumer<RestClient.Builder> installer) {
        if (!SpringInternals.isPlain(builder)) {
            return builder;
        }
        return new ForwardingProxy<>(builder) {
            @Override
            protected @Nullable Object intercept(Method method, @Nullable Object @Nullable [] arguments) {
                return switch (method.getName()) {
                    case "build" -> build(builder.clone(), installer);
                    case "clone" -> onBuild(builder.clone(), installer);
                    default -> proceed(method, arguments);
                };
            }
        }.as(RestClient.Builder.class);
    }

    private static RestClient build(RestClient.Builder settings, Consumer<RestClient.Builder> installer) {
        RestClient.Builder copy = settings.clone();
        BiPredicate<URI, HttpMethod> buffering = SpringInternals.takeBuffering(copy);
        if (buffering != null) {
            // Spring would put its buffering above the handshake, where it reads every answer as JSON.
            copy.requestFactory(new BufferingClientHttpRequestFactory(
                    HandshakeRequestFactory.unwrap(SpringInternals.factory(copy)), buffering));
        }
        installer.accept(copy);
        return new ForwardingProxy<>(copy.build()) {
            @Override
            protected @Nullable Object intercept(Method method, @Nullable Object @Nullable [] arguments) {
                Object result = method.getName().equals("mutate")
                        ? onBuild(settings.clone(), installer)
                        : proceed(method, arguments);
                return result instanceof RestClient.RequestBodyUriSpec request ? SPECS.watch(request) : result;
            }
        }.as(RestClient.class);
    }
}
