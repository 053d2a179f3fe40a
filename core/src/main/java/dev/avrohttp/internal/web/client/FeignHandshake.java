package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.bytes.Lazy;
import dev.avrohttp.internal.web.protocol.BodyTypeResolver;
import dev.avrohttp.internal.web.protocol.ClientCall;
import dev.avrohttp.internal.web.protocol.Protocol;
import feign.Client;
import feign.InvocationHandlerFactory;
import feign.InvocationHandlerFactory.MethodHandler;
import feign.Request;
import feign.Response;
import feign.Target;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpResponse;

/** Runs the handshake around Feign's calls. A further attempt runs the whole method again, so every interceptor sees it afresh. */
public final class FeignHandshake {
    private final Protocol protocol;

    public FeignHandshake(Protocol protocol) {
        this.protocol = protocol;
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
        String route = target.name() + " " + method;
        ResolvableType result = ResolvableType.forMethodReturnType(method, target.type());
        // The application's mapper may not exist yet.
        Supplier<Boolean> readsRecords = new Lazy<>(() -> BodyTypeResolver.wrapsRecords(result)
                || protocol.ordinary().declared(BodyTypeResolver.unwrap(result)) != null);
        return arguments -> {
            ClientCall outer = CurrentCall.get();
            ClientCall call = new ClientCall(protocol, () -> route);
            call.setReadsRecords(readsRecords.get());
            CurrentCall.set(call);
            try {
                while (true) {
                    try {
                        return handler.invoke(arguments);
                    } catch (SendAgain refused) {
                        // The call knows what to change, and asks for each change only once.
                    }
                }
            } finally {
                CurrentCall.set(outer);
            }
        };
    }

    public Client around(Client client) {
        return (request, options) -> {
            ClientCall call = CurrentCall.get();
            if (call == null) {
                return client.execute(request, options);
            }
            HttpHeaders headers = toSpring(request.headers());
            call.prepare(headers);
            if (!call.isActive()) {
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
            CallResponse received = CallResponse.receive(new SpringResponse(response), call);
            if (call.isSendingAgain()) {
                throw new SendAgain();
            }
            if (response.body() == null) {
                return response;
            }
            received.restore(HttpMethod.valueOf(request.httpMethod().name()), null);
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
