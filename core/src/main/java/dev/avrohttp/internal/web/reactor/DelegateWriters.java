package dev.avrohttp.internal.web.reactor;

import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.exact.jackson.SpringJsonCodecs;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.HttpMessageWriter;

/** Finds the writer that would have had a body if the library's own were not there. */
public final class DelegateWriters {
    /** For a writer that was registered by hand, and so does not know the others. */
    public static final DelegateWriters NONE = new DelegateWriters(List::of, Void.class);

    private final Supplier<List<HttpMessageWriter<?>>> writers;

    /** The list is asked for on first use, when it is complete. */
    public DelegateWriters(Supplier<List<HttpMessageWriter<?>>> all, Class<?> avroWriter) {
        this.writers = new Lazy<>(() -> all.get().stream()
                .filter(writer -> !writer.getClass().getName().startsWith("dev.avrohttp.internal.")
                        && !avroWriter.isInstance(writer))
                .toList());
    }

    @SuppressWarnings("unchecked")
    @Nullable
    public HttpMessageWriter<Object> find(ResolvableType type, @Nullable MediaType mediaType) {
        for (HttpMessageWriter<?> writer : writers.get()) {
            if (writer.canWrite(type, mediaType)) {
                return (HttpMessageWriter<Object>) writer;
            }
        }
        return null;
    }

    /** Returns a writer's encoder if both are Spring's own for JSON. */
    public static @Nullable Object jackson(@Nullable HttpMessageWriter<?> writer) {
        Object encoder = writer != null && writer.getClass() == EncoderHttpMessageWriter.class
                ? ((EncoderHttpMessageWriter<?>) writer).getEncoder()
                : null;
        return encoder != null && SpringJsonCodecs.contains(encoder.getClass()) ? encoder : null;
    }
}
