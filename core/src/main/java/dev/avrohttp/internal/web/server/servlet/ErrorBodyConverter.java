package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.web.body.DelegateConverters;
import dev.avrohttp.internal.web.http.Format;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.SmartHttpMessageConverter;

/** Gives an error a JSON body when only an Avro type is accepted. It comes last, and {@link BodyAdvice} sets the label. */
public final class ErrorBodyConverter implements SmartHttpMessageConverter<Object> {
    private static final List<MediaType> AVRO_TYPES =
            Format.SERVER_TYPES.stream().filter(Format::isAvro).toList();

    private final DelegateConverters others;

    public ErrorBodyConverter(DelegateConverters others) {
        this.others = others;
    }

    @Override
    public List<MediaType> getSupportedMediaTypes() {
        return List.of();
    }

    @Override
    public List<MediaType> getSupportedMediaTypes(Class<?> type) {
        return CurrentExchange.isAnsweringError() ? AVRO_TYPES : List.of();
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        return false;
    }

    @Override
    public Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints) {
        throw new HttpMessageNotReadableException("This converter only writes", message);
    }

    @Override
    public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
        return (mediaType == null || Format.isAvro(mediaType)) && CurrentExchange.isAnsweringError();
    }

    @Override
    public void write(
            Object value,
            ResolvableType type,
            @Nullable MediaType selected,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        MediaType label = Format.contentType(message.getHeaders());
        others.write(
                value,
                type,
                label == null || Format.isAvro(label) ? MediaType.APPLICATION_JSON : label,
                message,
                hints);
    }
}
