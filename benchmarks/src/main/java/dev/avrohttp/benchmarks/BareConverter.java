package dev.avrohttp.benchmarks;

import dev.avrohttp.AvroAdapter;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.SmartHttpMessageConverter;

/** The least that a converter can do around the codec. It sets a type and a length, and has no schema ids and no timers. */
record BareConverter(AvroAdapter<Object> adapter) implements SmartHttpMessageConverter<Object> {

    @Override
    public List<MediaType> getSupportedMediaTypes() {
        return List.of(MediaType.ALL);
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        return true;
    }

    @Override
    public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
        return true;
    }

    @Override
    public Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        return adapter.decode(
                message.getBody().readNBytes((int) message.getHeaders().getContentLength()));
    }

    @Override
    public void write(
            Object value,
            ResolvableType type,
            @Nullable MediaType mediaType,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        byte[] datum = adapter.encode(value);
        message.getHeaders().set(HttpHeaders.CONTENT_TYPE, "application/avro");
        message.getHeaders().setContentLength(datum.length);
        message.getBody().write(datum);
    }
}
