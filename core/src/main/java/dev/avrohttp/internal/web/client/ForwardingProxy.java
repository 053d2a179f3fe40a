package dev.avrohttp.internal.web.client;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Stands before an interface of Spring's clients. These gain methods with each version, which a class that wraps them would lack. */
public abstract class ForwardingProxy<T> implements InvocationHandler {
    /** Two proxies are made for each call, and {@link Proxy} would look the class up each time. */
    private static final ClassValue<Constructor<?>> CONSTRUCTORS = new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> type) {
            Object first = Proxy.newProxyInstance(
                    type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> null);
            Constructor<?> constructor = first.getClass().getConstructors()[0];
            constructor.trySetAccessible();
            return constructor;
        }
    };

    protected final T target;

    protected ForwardingProxy(T target) {
        this.target = target;
    }

    public static boolean isProxy(Object candidate) {
        return Proxy.isProxyClass(candidate.getClass())
                && Proxy.getInvocationHandler(candidate) instanceof ForwardingProxy;
    }

    /** Returns the proxy. Where the target returns itself, the proxy does too. */
    public final T as(Class<T> type) {
        try {
            return type.cast(CONSTRUCTORS.get(type).newInstance(this));
        } catch (ReflectiveOperationException ex) {
            throw new IllegalStateException("Could not make a proxy of " + type.getName(), ex);
        }
    }

    /** Runs in place of each method. */
    protected abstract @Nullable Object intercept(Method method, @Nullable Object @Nullable [] arguments);

    /** Calls a method of the target. */
    protected final @Nullable Object proceed(Method method, @Nullable Object @Nullable [] arguments) {
        return arguments == null
                ? ReflectionUtils.invokeMethod(method, target)
                : ReflectionUtils.invokeMethod(method, target, arguments);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public final @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments) {
        if (ReflectionUtils.isEqualsMethod(method)) {
            return arguments != null && arguments[0] == proxy;
        }
        Object result = intercept(method, arguments);
        return result == target ? proxy : result;
    }
}
