package dev.avrohttp.internal.mvc;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.framing.SchemaMemory;
import dev.avrohttp.internal.http.BodyTypes;
import dev.avrohttp.internal.http.Format;
import dev.avrohttp.internal.http.Inbound;
import dev.avrohttp.internal.http.Negotiation;
import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.http.Side;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.support.ResourceRegion;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractJacksonHttpMessageConverter;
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

    public BodyAdvice(Protocol protocol) {
        this.protocol = protocol;
    }

    @Override
    public boolean supports(MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
        return converter.equals(ServerConverter.class);
    }

    @Override
    public boolean supports(MethodParameter returnType, Class<? extends HttpMessageConverter<?>> converter) {
        return !converter.equals(ServerConverter.class);
    }

    @Override
    public @Nullable Object handleEmptyBody(
            @Nullable Object body,
            HttpInputMessage message,
            MethodParameter parameter,
            Type type,
            Class<? extends HttpMessageConverter<?>> converter) {
        BodyType target = BodyTypes.readable(ResolvableType.forType(type));
        if (body != null || target == null) {
            return body;
        }
        try {
            Inbound empty = new Inbound(protocol, Side.SERVER, message.getHeaders(), target, SchemaMemory.NONE);
            empty.check();
            return empty.decodeEmpty(BodyTypes.isRequired(parameter));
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
                        || AbstractJacksonHttpMessageConverter.class.isAssignableFrom(converter))) {
            Negotiation negotiation = CurrentExchange.negotiation(response.getHeaders());
            if (negotiation != null) {
                Class<?> written =
                        body instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof ResourceRegion
                                ? ResourceRegion.class
                                : body.getClass();
                response.getHeaders()
                        .setContentType(negotiation.forOther(written, selected, CurrentExchange.isError()));
            }
        }
        return body;
    }
}
