package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.binary.PieceOutput;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.SpringJsonCodecs;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.DelegateConverters;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.server.AnswerForm;
import dev.avrohttp.internal.web.server.ExactAnswer;
import dev.avrohttp.internal.web.server.ExactAnswerPolicy;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdvice;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/**
 * The last advice before a body is read or written, which stands in for Jackson's converter. For a request it reads the exact form and gives
 * the converter a JSON null, and {@link First} then puts the value in its place. For an answer it writes the exact form and gives the
 * converter no body.
 */
final class ExactBodyAdvice extends RequestBodyAdviceAdapter implements ResponseBodyAdvice<Object> {
    private static final byte[] NULL = {'n', 'u', 'l', 'l'};

    private final Supplier<AvroHttpContext> context;
    private final List<HttpMessageConverter<?>> converters;
    private final RequestBodyAdvice readChain;
    private final ResponseBodyAdvice<Object> writeChain;
    private final BiConsumer<ServerHttpRequest, ServerHttpResponse> disposition;

    /** {@code disposition} sets the header that Spring adds, for some paths, to a body that it has a converter write. */
    @SuppressWarnings("unchecked")
    ExactBodyAdvice(
            Supplier<AvroHttpContext> context,
            List<HttpMessageConverter<?>> converters,
            Object chain,
            BiConsumer<ServerHttpRequest, ServerHttpResponse> disposition) {
        this.context = context;
        this.converters = converters;
        this.readChain = (RequestBodyAdvice) chain;
        this.writeChain = (ResponseBodyAdvice<Object>) chain;
        this.disposition = disposition;
    }

    private record Read(HttpHeaders headers, Object value) implements HttpInputMessage {
        @Override
        public HttpHeaders getHeaders() {
            return headers;
        }

        @Override
        public InputStream getBody() {
            return new ByteArrayInputStream(NULL);
        }
    }

    /** Comes before the application's advice, so that it gets the value. */
    static final class First extends RequestBodyAdviceAdapter {
        @Override
        public boolean supports(
                MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
            return true;
        }

        @Override
        public Object afterBodyRead(
                Object body,
                HttpInputMessage message,
                MethodParameter parameter,
                Type type,
                Class<? extends HttpMessageConverter<?>> converter) {
            return message instanceof Read read ? read.value() : body;
        }
    }

    @Override
    public boolean supports(MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
        return true;
    }

    @Override
    public boolean supports(MethodParameter returnType, Class<? extends HttpMessageConverter<?>> converter) {
        return !isAvroConverter(converter);
    }

    /** That one counts its own bodies. */
    private static boolean isAvroConverter(Class<?> converter) {
        return converter.getName().equals("dev.avrohttp.spring.AvroHttpMessageConverter");
    }

    @Override
    public @Nullable Object handleEmptyBody(
            @Nullable Object body,
            HttpInputMessage message,
            MethodParameter parameter,
            Type type,
            Class<? extends HttpMessageConverter<?>> converter) {
        ServletExchange current = ServletExchange.current();
        if (current != null && current.exact() instanceof ServletExactExchange exchange) {
            exchange.releaseAsJson();
        }
        return body;
    }

    @Override
    @SuppressWarnings("unchecked")
    public HttpInputMessage beforeBodyRead(
            HttpInputMessage message,
            MethodParameter parameter,
            Type type,
            Class<? extends HttpMessageConverter<?>> converter)
            throws IOException {
        ServletExchange current = ServletExchange.current();
        if (current == null) {
            return message;
        }
        if (!(current.exact() instanceof ServletExactExchange exchange) || !exchange.isWatched()) {
            if (context.get().automatic().isEnabled() && SpringJsonCodecs.contains(converter)) {
                current.row(context.get(), true).stayedJson(JsonReason.NOT_OFFERED);
            }
            return message;
        }
        exchange.requireNotRefused();
        ResolvableType target = withoutWrappers(ResolvableType.forMethodParameter(parameter));
        HttpMessageConverter<?> json = chosen(converter);
        Map<String, Object> hints = json == null
                ? null
                : readChain.determineReadHints(
                        parameter, type, (Class<? extends SmartHttpMessageConverter<?>>) converter);
        Obstacle obstacle = exchange.handOver(message, current.attributes().getRequest());
        if (json == null
                || target.toClass().isPrimitive()
                || !ExactHeaders.isPlainJson(message.getHeaders().getFirst(HttpHeaders.CONTENT_TYPE))) {
            obstacle = Obstacle.of(JsonReason.CONVERTER);
        } else if (JsonViews.isHinted(hints)) {
            obstacle = Obstacle.of(JsonReason.VIEW);
        }
        Object value = exchange.read(
                target,
                current,
                obstacle,
                body -> body.read(
                        Objects.requireNonNull(json), target.getType(), ReceivedExactBody.contextOf(target, hints)));
        exchange.releaseAsJson();
        return value == null ? message : new Read(message.getHeaders(), value);
    }

