package dev.avrohttp.internal.client;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** Adds the handshake to clients. Doing so again is harmless, and mends it after a change of request factory. */
public final class HandshakeInstaller {
    private final Handshake handshake;

    public HandshakeInstaller(Handshake handshake) {
        this.handshake = handshake;
    }

    /** The builder offers no way to read its settings, and asking it for its interceptors turns buffering on. */
    public void install(RestClient.Builder builder) {
        if (Proxy.isProxyClass(builder.getClass()) && Proxy.getInvocationHandler(builder) instanceof LateInstall) {
            return;
        }
        if (field(builder, "requestFactory") instanceof ClientHttpRequestFactory factory) {
            if (field(builder, "interceptors") == null) {
                builder.requestFactory(new HandshakeRequestFactory(factory, handshake));
                return;
            }
            builder.requestFactory(HandshakeRequestFactory.unwrap(factory));
        }
        builder.requestInterceptors(this::putFirst);
    }

    @SuppressWarnings("removal")
    public void install(RestTemplate template) {
        if (template.getInterceptors().isEmpty()) {
            template.setRequestFactory(new HandshakeRequestFactory(template.getRequestFactory(), handshake));
        } else {
            putFirst(template.getInterceptors());
        }
    }

    private void putFirst(List<ClientHttpRequestInterceptor> interceptors) {
        interceptors.remove(handshake);
        interceptors.add(0, handshake);
    }

    private static @Nullable Object field(Object target, String name) {
        Field field = ReflectionUtils.findField(target.getClass(), name);
        return field != null && field.trySetAccessible() ? ReflectionUtils.getField(field, target) : null;
    }

    /** Returns a builder that installs the handshake last, after the application has set its own request factory. */
    public static RestClient.Builder onBuild(RestClient.Builder builder, Consumer<RestClient.Builder> installer) {
        return (RestClient.Builder) Proxy.newProxyInstance(
                RestClient.class.getClassLoader(),
                new Class<?>[] {RestClient.Builder.class},
                new LateInstall(builder, installer));
    }

    private record LateInstall(RestClient.Builder builder, Consumer<RestClient.Builder> installer)
            implements InvocationHandler {
        @Override
        @SuppressWarnings("ReferenceEquality")
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
                throws Throwable {
            if (method.getName().equals("build")) {
                installer.accept(builder);
            }
            if (method.getName().equals("equals") && arguments != null && arguments[0] == proxy) {
                return true;
            }
            try {
                Object result = method.invoke(builder, arguments);
                return result == builder
                        ? proxy
                        : result instanceof RestClient.Builder copy ? onBuild(copy, installer) : result;
            } catch (InvocationTargetException ex) {
                throw ex.getTargetException();
            }
        }
    }
}
