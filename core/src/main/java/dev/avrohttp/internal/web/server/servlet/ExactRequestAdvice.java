package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.server.ExactPolicy;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdvice;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;

/**
 * The last advice before a request is read. If Jackson's converter comes next and no advice has touched the body, this one reads the
 * exact form, and gives the converter a JSON null. {@link First} then puts the value in its place.
 */
final class ExactRequestAdvice extends RequestBodyAdviceAdapter {
    private static final byte[] NULL = {'n', 'u', 'l', 'l'};

    private final Supplier<AvroHttpContext> context;
    private final List<HttpMessageConverter<?>> converters;
    private final RequestBodyAdvice chain;

    ExactRequestAdvice(
            Supplier<AvroHttpContext> context, List<HttpMessageConverter<?>> converters, RequestBodyAdvice chain) {
        this.context = context;
        this.converters = converters;
        this.chain = chain;
    }

    private record Message(
            HttpHeaders headers, InputStream body, @Nullable Object value) implements HttpInputMessage {
        @Override
        public HttpHeaders getHeaders() {
            return headers;
        }

        @Override
        public InputStream getBody() {
            return body;
        }
    }

    /** Comes before the application's advice, which so gets JSON before the read and the value after it. */
    static final class First extends RequestBodyAdviceAdapter {
        @Override
        public boolean supports(
                MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
            return true;
        }

        @Override
        public HttpInputMessage beforeBodyRead(
                HttpInputMessage message,
                MethodParameter parameter,
                Type type,
                Class<? extends HttpMessageConverter<?>> converter) {
            ReceivedExactBody content = content(CurrentExchange.get());
            return content == null ? message : new Message(message.getHeaders(), content.json(), null);
        }

        @Override
        public Object afterBodyRead(
                Object body,
                HttpInputMessage message,
                MethodParameter parameter,
                Type type,
                Class<? extends HttpMessageConverter<?>> converter) {
            return message instanceof Message read && read.value() != null ? read.value() : body;
        }
    }

    private static @Nullable ReceivedExactBody content(@Nullable CurrentExchange exchange) {
        return exchange != null && exchange.attribute(JsonRequest.ATTRIBUTE) instanceof JsonRequest request
                ? request.content
                : null;
    }

    @Override
    public boolean supports(MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
        return true;
    }

    @Override
    @SuppressWarnings("unchecked")
    public HttpInputMessage beforeBodyRead(
            HttpInputMessage message,
            MethodParameter parameter,
            Type type,
            Class<? extends HttpMessageConverter<?>> converter) {
        CurrentExchange exchange = CurrentExchange.get();
        ReceivedExactBody content = content(exchange);
        if (exchange == null
                || (content == null
                        && (!new ExactPolicy(context.get(), exchange).isConcerned()
                                || converter.getName().startsWith("dev.avrohttp.spring.")
                                || !ExactHeaders.standsInFor(Format.contentType(message.getHeaders()))))) {
            return message;
        }
        ExactPolicy policy = new ExactPolicy(context.get(), exchange);
        ResolvableType target = ExactMvc.withoutWrappers(ResolvableType.forMethodParameter(parameter));
        HttpMessageConverter<?> json = ExactMvc.chosen(converter, converters);
        boolean untouched = content == null
                ? message.getClass().getName().startsWith("org.springframework.web.servlet.")
                : message instanceof Message;
        Map<String, Object> hints = json == null
                ? null
                : chain.determineReadHints(parameter, type, (Class<? extends SmartHttpMessageConverter<?>>) converter);
        JsonReason obstacle = json == null || !untouched || target.toClass().isPrimitive()
                ? JsonReason.CONVERTER
                : JsonViews.isHinted(hints) ? JsonReason.VIEW : null;
        policy.considerInviting(target, content, obstacle, () -> false);
        if (content == null) {
            return message;
        }
        Object value = obstacle == null && json != null
                ? content.read(json, target.getType(), ReceivedExactBody.contextOf(target, hints))
                : null;
        if (value != null) {
            return new Message(message.getHeaders(), new ByteArrayInputStream(NULL), value);
        }
        check(content, policy);
        return message;
    }

    /** Refuses a body before its JSON is read, while the client can still be asked for another. */
    static void check(ReceivedExactBody content, ExactPolicy policy) {
        try {
            content.checkSmall();
        } catch (Fault fault) {
            policy.exchange().setResponseHeader(ExactHeaders.REQUEST, null);
            throw policy.refusal(fault);
        }
    }
}