    @Override
    public @Nullable Object beforeBodyWrite(
            @Nullable Object body,
            MethodParameter returnType,
            MediaType selected,
            Class<? extends HttpMessageConverter<?>> converter,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        ServletExchange current = body == null ? null : ServletExchange.current();
        ExactAnswerPolicy policy = current == null ? null : ExactAnswerPolicy.of(context.get(), current, selected);
        if (body == null || policy == null) {
            return body;
        }
        ResolvableType type = declaredType(returnType);
        HttpMessageConverter<?> json = chosen(converter);
        Map<String, Object> hints =
                json == null ? null : writeChain.determineWriteHints(body, returnType, selected, converter);
        try {
            return write(
                            policy,
                            body,
                            type,
                            json,
                            selected,
                            hints,
                            response,
                            () -> disposition.accept(request, response))
                    ? null
                    : body;
        } catch (IOException ex) {
            // Jackson's converter reports a client that has gone in the same way.
            throw new HttpMessageNotWritableException("Could not write the answer: " + ex.getMessage(), ex);
        }
    }

    /** Returns whether it has written the answer. {@code lastHeaders} runs before the first byte. */
    static boolean write(
            ExactAnswerPolicy policy,
            Object value,
            ResolvableType type,
            @Nullable HttpMessageConverter<?> json,
            MediaType selected,
            @Nullable Map<String, Object> hints,
            ServerHttpResponse response,
            Runnable lastHeaders)
            throws IOException {
        if (!(policy.exchange().exact() instanceof ServletExactExchange exchange
                && response instanceof ServletServerHttpResponse servlet)) {
            return false;
        }
        Obstacle obstacle = JsonViews.isHinted(hints) ? Obstacle.of(JsonReason.VIEW) : exchange.onlookerOf(servlet);
        Runnable label = () -> {
            lastHeaders.run();
            response.getHeaders().setContentType(selected);
        };
        AtomicBoolean begun = new AtomicBoolean();
        PieceOutput.Target overflow = () -> {
            begun.set(true);
            label.run();
            return response.getBody();
        };
        try (MemoryAccount account = policy.context().budget().openIfSpare()) {
            AnswerForm form =
                    policy.answer(value, type.getType(), json, obstacle, response.getHeaders(), account, overflow);
            if (form instanceof ExactAnswer answer) {
                label.run();
                exchange.response().write(answer, servlet.getServletResponse(), response.getBody());
            } else if (form instanceof AnswerForm.WrittenJson written) {
                if (!begun.get()) {
                    lastHeaders.run();
                }
                DelegateConverters.writeWith(Objects.requireNonNull(json), written.body(), selected, response);
            }
            return !(form instanceof AnswerForm.Json);
        }
    }

    private static ResolvableType declaredType(MethodParameter returnType) {
        Type declared = HttpEntity.class.isAssignableFrom(returnType.getParameterType())
                ? ResolvableType.forType(returnType.getGenericParameterType())
                        .getGeneric()
                        .getType()
                : returnType.getGenericParameterType();
        return withoutWrappers(
                ResolvableType.forType(GenericTypeResolver.resolveType(declared, returnType.getContainingClass())));
    }

    /** The type that Spring MVC gives a converter. */
    private static ResolvableType withoutWrappers(ResolvableType declared) {
        ResolvableType type = Optional.class.isAssignableFrom(declared.toClass()) ? declared.getNested(2) : declared;
        return HttpEntity.class.isAssignableFrom(type.toClass()) ? type.getNested(2) : type;
    }

    /**
     * Advice is told only the class of the converter that Spring has chosen. Returns the first of that class, if it is Spring's own for JSON
     * and takes JSON, so that Spring cannot have passed it over.
     */
    private @Nullable HttpMessageConverter<?> chosen(Class<?> type) {
        for (HttpMessageConverter<?> converter : converters) {
            if (converter.getClass() == type) {
                return SpringJsonCodecs.contains(type)
                                && converter.getSupportedMediaTypes().contains(MediaType.APPLICATION_JSON)
                        ? converter
                        : null;
            }
        }
        return null;
    }
}
