package dev.avrohttp.internal.web.mvc;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.protocol.BodyReader;
import dev.avrohttp.internal.web.protocol.BodyTypeResolver;
import dev.avrohttp.internal.web.protocol.Format;
import dev.avrohttp.internal.web.protocol.Protocol;
import dev.avrohttp.internal.web.protocol.Side;
import java.lang.reflect.Type;
import java.util.List;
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

/** Covers what never reaches the converter: an empty body, and another converter's use of an Avro type. */
@ControllerAdvice
public final class BodyAdvice extends RequestBodyAdviceAdapter implements ResponseBodyAdvice<Object> {
    private final Protocol protocol;
    private final Class<?> avroConverter;

    public BodyAdvice(Protocol protocol, Class<?> avroConverter) {
        this.avroConverter = avroConverter;
        this.protocol = protocol;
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
        BodyType target = protocol.readable(declared);
        if (body != null || target == null) {
            return body;
        }
        try {
            BodyReader empty = new BodyReader(
                    protocol, Side.SERVER, message.getHeaders(), target, SchemaMemory.NONE, MemoryAccount.NONE);
            empty.check();
            return empty.decodeEmpty(BodyTypeResolver.isRequired(parameter));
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
        // A converter of the application's own that names an Avro type means it; these take any type they are given.
        if (body != null
                && Format.isAvro(selected)
                && (converter.equals(ErrorBodyConverter.class)
                        || converter.getName().startsWith("org.springframework.")
                        || extendsSpringJson(converter))) {
            CurrentExchange exchange = CurrentExchange.get();
            if (exchange != null) {
                Class<?> written =
                        body instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof ResourceRegion
                                ? ResourceRegion.class
                                : body.getClass();
                response.getHeaders()
                        .setContentType(exchange.negotiation(response.getHeaders())
                                .forOther(written, selected, exchange.isError()));
            }
        }
        return body;
    }

    /** Goes by names, since each JSON library is optional. */
    private static boolean extendsSpringJson(@Nullable Class<?> type) {
        return type != null
                && (type.getName().matches("org\\.springframework\\..*\\.Abstract(Jackson2?|Json)HttpMessageConverter")
                        || extendsSpringJson(type.getSuperclass()));
    }
}
