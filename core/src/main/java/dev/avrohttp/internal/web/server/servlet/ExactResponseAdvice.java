package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.server.ExactPolicy;
import jakarta.servlet.ServletResponseWrapper;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.filter.ShallowEtagHeaderFilter;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** The last advice before an answer is written. It writes the exact form in place of Jackson's converter, which then gets no body. */
final class ExactResponseAdvice implements ResponseBodyAdvice<Object> {
    private final Supplier<AvroHttpContext> context;
    private final List<HttpMessageConverter<?>> converters;
    private final ResponseBodyAdvice<Object> chain;

    @SuppressWarnings("unchecked")
    ExactResponseAdvice(
            Supplier<AvroHttpContext> context, List<HttpMessageConverter<?>> converters, ResponseBodyAdvice<?> chain) {
        this.context = context;
        this.converters = converters;
        this.chain = (ResponseBodyAdvice<Object>) chain;
    }

    @Override
    public boolean supports(MethodParameter returnType, Class<? extends HttpMessageConverter<?>> converter) {
        return true;
    }

    @Override
    public @Nullable Object beforeBodyWrite(
            @Nullable Object body,
            MethodParameter returnType,
            MediaType selected,
            Class<? extends HttpMessageConverter<?>> converter,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        CurrentExchange exchange = CurrentExchange.get();
        if (body == null || exchange == null) {
            return body;
        }
        ExactPolicy policy = new ExactPolicy(context.get(), exchange);
        if (!policy.isConcerned()
                || Format.of(selected) != Format.JSON
                || converter.getName().startsWith("dev.avrohttp.spring.")
                || !policy.mayAnswer(selected)) {
            return body;
        }
        Type declared = HttpEntity.class.isAssignableFrom(returnType.getParameterType())
                ? ResolvableType.forType(returnType.getGenericParameterType())
                        .getGeneric()
                        .getType()
                : returnType.getGenericParameterType();
        ResolvableType type = ExactMvc.withoutWrappers(
                ResolvableType.forType(GenericTypeResolver.resolveType(declared, returnType.getContainingClass())));
        try {
            return write(
                            context.get(),
                            exchange,
                            body,
                            type,
                            ExactMvc.chosen(converter, converters),
                            selected,
                            () -> chain.determineWriteHints(body, returnType, selected, converter),
                            response)
                    ? null
                    : body;
        } catch (IOException ex) {
            // Jackson's converter reports a client that has gone in the same way.
            throw new HttpMessageNotWritableException("Could not write the answer: " + ex.getMessage(), ex);
        }
    }

    /** Returns whether it has written the answer. */
    static boolean write(
            AvroHttpContext context,
            CurrentExchange exchange,
            Object value,
            ResolvableType type,
            @Nullable HttpMessageConverter<?> json,
            MediaType selected,
            Supplier<@Nullable Map<String, Object>> hints,
            ServerHttpResponse response)
            throws IOException {
        Supplier<@Nullable JsonReason> obstacle = () -> isTaggedLater(response)
                ? JsonReason.VALIDATOR
                : JsonViews.isHinted(hints.get()) ? JsonReason.VIEW : null;
        try (MemoryAccount account = context.budget().openIfSpare()) {
            EncodedBody encoded = new ExactPolicy(context, exchange)
                    .answer(value, type.getType(), json, selected, obstacle, response.getHeaders(), account);
            if (encoded != null) {
                encoded.describe(response.getHeaders());
                encoded.writeTo(response.getBody());
            }
            return encoded != null;
        }
    }

    /** Spring's filter makes an entity tag of whichever bytes it gets. */
    private static boolean isTaggedLater(ServerHttpResponse response) {
        Object wrapped = response instanceof ServletServerHttpResponse servlet ? servlet.getServletResponse() : null;
        for (; wrapped instanceof ServletResponseWrapper wrapper; wrapped = wrapper.getResponse()) {
            if (wrapper.getClass().getName().startsWith(ShallowEtagHeaderFilter.class.getName())) {
                return true;
            }
        }
        return false;
    }
}
