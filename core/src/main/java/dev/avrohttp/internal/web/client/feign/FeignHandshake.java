package dev.avrohttp.internal.web.client.feign;

import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.client.CallReader;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.ResponseKind;
import dev.avrohttp.internal.web.client.Route;
import dev.avrohttp.internal.web.client.blocking.CurrentCall;
import dev.avrohttp.internal.web.client.blocking.RestoredResponse;
import feign.Client;
import feign.Feign;
import feign.InvocationHandlerFactory;
import feign.InvocationHandlerFactory.MethodHandler;
import feign.Request;
import feign.RequestInterceptor;
import feign.RequestTemplate;
import feign.Response;
import feign.Target;
import feign.codec.Encoder;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.lang.reflect.Method;
import java.net.URI;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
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
        AvroHttpContext context = handshake.context();
        ResolvableType result = JavaTypes.unwrap(ResolvableType.forMethodReturnType(method, target.type()));
        // The application's mapper may not exist yet.
        Supplier<ResponseKind> response = new Lazy<>(() ->
                result.toClass() == Response.class ? ResponseKind.BYTES : ResponseKind.of(context, result, false));
        Supplier<List<Object>> onlookers = new Lazy<>(() -> FeignInternals.onlookersOf(handler));
        CallReader reader = new CallReader(new Object(), result.getType());
        Supplier<List<Object>> answerOnlookers = new Lazy<>(() -> FeignInternals.answerOnlookersOf(handler));
        Consumer<ClientCall> nameReader = call -> call.setReader(
                () -> reader, () -> context.automatic().onlookers().checkAll(answerOnlookers.get()));
        String operation = Feign.configKey(target.type(), method);
        int uri = List.of(method.getParameterTypes()).indexOf(URI.class);
        return arguments -> {
            Supplier<Route> route = () -> uri >= 0 && arguments[uri] instanceof URI url
                    ? Route.of(HttpMethod.valueOf(operation), url, null)
                    : new Route(target.name(), -1, null, operation);
            CurrentCall outer = CurrentCall.replace(new FeignCall(
                    handshake,
                    response.get(),
                    route,
                    nameReader,
                    context.automatic().onlookers().checkAll(onlookers.get())));
            try {
                while (true) {
                    try {
                        return handler.invoke(arguments);
                    } catch (SendAgain refused) {
                        // The call knows what to change, and asks for each change only once.
                    }
                }
            } finally {
                CurrentCall.replace(outer);
            }
        };
    }

    /** An encoder of the application's own may go on to sign or change what Spring's has written. */
    public Encoder around(Encoder encoder) {
        return (value, type, template) -> {
            FeignCall current = FeignCall.current();
            if (current != null) {
                current.passes(encoder);
            }
            encoder.encode(value, type, template);
        };
    }

    public RequestInterceptor around(RequestInterceptor interceptor) {
        return new AskingInterceptor(interceptor);
    }

    /**
     * Sets {@code Accept} before an interceptor runs, which may sign it. A call with no body asks for Avro only where its method says so: the
     * client may have a decoder of its own, which nothing shows.
     */
    record AskingInterceptor(RequestInterceptor interceptor) implements RequestInterceptor {
        @Override
        public void apply(RequestTemplate template) {
            FeignCall current = FeignCall.current();
            HttpHeaders headers = toSpring(template.headers());
            if (current != null && current.call(headers).asksForAvro(headers, false)) {
                current.call(headers).ask(headers, false);
                for (String name : List.of(HttpHeaders.ACCEPT, HttpHeaders.ACCEPT_ENCODING)) {
                    template.removeHeader(name).header(name, headers.getOrEmpty(name));
                }
            }
            interceptor.apply(template);
        }
    }

    public Client around(Client client) {
        return new HandshakeClient(client, FeignInternals.layersOf(client), handshake.context());
    }

    /** Lies below the interceptors and the logger. There it sets the headers that belong to one hop, and restores the answer. */
    record HandshakeClient(Client client, List<Object> layers, AvroHttpContext context) implements Client {
        @Override
        @SuppressWarnings("ReferenceEquality")
        public Response execute(Request request, Request.Options options) throws IOException {
            FeignCall current = FeignCall.current();
            if (current == null) {
                return client.execute(request, options);
            }
            HttpHeaders headers = toSpring(request.headers());
            current.setAddress(request::url);
            ClientCall call = current.call(headers);
            call.beginHop();
            Response response = client.execute(
                    call.asksForAvro(headers, false) || call.hasOffer()
                            ? withHandshake(request, headers, current)
                            : request,
                    options);
            HttpMethod method = HttpMethod.valueOf(request.httpMethod().name());
            ClientHttpResponse wire = new SpringResponse(response, toSpring(response.headers()));
            ClientHttpResponse received = RestoredResponse.receive(wire, method, call);
            if (call.takeRepeat()) {
                received.close();
                throw new SendAgain();
            }
            received = RestoredResponse.finish(received, method, call);
            return received == wire ? response : toFeign(received, response);
        }

        private Request withHandshake(Request request, HttpHeaders headers, FeignCall current) {
            ClientCall call = current.call(headers);
            call.ask(headers, false);
            call.offer(headers, context.automatic().onlookers().checkAll(layers), current.hasOnlooker());
            return Request.create(
                    request.httpMethod(),
                    request.url(),
                    toFeign(headers),
                    request.body(),
                    request.charset(),
                    request.requestTemplate());
        }
    }

    private static Response toFeign(ClientHttpResponse restored, Response original) {
        Response.Builder response = original.toBuilder().headers(toFeign(restored.getHeaders()));
        return (original.body() == null ? response : response.body(new RestoredBody(restored))).build();
    }

    /** Gives the decoder the very stream that the library has made. */
    private record RestoredBody(ClientHttpResponse response) implements Response.Body {
        @Override
        public @Nullable Integer length() {
            long length = response.getHeaders().getContentLength();
            return length < 0 || length > Integer.MAX_VALUE ? null : (int) length;
        }

        @Override
        public boolean isRepeatable() {
            return false;
        }

        @Override
        public InputStream asInputStream() throws IOException {
            return response.getBody();
        }

        @Override
        public Reader asReader(Charset charset) throws IOException {
            return new InputStreamReader(asInputStream(), charset);
        }

        @Override
        public void close() {
            response.close();
        }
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

    private record SpringResponse(Response response, HttpHeaders headers) implements ClientHttpResponse {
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
            return headers;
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
