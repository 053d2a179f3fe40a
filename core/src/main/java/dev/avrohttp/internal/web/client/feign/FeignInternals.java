package dev.avrohttp.internal.web.client.feign;

import feign.Client;
import feign.InvocationHandlerFactory.MethodHandler;
import feign.Logger;
import feign.RequestInterceptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.DirectFieldAccessor;

/** The private members of Feign that the handshake needs. A capability is not told which client it enriches, or how much that one logs. */
final class FeignInternals {
    private FeignInternals() {}

    /** Returns what sees a method's requests after they are encoded. Where Feign does not show that, it is the handler itself. */
    static List<Object> onlookersOf(MethodHandler handler) {
        return onlookersOf(handler, Logger.Level.FULL);
    }

    /** The same for its answers. A logger reads those even to log their headers. */
    static List<Object> answerOnlookersOf(MethodHandler handler) {
        return onlookersOf(handler, Logger.Level.HEADERS).stream()
                .filter(onlooker -> !(onlooker instanceof RequestInterceptor))
                .toList();
    }

    private static List<Object> onlookersOf(MethodHandler handler, Logger.Level readsFrom) {
        try {
            DirectFieldAccessor fields = new DirectFieldAccessor(handler);
            DirectFieldAccessor settings = fields.isReadableProperty("methodHandlerConfiguration")
                    ? new DirectFieldAccessor(
                            Objects.requireNonNull(fields.getPropertyValue("methodHandlerConfiguration")))
                    : fields;
            List<Object> found = new ArrayList<>();
            for (Object interceptor :
                    (List<?>) Objects.requireNonNull(settings.getPropertyValue("requestInterceptors"))) {
                found.add(
                        interceptor instanceof FeignHandshake.AskingInterceptor own ? own.interceptor() : interceptor);
            }
            if (settings.isReadableProperty("methodInterceptors")
                    && settings.getPropertyValue("methodInterceptors") instanceof List<?> all) {
                found.addAll(all);
            }
            if (settings.getPropertyValue("logLevel") instanceof Logger.Level level
                    && level.compareTo(readsFrom) >= 0) {
                found.add(Objects.requireNonNull(settings.getPropertyValue("logger")));
            }
            Object client = Objects.requireNonNull(fields.getPropertyValue("client"));
            found.addAll(layersOf(client instanceof FeignHandshake.HandshakeClient own ? own.client() : client));
            return found;
        } catch (RuntimeException unknownFeign) {
            return List.of(handler);
        }
    }

    /** Returns a client and those that it delegates to, as Spring Cloud's load balancer does. */
    static List<Object> layersOf(Object client) {
        BeanWrapper properties = new BeanWrapperImpl(client);
        return properties.isReadableProperty("delegate")
                        && properties.getPropertyValue("delegate") instanceof Client inner
                ? Stream.concat(Stream.of(client), layersOf(inner).stream()).toList()
                : List.of(client);
    }
}
