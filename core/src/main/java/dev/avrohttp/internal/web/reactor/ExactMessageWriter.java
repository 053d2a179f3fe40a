package dev.avrohttp.internal.web.reactor;

import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.http.ExactHeaders;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.codec.HttpMessageWriter;
import reactor.core.publisher.Mono;

/** Takes, in automatic mode, what Jackson's encoder would have, and hands it on. A subclass writes one value in the exact form. */
public abstract class ExactMessageWriter implements HttpMessageWriter<Object> {
    private static final int MAX_TYPES = 2048;

    protected final AvroHttpContext context;

    private final DelegateWriters others;
    private final BoundedCache<Key, Optional<HttpMessageWriter<Object>>> chosen = BoundedCache.ofSize(MAX_TYPES);

    private record Key(ResolvableType type, boolean labelled) {}

    protected ExactMessageWriter(AvroHttpContext context, DelegateWriters others) {
        this.context = context;
        this.others = others;
    }

    @Override
    public List<MediaType> getWritableMediaTypes() {
        return List.of();
    }

    /** Spring asks about {@code Object} with no type as it files a writer, when the list of others is not yet complete. */
    @Override
    public boolean canWrite(ResolvableType type, @Nullable MediaType mediaType) {
        return context.automatic().isEnabled()
                && ExactHeaders.standsInFor(mediaType)
                && (mediaType != null || type.toClass() != Object.class)
                && find(type, mediaType).isPresent();
    }

    /** Returns the writer that would have had a body which this one has taken. */
    protected final HttpMessageWriter<Object> jackson(ResolvableType type, @Nullable MediaType mediaType) {
        return find(type, mediaType).orElseThrow();
    }

    private Optional<HttpMessageWriter<Object>> find(ResolvableType type, @Nullable MediaType mediaType) {
        Key key = new Key(type, mediaType != null);
        Optional<HttpMessageWriter<Object>> found = chosen.get(key);
        if (found == null) {
            // With no type named, a writer takes the first of its own.
            found = Optional.ofNullable(others.find(type, mediaType))
                    .filter(json -> DelegateWriters.jackson(json) != null)
                    .filter(json -> mediaType != null
                            || json.getWritableMediaTypes(type).indexOf(MediaType.APPLICATION_JSON) == 0);
            if (ClassPath.isLasting(type.toClass(), Object.class)) {
                chosen.put(key, found);
            }
        }
        return found;
    }

    @Override
    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        return jackson(type, mediaType).write(values, type, mediaType, message, hints);
    }
}
