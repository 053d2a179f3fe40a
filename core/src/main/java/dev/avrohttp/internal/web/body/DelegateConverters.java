package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.http.Format;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.GenericHttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverters;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.http.converter.SmartHttpMessageConverter;

/** Hands a body that is not Avro to the converter that would have had it. */
public final class DelegateConverters {
    private final Supplier<List<HttpMessageConverter<?>>> listed;
    private final Supplier<List<HttpMessageConverter<?>>> defaults = new Lazy<>(
            () -> others(HttpMessageConverters.forServer().registerDefaults().build()));

    /** For a converter that does not know its list, and so goes by Spring's defaults. */
    public DelegateConverters() {
        this(List.of());
    }

    /** The list is read on first use, when it is complete. Spring's defaults come after it. */
    public DelegateConverters(List<HttpMessageConverter<?>> list) {
        this.listed = new Lazy<>(() -> others(list));
    }

    /** A converter that lists no type only stands in for others. */
    private static List<HttpMessageConverter<?>> others(Iterable<HttpMessageConverter<?>> all) {
        return StreamSupport.stream(all.spliterator(), false)
                .filter(converter -> !converter.getSupportedMediaTypes().isEmpty()
                        && converter.getSupportedMediaTypes().stream().noneMatch(Format::isAvro))
                .toList();
    }

    public void write(
            Object value,
            ResolvableType type,
            MediaType label,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        if (!write(listed.get(), value, type, label, message, hints)
                && !write(defaults.get(), value, type, label, message, hints)) {
            throw new HttpMessageNotWritableException(
                    "No converter writes " + value.getClass().getName() + " as " + label + ".");
        }
    }

    /** Writes a marked class as JSON. Where no list is known, the codec's mapper is nearer the mark than Spring's default one. */
    public void writeJson(
            Object value,
            ResolvableType type,
            BodyType body,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        if (JsonViews.isHinted(hints) || !(body instanceof BodyType.Marked marked)) {
            write(value, type, MediaType.APPLICATION_JSON, message, hints);
        } else if (!write(listed.get(), value, type, MediaType.APPLICATION_JSON, message, hints)) {
            Objects.requireNonNull(marked.type().mapperJson()).write(value, message.getBody());
        }
    }

    /** Has a converter write a value as its own class, whatever has been declared. */
    @SuppressWarnings("unchecked")
    public static void writeWith(
            HttpMessageConverter<?> converter, Object value, MediaType label, HttpOutputMessage message)
            throws IOException {
        ((HttpMessageConverter<Object>) converter).write(value, label, message);
    }

    /** Returns the first of the application's converters that writes a value as JSON. */
    public @Nullable HttpMessageConverter<?> jsonWriter(Object value, ResolvableType type) {
        return firstWriter(listed.get(), value, type, MediaType.APPLICATION_JSON);
    }

    /** Returns the converter that Spring would choose from a list. */
    public static @Nullable HttpMessageConverter<?> firstWriter(
            List<HttpMessageConverter<?>> converters, Object value, ResolvableType type, MediaType label) {
        for (HttpMessageConverter<?> converter : converters) {
            boolean writes = converter instanceof SmartHttpMessageConverter<?> smart
                    ? smart.canWrite(type, value.getClass(), label)
                    : converter instanceof GenericHttpMessageConverter<?> generic
                            ? generic.canWrite(type.getType(), value.getClass(), label)
                            : converter.canWrite(value.getClass(), label);
            if (writes) {
                return converter;
            }
        }
        return null;
    }

    @SuppressWarnings("unchecked")
    private static boolean write(
            List<HttpMessageConverter<?>> converters,
            Object value,
            ResolvableType type,
            MediaType label,
            HttpOutputMessage message,
            @Nullable Map<String, Object> hints)
            throws IOException {
        message.getHeaders().setContentType(label);
        HttpMessageConverter<?> converter = firstWriter(converters, value, type, label);
        if (converter instanceof SmartHttpMessageConverter<?> smart) {
            ((SmartHttpMessageConverter<Object>) smart).write(value, type, label, message, hints);
        } else if (converter instanceof GenericHttpMessageConverter<?> generic) {
            ((GenericHttpMessageConverter<Object>) generic).write(value, type.getType(), label, message);
        } else if (converter != null) {
            ((HttpMessageConverter<Object>) converter).write(value, label, message);
        }
        return converter != null;
    }
}
