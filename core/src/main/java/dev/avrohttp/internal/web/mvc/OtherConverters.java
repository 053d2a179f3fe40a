package dev.avrohttp.internal.web.mvc;

import dev.avrohttp.internal.codec.bytes.Lazy;
import dev.avrohttp.internal.web.protocol.Format;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.http.converter.SmartHttpMessageConverter;

/** Hands a value that is no record to the converter that would have had it. */
public final class OtherConverters {
    private final Supplier<List<HttpMessageConverter<?>>> converters;

    /** For a converter that does not know its list, and so goes by Spring's defaults. */
    public OtherConverters() {
        this(List.of());
    }

    /** The list is read on first use, when it is complete. Spring's defaults come after it. */
    public OtherConverters(List<HttpMessageConverter<?>> list) {
        this.converters = new Lazy<>(() -> {
            List<HttpMessageConverter<?>> all = new ArrayList<>(list);
            HttpMessageConverters.forServer().registerDefaults().build().forEach(all::add);
            all.removeIf(converter -> converter instanceof ErrorBodyConverter
                    || converter.getSupportedMediaTypes().stream().anyMatch(Format::isAvro));
            return all;
        });
    }

    @SuppressWarnings("unchecked")
    void write(
            Object value,
            ResolvableType type,
            MediaType label,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        message.getHeaders().setContentType(label);
        for (HttpMessageConverter<?> converter : converters.get()) {
            if (converter instanceof SmartHttpMessageConverter<?> smart
                    ? smart.canWrite(type, value.getClass(), label)
                    : converter.canWrite(value.getClass(), label)) {
                if (converter instanceof SmartHttpMessageConverter<?> smart) {
                    ((SmartHttpMessageConverter<Object>) smart).write(value, type, label, message, hints);
                } else {
                    ((HttpMessageConverter<Object>) converter).write(value, label, message);
                }
                return;
            }
        }
        throw new HttpMessageNotWritableException(
                "No converter writes " + value.getClass().getName() + " as " + label + ".");
    }
}
