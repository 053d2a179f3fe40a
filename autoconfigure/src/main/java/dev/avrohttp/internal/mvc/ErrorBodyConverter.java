package dev.avrohttp.internal.mvc;

import dev.avrohttp.internal.http.Format;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.json.JsonMapper;

/** Gives an error a JSON body when only an Avro type is accepted. It comes last, and {@link BodyAdvice} sets the label. */
public final class ErrorBodyConverter implements SmartHttpMessageConverter<Object> {
    private static final List<MediaType> AVRO_TYPES =
            Format.SERVER_TYPES.stream().filter(Format::isAvro).toList();

    private final Supplier<JacksonJsonHttpMessageConverter> json;

    public ErrorBodyConverter(Supplier<JsonMapper> mapper) {
        this.json = SingletonSupplier.of(() -> new JacksonJsonHttpMessageConverter(mapper.get()));
    }

    @Override
    public List<MediaType> getSupportedMediaTypes() {
        return List.of();
    }

    @Override
    public List<MediaType> getSupportedMediaTypes(Class<?> type) {
        return CurrentExchange.isError() ? AVRO_TYPES : List.of();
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
        return (mediaType == null || Format.isAvro(mediaType)) && CurrentExchange.isError();
    }

    @Override
    public void write(
            Object value,
            ResolvableType type,
            @Nullable MediaType selected,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        if (Format.isAvro(Format.contentType(message.getHeaders()))) {
            message.getHeaders().setContentType(MediaType.APPLICATION_JSON);
        }
        json.get().write(value, type, MediaType.APPLICATION_JSON, message, hints);
    }
}
