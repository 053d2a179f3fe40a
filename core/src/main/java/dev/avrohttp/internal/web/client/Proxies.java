package dev.avrohttp.internal.web.client;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Stands before the interfaces of Spring's clients. These gain methods with each version, which a class that wraps them would lack. */
public final class Proxies {
    private Proxies() {}

    /** Where the target returns itself, the proxy does too. */
    public static <T> T around(Class<T> type, T target, Advice advice) {
        return type.cast(
                Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, new Handler(target, advice)));
    }

    public static boolean isProxy(Object candidate) {
        return Proxy.isProxyClass(candidate.getClass()) && Proxy.getInvocationHandler(candidate) instanceof Handler;
    }

    /** Runs in place of each method. */
    public interface Advice {
        @Nullable
        Object invoke(Invocation invocation);
    }

    /** One call of a method. */
    public record Invocation(Object target, Method method, List<@Nullable Object> arguments) {
        public String name() {
            return method.getName();
        }

        public @Nullable Object proceed() {
            try {
                return method.invoke(target, arguments.toArray());
            } catch (ReflectiveOperationException ex) {
                ReflectionUtils.handleReflectionException(ex);
                throw new IllegalStateException(ex);
            }
        }
    }

    private record Handler(Object target, Advice advice) implements InvocationHandler {
        @Override
        @SuppressWarnings("ReferenceEquality")
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments) {
            if (ReflectionUtils.isEqualsMethod(method)) {
                return arguments != null && arguments[0] == proxy;
            }
            Object result = advice.invoke(
                    new Invocation(target, method, arguments == null ? List.of() : Arrays.asList(arguments)));
            return result == target ? proxy : result;
        }
    }
}
