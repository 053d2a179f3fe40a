package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.body.JsonViews;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.service.invoker.HttpRequestValues;

/**
 * Carries the type that a caller reads from {@code retrieve().body(type)} to the handshake. {@code RestClient} and {@code WebClient} both send a
 * request only after they have been told that type, and both copy a request's attributes.
 */
public final class ResponseTypeCapture {
    /** The request attribute under which it travels. */
    public static final String ATTRIBUTE = ResponseTypeCapture.class.getName();

    /** For the proxies of an HTTP service group, which builds its client itself. */
    public static final HttpRequestValues.Processor PROCESSOR =
            (method, parameters, arguments, request) -> request.addAttribute(ATTRIBUTE, of(method));

    private volatile @Nullable Type type;
    private volatile boolean view;

    /** How that type is read: as one value, as the items of a list, or as a method returns it. */
    private volatile @Nullable Object manner;

    /** What this call has been given to choose the answers that go to a status handler. */
    private volatile List<Object> statusTests = List.of();

    /** Whether the type and the manner do not tell the reader. */
    private volatile boolean ambiguous;

    private static ResponseTypeCapture of(Method method) {
        ResponseTypeCapture capture = new ResponseTypeCapture();
        capture.type =
                JavaTypes.unwrap(ResolvableType.forMethodReturnType(method)).getType();
        capture.manner = method.getGenericReturnType();
        return capture;
    }

    /** Returns null unless that is known. */
    public @Nullable CallReader readerIn(Object client) {
        Type wanted = type;
        Object how = manner;
        if (wanted == null || how == null || ambiguous || !JavaTypes.isSelfContained(wanted)) {
            return null;
        }
        List<Object> key = new ArrayList<>(List.of(wanted, how));
        for (Object test : statusTests) {
            if (passes(test, HttpStatus.OK) || passes(test, HttpStatus.CREATED)) {
                return null;
            }
            // One that is shown the whole response may read it, which only its answers can show.
            key.add(test.getClass());
        }
        return new CallReader(client, key);
    }

    @SuppressWarnings("unchecked")
    private static boolean passes(Object test, HttpStatus status) {
        return test instanceof IntPredicate raw
                ? raw.test(status.value())
                : test instanceof Predicate<?> usual && ((Predicate<HttpStatusCode>) usual).test(status);
    }

    public ResponseKind kind(AvroHttpContext context) {
        Type wanted = type;
        return wanted == null
                ? ResponseKind.UNKNOWN
                : ResponseKind.of(context, context.resolver().resolve(wanted), view);
    }

    /**
     * The interfaces of one kind of client.
     *
     * @param attribute sets the attribute on a request's spec
     */
    public record Specs<Q, R>(Class<Q> request, Class<R> response, BiConsumer<Q, ResponseTypeCapture> attribute) {
        /** Returns a request's spec that notes what its response is read as. */
        public Q watch(Q spec) {
            return new WatchedRequest<>(spec, this).as(request);
        }
    }

    private static final class WatchedRequest<Q, R> extends ForwardingProxy<Q> {
        private final Specs<Q, R> specs;

        WatchedRequest(Q spec, Specs<Q, R> specs) {
            super(spec);
            this.specs = specs;
        }

        void attach(ResponseTypeCapture capture) {
            specs.attribute().accept(target, capture);
        }

        @Override
        protected @Nullable Object intercept(Method method, @Nullable Object @Nullable [] arguments) {
            boolean retrieves = method.getName().equals("retrieve");
            if (!retrieves && !method.getName().startsWith("exchange")) {
                return proceed(method, arguments);
            }
            ResponseTypeCapture capture = new ResponseTypeCapture();
            attach(capture);
            Object result = proceed(method, arguments);
            return retrieves && result != null
                    ? new WatchedResponse<>(specs.response().cast(result), this, capture).as(specs.response())
                    : result;
        }
    }

    private static final class WatchedResponse<R> extends ForwardingProxy<R> {
        private final WatchedRequest<?, R> request;
        private final ResponseTypeCapture capture;

        WatchedResponse(R spec, WatchedRequest<?, R> request, ResponseTypeCapture capture) {
            super(spec);
            this.request = request;
            this.capture = capture;
        }

        @Override
        protected @Nullable Object intercept(Method method, @Nullable Object @Nullable [] arguments) {
            capture.note(method.getName(), arguments == null ? null : arguments[0]);
            // A spec may have been retrieved twice, and RestClient looks at its attributes only now.
            request.attach(capture);
            return proceed(method, arguments);
        }
    }

    private void note(String method, @Nullable Object first) {
        if (method.equals("hint")) {
            view |= JsonViews.isHinted(Map.of(String.valueOf(first), true));
            ambiguous = true;
        } else if (method.startsWith("on") && first != null) {
            statusTests = Stream.concat(statusTests.stream(), Stream.of(first)).toList();
        } else if (first instanceof Class<?> wanted) {
            note(wanted, method);
        } else if (first instanceof ParameterizedTypeReference<?> wanted) {
            note(wanted.getType(), method);
        } else if (method.contains("Entity")) {
            note(Void.class, method);
        }
    }

    /** Of two readers of one response, either may be the next to send. */
    private void note(Type wanted, String method) {
        Boolean asItems = method.endsWith("Flux") || method.endsWith("List");
        if (manner != null && !asItems.equals(manner)) {
            ambiguous = true;
        }
        manner = asItems;
        type = type == null || wanted.equals(type) ? wanted : Void.class;
    }
}
