package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.exact.form.JsonReason;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.PatternMatchUtils;

/**
 * Tells which classes may be shown Avro. An onlooker is any code that can see a body's bytes: a filter, an interceptor or a wrapper. One
 * that is not known to leave bodies alone keeps them JSON.
 */
public final class Onlookers {
    /** None of these looks at the bytes of a request, or of a good answer. */
    private static final List<String> KNOWN = List.of(
            "dev.avrohttp.internal.*",
            // Wrappers of a servlet's output stream, which only watch for its commit
            "org.springframework.web.context.request.async.StandardServletAsyncWebRequest.*",
            "org.springframework.boot.web.servlet.support.ErrorPageFilter.*",
            "org.springframework.security.web.util.OnCommittedResponseWrapper",
            "org.springframework.session.web.http.OnCommittedResponseWrapper",
            // Interceptors that set a header or choose a host
            "org.springframework.http.client.support.BasicAuthenticationInterceptor",
            "org.springframework.security.oauth2.client.web.client.OAuth2ClientHttpRequestInterceptor",
            "org.springframework.cloud.client.loadbalancer.*LoadBalancerInterceptor",
            "org.springframework.cloud.openfeign.FeignClientFactoryBean",
            "org.springframework.cloud.openfeign.encoding.FeignAcceptGzipEncodingInterceptor",
            "org.springframework.cloud.openfeign.security.OAuth2AccessTokenInterceptor",
            "feign.auth.BasicAuthRequestInterceptor",
            // The same among the filters of a WebClient
            "org.springframework.security.oauth2.client.web.reactive.function.client.ServerOAuth2AuthorizedClientExchangeFilterFunction",
            "org.springframework.security.oauth2.client.web.reactive.function.client.ServletOAuth2AuthorizedClientExchangeFilterFunction",
            "org.springframework.security.oauth2.server.resource.web.reactive.function.client.ServerBearerExchangeFilterFunction",
            "org.springframework.security.oauth2.server.resource.web.reactive.function.client.ServletBearerExchangeFilterFunction",
            "org.springframework.cloud.client.loadbalancer.reactive.DeferringLoadBalancerExchangeFilterFunction",
            "org.springframework.cloud.client.loadbalancer.reactive.ReactorLoadBalancerExchangeFilterFunction",
            "org.springframework.cloud.client.loadbalancer.reactive.RetryableLoadBalancerExchangeFilterFunction",
            // Feign's way to Spring's converters
            "org.springframework.cloud.openfeign.support.*SpringEncoder",
            // The HTTP clients and servers themselves
            "org.springframework.http.client.BufferingClientHttpRequestFactory",
            "org.springframework.http.client.HttpComponentsClientHttpRequestFactory",
            "org.springframework.http.client.JdkClientHttpRequestFactory",
            "org.springframework.http.client.JettyClientHttpRequestFactory",
            "org.springframework.http.client.ReactorClientHttpRequestFactory",
            "org.springframework.http.client.SimpleClientHttpRequestFactory",
            "org.springframework.boot.http.client.SimpleClientHttpRequestFactoryBuilder.*",
            "org.springframework.http.client.reactive.*ClientHttpConnector",
            "org.springframework.http.client.reactive.*ClientHttpRequest",
            "org.springframework.web.reactive.function.client.ExchangeFunctions.*",
            "org.springframework.test.web.client.*",
            "org.springframework.cloud.openfeign.loadbalancer.*FeignBlockingLoadBalancerClient",
            "feign.Client.*",
            "feign.DefaultClient",
            "feign.hc5.*",
            "feign.http2client.*",
            "feign.micrometer.*",
            "feign.okhttp.*",
            "io.netty.*",
            "reactor.netty.*");

    /** What the compiler, the JVM or Spring adds to the name of the class that declares a lambda, an anonymous class or a bean. */
    private static final Pattern MADE_UP = Pattern.compile("\\$[$\\d].*");

    private final String[] patterns;

    private final ClassValue<Boolean> safe = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return PatternMatchUtils.simpleMatch(patterns, nameOf(type));
        }
    };

    Onlookers(List<String> binarySafe) {
        this.patterns = Stream.concat(KNOWN.stream(), binarySafe.stream())
                .map(pattern -> pattern.strip().replace('$', '.'))
                .toArray(String[]::new);
    }

    /** The name that patterns match, and that the endpoint shows. */
    public static String nameOf(Class<?> type) {
        return MADE_UP.matcher(type.getName()).replaceFirst("").replace('$', '.');
    }

    /** Returns null if the class may be shown Avro. */
    public @Nullable Obstacle check(Class<?> type) {
        return safe.get(type) ? null : unknown(type);
    }

    /** The obstacle for a class that could do anything with a body. */
    public static Obstacle unknown(Class<?> type) {
        return new Obstacle(JsonReason.ONLOOKER, nameOf(type));
    }

    /** Returns the first obstacle among the classes of some objects. */
    public @Nullable Obstacle checkAll(Iterable<?> onlookers) {
        for (Object onlooker : onlookers) {
            Obstacle found = check(onlooker.getClass());
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    /** Returns the first obstacle among the wrappers around a message that override the method through which its body passes. */
    public @Nullable Obstacle checkWrappers(Object outermost, Wrappers<?> wrappers) {
        for (Object layer = outermost; layer != null; layer = wrappers.inside(layer)) {
            Class<?> declaring = wrappers.overrider(layer);
            Obstacle found = declaring == null || safe.get(declaring) ? null : check(layer.getClass());
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    /**
     * The same for the wrappers around one of the library's own messages. A class that stands in for that message, as a proxy does, could do
     * anything with the body.
     */
    public @Nullable Obstacle checkWrappers(Object outermost, Wrappers<?> wrappers, Object own) {
        Obstacle found = checkWrappers(outermost, wrappers);
        return found != null ? found : checkLayer(wrappers.innermost(outermost, own), own);
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Obstacle checkLayer(Object layer, Object own) {
        return layer == own ? null : check(layer.getClass());
    }
}
