package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.server.AnswerPolicy;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.support.ResourceRegion;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** Covers what never reaches the converter: an empty body, the JSON of a marked class, and another converter's use of an Avro type. */
@ControllerAdvice
public final class BodyAdvice extends RequestBodyAdviceAdapter implements ResponseBodyAdvice<Object> {
    private final AvroHttpContext context;
    private final Class<?> avroConverter;

    public BodyAdvice(AvroHttpContext context, Class<?> avroConverter) {
        this.avroConverter = avroConverter;
        this.context = context;
    }

    @Override
    public boolean supports(MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
        return converter.equals(avroConverter);
    }

    @Override
    public boolean supports(MethodParameter returnType, Class<? extends HttpMessageConverter<?>> converter) {
        return !converter.equals(avroConverter);
    }

    @Override
    public @Nullable Object handleEmptyBody(
            @Nullable Object body,
            HttpInputMessage message,
            MethodParameter parameter,
            Type type,
            Class<? extends HttpMessageConverter<?>> converter) {
        ResolvableType declared =
                ResolvableType.forType(GenericTypeResolver.resolveType(type, parameter.getContainingClass()));
        BodyType target = context.resolver().readable(declared);
        if (body != null || target == null) {
            return body;
        }
        try {
            BodyReader empty = new BodyReader(
                    context, Side.SERVER, message.getHeaders(), target, SchemaMemory.NONE, MemoryAccount.NONE);
            empty.check();
            Object value = empty.decodeEmpty(JavaTypes.isRequired(parameter));
            CurrentExchange exchange = CurrentExchange.get();
            if (exchange != null && Format.isAvro(Format.contentType(message.getHeaders()))) {
                ServerBodyConverter.markRead(exchange);
            }
            return value;
        } catch (Fault fault) {
            throw new AvroRequestException(fault);
        }
    }

    @Override
    public @Nullable Object beforeBodyWrite(
            @Nullable Object body,
            MethodParameter returnType,
            MediaType selected,
            Class<? extends HttpMessageConverter<?>> converter,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        if (body == null) {
            return body;
        }
        Object first = body instanceof Collection<?> items && !items.isEmpty()
                ? items.iterator().next()
                : body;
        boolean marked = isMarked(first, returnType);
        CurrentExchange exchange = marked || Format.isAvro(selected) ? CurrentExchange.get() : null;
        if (exchange == null) {
            return body;
        }
        AnswerPolicy policy = new AnswerPolicy(context, exchange);
        if (marked) {
            policy.vary(response.getHeaders());
        }
        // A converter of the application's own that names an Avro type means it; these take any type they are given.
        if (Format.isAvro(selected)
                && (converter.equals(ErrorBodyConverter.class)
                        || converter.getName().startsWith("org.springframework.")
                        || extendsSpringJson(converter))) {
            Class<?> written = first instanceof ResourceRegion ? ResourceRegion.class : body.getClass();
            response.getHeaders().setContentType(policy.labelFor(written, selected, false, response.getHeaders()));
        }
        return body;
    }

    /** Where the value is an empty collection or a wrapper, only the declared type can tell. */
    private boolean isMarked(@Nullable Object first, MethodParameter returnType) {
        if (first instanceof Collection<?> || first instanceof Optional<?> || first instanceof Stream<?>) {
            return context.resolver().ofHandler(returnType) instanceof BodyType.Marked;
        }
        return first != null && context.resolver().extendsMarkedClass(first.getClass());
    }

    /** Goes by names, since each JSON library is optional. */
    private static boolean extendsSpringJson(@Nullable Class<?> type) {
        return type != null
                && (type.getName().matches("org\\.springframework\\..*\\.Abstract(Jackson2?|Json)HttpMessageConverter")
                        || extendsSpringJson(type.getSuperclass()));
    }
}
