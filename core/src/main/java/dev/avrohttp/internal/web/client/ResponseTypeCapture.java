package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.body.JsonViews;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.web.service.invoker.HttpRequestValues;

/**
 * Carries the type that a caller reads from {@code retrieve().body(type)} to the handshake. {@code RestClient} and {@code WebClient}
 * both send a request only after they have been told that type, and both copy a request's attributes.
 */
public final class ResponseTypeCapture {
    /** The request attribute under which it travels. */
    public static final String ATTRIBUTE = ResponseTypeCapture.class.getName();

    /** For the proxies of an HTTP service group, which builds its client itself. */
    public static final HttpRequestValues.Processor PROCESSOR =
            (method, parameters, arguments, request) -> request.addAttribute(ATTRIBUTE, of(method));

    private volatile @Nullable ResolvableType type;
    private volatile boolean view;

    private static ResponseTypeCapture of(Method method) {
        ResponseTypeCapture read = new ResponseTypeCapture();
        read.type = JavaTypes.unwrap(ResolvableType.forMethodReturnType(method));
        return read;
    }

    public ResponseKind kind(AvroHttpContext context) {
        return ResponseKind.of(context, Objects.requireNonNullElse(type, ResolvableType.NONE), view);
    }

    /** Returns a request's spec that notes what its response is read as. {@code attribute} sets an attribute of that request. */
    public static <Q, R> Q watch(
            Class<Q> requestSpec, Class<R> responseSpec, Q request, BiConsumer<String, Object> attribute) {
        return Proxies.around(requestSpec, request, invocation -> {
            boolean retrieves = invocation.name().equals("retrieve");
            if (!retrieves && !invocation.name().startsWith("exchange")) {
                return invocation.proceed();
            }
            ResponseTypeCapture read = new ResponseTypeCapture();
            attribute.accept(ATTRIBUTE, read);
            Object result = invocation.proceed();
            return retrieves && result != null
                    ? Proxies.around(responseSpec, responseSpec.cast(result), reader -> {
                        read.note(reader);
                        // A spec may have been retrieved twice, and RestClient looks at its attributes only now.
                        attribute.accept(ATTRIBUTE, read);
                        return reader.proceed();
                    })
                    : result;
        });
    }

    private void note(Proxies.Invocation invocation) {
        Object first =
                invocation.arguments().isEmpty() ? null : invocation.arguments().get(0);
        if (invocation.name().equals("hint")) {
            view |= JsonViews.isHinted(Map.of(String.valueOf(first), true));
        } else if (first instanceof Class<?> wanted) {
            note(ResolvableType.forClass(wanted));
        } else if (first instanceof ParameterizedTypeReference<?> wanted) {
            note(ResolvableType.forType(wanted));
        } else if (invocation.name().contains("Entity")) {
            note(ResolvableType.NONE);
        }
    }

    /** Of two readers of one response, either may be the next to send. */
    private void note(ResolvableType wanted) {
        type = type == null || wanted.equals(type) ? wanted : ResolvableType.NONE;
    }
}
