package dev.avrohttp.benchmarks;

import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.fory.json.ForyJson;
import org.apache.fory.reflect.TypeRef;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractSmartHttpMessageConverter;
import org.springframework.http.server.ServerHttpResponse;

/** Apache Fory's JSON behind a converter that does nothing else. */
final class ForyJsonConverter extends AbstractSmartHttpMessageConverter<Object> {

    private final ForyJson json = ForyJson.builder().build();
    private final Map<Type, TypeRef<Object>> types = new ConcurrentHashMap<>();

    ForyJsonConverter() {
        super(MediaType.APPLICATION_JSON);
    }

    @Override
    public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
        return canWrite(mediaType);
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        return canRead(mediaType);
    }

    @Override
    protected boolean supports(Class<?> type) {
        return true;
    }

    @Override
    public Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        return json.fromJson(message.getBody().readAllBytes(), types.computeIfAbsent(type.getType(), TypeRef::of));
    }

    @Override
    protected void writeInternal(
            Object value, ResolvableType type, HttpOutputMessage message, @Nullable Map<String, Object> hints)
            throws IOException {
        byte[] bytes = json.toJsonBytes(value);
        // On a client, the headers have been sent by now.
        if (message instanceof ServerHttpResponse) {
            message.getHeaders().setContentLength(bytes.length);
        }
        message.getBody().write(bytes);
    }
}
