package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.client.CallProgress;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.ResponseKind;
import dev.avrohttp.internal.web.client.Route;
import dev.avrohttp.internal.web.http.Offer;
import feign.Client;
import feign.Feign;
import feign.InvocationHandlerFactory;
import feign.InvocationHandlerFactory.MethodHandler;
import feign.Request;
import feign.RequestInterceptor;
import feign.Response;
import feign.Target;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpResponse;

/** Runs the handshake around Feign's calls. A further attempt runs the whole method again, so every interceptor sees it afresh. */
public final class FeignHandshake {
    private final Handshake handshake;

    public FeignHandshake(Handshake handshake) {
        this.handshake = handshake;
    }

    public InvocationHandlerFactory around(InvocationHandlerFactory factory) {
        return (target, handlers) -> {
            Map<Method, MethodHandler> wrapped = new LinkedHashMap<>();
            handlers.forEach((method, handler) ->
                    wrapped.put(method, method.isDefault() ? handler : around(target, method, handler)));
            return factory.create(target, wrapped);
        };
    }

    private MethodHandler around(Target<?> target, Method method, MethodHandler handler) {
        ResolvableType result = BodyTypeResolver.unwrap(ResolvableType.forMethodReturnType(method, target.type()));
        // The application's mapper may not exist yet.
        Supplier<ResponseKind> reading = new Lazy<>(() -> result.toClass() == Response.class
                ? ResponseKind.BYTES
                : ResponseKind.of(handshake.context(), result, false));
        String operation = Feign.configKey(target.type(), method);
        int uri = List.of(method.getParameterTypes()).indexOf(URI.class);
        return arguments -> {
            Supplier<Route> route = () -> uri >= 0 && arguments[uri] instanceof URI url
                    ? Route.of(HttpMethod.valueOf(operation), url, null)
                    : new Route(target.name(), operation);
            FeignCall outer = FeignCall.replace(
                    new FeignCall((headers, address) -> handshake.begin(route, address, reading.get(), headers)));
            try {
                while (true) {
                    try {
                        return handler.invoke(arguments);
                    } catch (SendAgain refused) {
                        // The call knows what to change, and asks for each change only once.
                    }
                }
            } finally {
                FeignCall.replace(outer);
            }
        };
    }

    /** Sets the handshake's headers before an interceptor runs, which may sign them. */
    public RequestInterceptor around(RequestInterceptor interceptor) {
        return template -> {
            HttpHeaders headers = toSpring(template.headers());
            FeignCall.setCurrentAddress(() -> template.url().startsWith("http")
                            || template.feignTarget() == null
                            || template.feignTarget() instanceof Target.EmptyTarget<?>
                    ? template.url()
                    : template.feignTarget().url() + template.url());
            if (prepare(headers) != null) {
                for (String name : List.of(HttpHeaders.ACCEPT, HttpHeaders.ACCEPT_ENCODING, Offer.HEADER)) {
                    template.removeHeader(name).header(name, headers.getOrEmpty(name));
                }
            }
            interceptor.apply(template);
        };
    }

    /**
     * Returns the call, if the handshake has a part in it. A call with no body asks for Avro only where its method says so: the client may
     * have a decoder of its own, which nothing shows.
     */
    private static @Nullable CallProgress prepare(HttpHeaders headers) {
        CallProgress call = FeignCall.current(headers);
        return call != null && call.prepare(headers, false).isActive() ? call : null;
    }

    public Client around(Client client) {
        return (request, options) -> {
            HttpHeaders headers = toSpring(request.headers());
            FeignCall.setCurrentAddress(request::url);
            CallProgress call = prepare(headers);
            if (call == null) {
                return client.execute(request, options);
            }
            Response response = client.execute(
                    Request.create(
                            request.httpMethod(),
                            request.url(),
                            toFeign(headers),
                            request.body(),
                            request.charset(),
                            request.requestTemplate()),
                    options);
            CallResponse received = CallResponse.receive(
                    new SpringResponse(response),
                    HttpMethod.valueOf(request.httpMethod().name()),
                    call);
            if (received == null) {
                throw new SendAgain();
            }
            if (response.body() == null) {
                return response;
            }
            FeignCall.setCurrentAnswer(received.memory());
            long length = received.getHeaders().getContentLength();
            InputStream body = new FilterInputStream(received.getBody()) {
                @Override
                public void close() {
                    received.close();
                }
            };
            return response.toBuilder()
                    .headers(toFeign(received.getHeaders()))
                    .body(body, length < 0 || length > Integer.MAX_VALUE ? null : (int) length)
                    .build();
        };
    }

    private static HttpHeaders toSpring(Map<String, Collection<String>> headers) {
        HttpHeaders spring = new HttpHeaders();
        headers.forEach((name, values) -> spring.addAll(name, List.copyOf(values)));
        return spring;
    }

    private static Map<String, Collection<String>> toFeign(HttpHeaders headers) {
        Map<String, Collection<String>> feign = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.forEach(feign::put);
        return feign;
    }

    private record SpringResponse(Response response) implements ClientHttpResponse {
        @Override
        public HttpStatusCode getStatusCode() {
            return HttpStatusCode.valueOf(response.status());
        }

        @Override
        public String getStatusText() {
            return Objects.requireNonNullElse(response.reason(), "");
        }

        @Override
        public HttpHeaders getHeaders() {
            return toSpring(response.headers());
        }

        @Override
        public InputStream getBody() throws IOException {
            return response.body() == null
                    ? InputStream.nullInputStream()
                    : response.body().asInputStream();
        }

        @Override
        public void close() {
            response.close();
        }
    }

    private static final class SendAgain extends RuntimeException {
        private static final long serialVersionUID = 1L;

        SendAgain() {
            super("The server asked for the body in another form", null, false, false);
        }
    }
}
