package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.reactor.DelegateWriters;
import dev.avrohttp.internal.web.server.AnswerPolicy;
import dev.avrohttp.internal.web.server.Negotiation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.EncodingException;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.codec.CodecConfigurer;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.NotAcceptableStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Keeps Avro's labels off values that are not records, and gives errors a body when only an Avro type is accepted. It
 * writes nothing itself: it chooses the label, and the writer that would have had the value gets it.
 */
public final class NonRecordMessageWriter implements HttpMessageWriter<Object> {
    /** At the lowest quality, so that a wildcard passes them over. */
    private static final List<MediaType> AVRO_TYPES = Format.SERVER_TYPES.stream()
            .filter(Format::isAvro)
            .map(type -> new MediaType(type, Map.of("q", "0.001")))
            .toList();

    private final HttpMessageWriter<Object> records;
    private final AvroHttpContext context;
    private volatile DelegateWriters others = DelegateWriters.NONE;

    private NonRecordMessageWriter(HttpMessageWriter<Object> records, AvroHttpContext context) {
        this.records = records;
        this.context = context;
    }

    public static void register(
            CodecConfigurer codecs,
            HttpMessageWriter<Object> records,
            AvroHttpContext context,
            DelegateWriters others) {
        NonRecordMessageWriter writer = new NonRecordMessageWriter(records, context);
        // While it takes nothing, Spring files it ahead of the writers for text and bytes.
        codecs.customCodecs().register(writer);
        writer.others = others;
    }

    @Override
    public List<MediaType> getWritableMediaTypes() {
        return AVRO_TYPES;
    }

    @Override
    public boolean canWrite(ResolvableType type, @Nullable MediaType mediaType) {
        return (mediaType == null || Format.isAvro(mediaType))
                && context.resolver().writable(type) == null
                && others.find(type, null) != null
                && !ownWriterTakes(type, mediaType);
    }

    /** A writer of the application's own that names an Avro type means it. */
    private boolean ownWriterTakes(ResolvableType type, @Nullable MediaType mediaType) {
        HttpMessageWriter<Object> writer = mediaType == null ? null : others.find(type, mediaType);
        return writer != null && writer.getWritableMediaTypes().stream().anyMatch(Format::isAvro);
    }

    @Override
    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        HttpMessageWriter<Object> writer = others.find(type, mediaType);
        return writer == null
                ? Mono.error(new EncodingException("No writer for " + type + " as " + mediaType))
                : writer.write(values, type, mediaType, message, hints);
    }

    @Override
    public Mono<Void> write(
            Publisher<?> values,
            ResolvableType actualType,
            ResolvableType type,
            @Nullable MediaType selected,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        AnswerPolicy policy = new AnswerPolicy(context, new ReactiveExchange(request, response));
        Negotiation negotiation = policy.negotiation(response.getHeaders());
        boolean namesAvro = negotiation.namesAvro();
        // A functional endpoint selects no type.
        boolean asksForAvro = selected != null || namesAvro;
        BiFunction<Publisher<?>, Object, Mono<Void>> byValue = (all, first) -> {
            // The first of many instances of a marked class does not vouch for the rest.
            boolean marked = namesAvro
                    && all instanceof Mono<?>
                    && context.resolver().mayBeRecords(type)
                    && context.resolver().ofValue(type, first) instanceof BodyType.Marked;
            if (marked
                    || (asksForAvro && context.resolver().mayBeRecords(type) && BodyTypeResolver.holdsRecords(first))) {
                // Spring gives our types the quality of a wildcard that has one, as a browser's does, and then selects
                // the first.
                MediaType asked = namesAvro || !negotiation.hasWeightedWildcard() ? selected : null;
                return records.write(all, actualType, type, asked, request, response, hints);
            }
            MediaType label = selected;
            if (selected != null) {
                label = policy.labelFor(
                        type.toClass() == Object.class ? first.getClass() : type.toClass(),
                        selected,
                        false,
                        response.getHeaders());
                response.getHeaders().setContentType(label);
            }
            ResolvableType written = type.toClass() == Object.class && first instanceof CharSequence
                    ? ResolvableType.forInstance(first)
                    : type;
            HttpMessageWriter<Object> writer = others.find(written, label);
            return writer == null
                    ? Mono.error(new NotAcceptableStatusException(List.of(MediaType.APPLICATION_JSON)))
                    : writer.write(all, actualType, written, label, request, response, hints);
        };
        if (asksForAvro && values instanceof Mono<?> single) {
            return single.flatMap(value -> byValue.apply(Mono.just(value), value));
        }
        if (asksForAvro && context.resolver().mayBeRecords(type)) {
            return Flux.from(values)
                    .switchOnFirst(
                            (signal, all) -> byValue.apply(all, Objects.requireNonNullElse(signal.get(), List.of())))
                    .then();
        }
        return Mono.defer(() -> byValue.apply(values, type));
    }
}
