package dev.avrohttp.internal.web.reactive;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.protocol.BodyTypeResolver;
import dev.avrohttp.internal.web.protocol.ClientCall;
import dev.avrohttp.internal.web.protocol.Negotiation;
import dev.avrohttp.internal.web.protocol.OrdinaryBodyResolver;
import dev.avrohttp.internal.web.protocol.Protocol;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.EncodingException;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/** Sends an ordinary class on to {@link ReactiveWriting}, or to the JSON writer that it would have had without its mark. */
public final class OrdinaryWriting {
    private final Protocol protocol;
    private final ReactiveWriting avro;
    private final OtherWriters others;

    public OrdinaryWriting(Protocol protocol, ReactiveWriting avro, OtherWriters others) {
        this.protocol = protocol;
        this.avro = avro;
        this.others = others;
    }

    /**
     * Writes a client's request, or a part. Unless the caller names a type, it goes as Avro only where a refusal can be
     * followed with JSON, which takes the handshake and a single value.
     */
    public Mono<Void> request(
            Publisher<?> values,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        boolean named = mediaType != null && mediaType.isConcrete();
        boolean view = OrdinaryBodyResolver.hintsAtView(hints);
        if (!(values instanceof Mono<?> single)) {
            BodyType items = protocol.ordinary().declared(type);
            return items != null && (view || !named)
                    ? json(values, type, items, message, hints)
                    : avro.request(values, type, items, mediaType, message);
        }
        ClientCall call = message instanceof ClientHttpRequest request
                        && request.getAttributes().get(ClientCall.ATTRIBUTE) instanceof ClientCall begun
                ? begun
                : null;
        Object refused = call == null ? null : call.refusedAsAvro();
        if (call != null && refused == null && call.isSendingAgain()) {
            return avro.request(values, type, protocol.ordinary().declared(type), mediaType, message);
        }
        // The source is not subscribed to again: that could repeat whatever produced it.
        return byValue(
                refused == null ? single : Mono.just(refused),
                value -> {
                    BodyType fitting = protocol.ordinary().ofValue(type, value);
                    BodyType body = fitting == null ? protocol.ordinary().declared(type) : fitting;
                    boolean json =
                            view || (call != null && call.sendsJson()) || (!named && (call == null || fitting == null));
                    return body != null && json
                            ? json(Mono.just(value), type, body, message, hints)
                            : avro.request(Mono.just(value), type, body, mediaType, message);
                },
                message);
    }

    private Mono<Void> json(
            Publisher<?> values,
            ResolvableType type,
            BodyType body,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        HttpMessageWriter<Object> writer = others.find(type, MediaType.APPLICATION_JSON);
        if (writer == null && OrdinaryBodyResolver.hintsAtView(hints)) {
            return Mono.error(viewFailure());
        }
        message.getHeaders().setContentType(MediaType.APPLICATION_JSON);
        return writer == null
                ? avro.request(values, type, body, MediaType.APPLICATION_JSON, message)
                : writer.write(values, type, MediaType.APPLICATION_JSON, message, hints);
    }

    /** A caller asks for Avro with the class of a good answer in mind, so an error stays JSON. */
    public Mono<Void> response(
            Publisher<?> values,
            ResolvableType actualType,
            ResolvableType type,
            @Nullable MediaType selected,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        Negotiation negotiation = ReactiveWriting.negotiation(request, response);
        boolean view = OrdinaryBodyResolver.hasView(actualType.getSource()) || OrdinaryBodyResolver.hintsAtView(hints);
        BiFunction<Publisher<?>, @Nullable BodyType, Mono<Void>> write = (all, body) -> {
            HttpStatusCode status = response.getStatusCode();
            boolean error = status != null && status.isError();
            // A functional endpoint selects no type.
            boolean json = body == null || view || error || (selected == null && !negotiation.prefersAvro());
            HttpMessageWriter<Object> writer = json ? others.find(type, MediaType.APPLICATION_JSON) : null;
            if (writer == null) {
                return view ? Mono.error(viewFailure()) : avro.response(all, type, body, selected, request, response);
            }
            MediaType label = selected == null ? null : negotiation.forOther(type.toClass(), selected, error);
            if (label != null) {
                response.getHeaders().setContentType(label);
            }
            return writer.write(all, actualType, type, label, request, response, hints);
        };
        if (!(values instanceof Mono<?> single)) {
            BodyType items = protocol.ordinary().declared(type);
            return items == null
                    ? avro.response(values, type, null, selected, request, response)
                    : Mono.defer(() -> write.apply(values, items));
        }
        return byValue(
                single,
                value -> {
                    BodyType body = protocol.ordinary().ofValue(type, value);
                    return body == null && BodyTypeResolver.holdsRecords(value)
                            ? avro.response(Mono.just(value), type, null, selected, request, response)
                            : write.apply(Mono.just(value), body);
                },
                response);
    }

    private static Mono<Void> byValue(
            Mono<?> source, Function<Object, Mono<Void>> writer, ReactiveHttpOutputMessage message) {
        return source.map(writer)
                .defaultIfEmpty(ReactiveWriting.noBody(message))
                .flatMap(Function.identity());
    }

    private static EncodingException viewFailure() {
        return new EncodingException(
                "A JSON view needs Jackson's writer. Register the Avro writer with AvroHttpSetup, which can hand the body on.");
    }
}
