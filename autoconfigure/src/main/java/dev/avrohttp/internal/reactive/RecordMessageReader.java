package dev.avrohttp.internal.reactive;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.framing.SchemaMemory;
import dev.avrohttp.internal.http.BodyTypes;
import dev.avrohttp.internal.http.ClientCall;
import dev.avrohttp.internal.http.Format;
import dev.avrohttp.internal.http.Inbound;
import dev.avrohttp.internal.http.Problem;
import dev.avrohttp.internal.http.Protocol;
import dev.avrohttp.internal.http.Side;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.DecodingException;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpInputMessage;
import org.springframework.http.codec.HttpMessageReader;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** Reads records in WebFlux and {@code WebClient}. */
public final class RecordMessageReader implements HttpMessageReader<Object> {
    private final Protocol protocol;

    public RecordMessageReader(Protocol protocol) {
        this.protocol = protocol;
    }

    @Override
    public List<MediaType> getReadableMediaTypes() {
        return Format.CLIENT_TYPES;
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        return BodyTypes.canRead(type, mediaType) && target(type, false).kind() != BodyType.Kind.STREAM;
    }

    @Override
    public Mono<Object> readMono(ResolvableType type, ReactiveHttpInputMessage message, Map<String, Object> hints) {
        return Mono.deferContextual(context ->
                        Buffers.whole(fromServer(target(type, false), message, context), message.getBody(), false))
                .map(value -> BodyTypes.adapt(value, type))
                .onErrorMap(Fault.class, RecordMessageReader::clientFailure);
    }

    @Override
    public Flux<Object> read(ResolvableType type, ReactiveHttpInputMessage message, Map<String, Object> hints) {
        BodyType target = target(type, true);
        if (target.kind() != BodyType.Kind.STREAM) {
            return readMono(type, message, hints).flux();
        }
        return Flux.deferContextual(
                        context -> Buffers.records(fromServer(target, message, context), message.getBody(), false))
                .onErrorMap(Fault.class, RecordMessageReader::clientFailure);
    }

    @Override
    public Mono<Object> readMono(
            ResolvableType actualType,
            ResolvableType type,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        return Buffers.whole(
                        fromClient(target(type, false), request, response),
                        request.getBody(),
                        BodyTypes.isRequired(actualType.getSource()))
                .map(value -> BodyTypes.adapt(value, type))
                .onErrorMap(Fault.class, fault -> refusal(fault, response, Mono.empty()));
    }

    @Override
    public Flux<Object> read(
            ResolvableType actualType,
            ResolvableType type,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        BodyType target = target(type, true);
        if (target.kind() != BodyType.Kind.STREAM) {
            return readMono(actualType, type, request, response, hints).flux();
        }
        return Buffers.records(
                        fromClient(target, request, response),
                        request.getBody(),
                        BodyTypes.isRequired(actualType.getSource()))
                .onErrorMap(Fault.class, fault -> refusal(fault, response, Mono.empty()));
    }

    private static BodyType target(ResolvableType type, boolean many) {
        BodyType target = Objects.requireNonNull(BodyTypes.readable(type));
        return many && target.kind() == BodyType.Kind.RECORD ? target.as(BodyType.Kind.STREAM) : target;
    }

    private Inbound fromServer(BodyType target, ReactiveHttpInputMessage message, ContextView context) {
        SchemaMemory memory = context.<SchemaMemory>getOrEmpty(ClientCall.class).orElse(SchemaMemory.NONE);
        Inbound body = new Inbound(protocol, Side.CLIENT, message.getHeaders(), target, memory);
        try {
            body.check();
        } catch (Fault fault) {
            Buffers.drain(message.getBody(), body.drainLimit()).subscribe();
            throw fault;
        }
        return body;
    }

    /** Throws rather than signals, so that a handler which takes a Mono or a Flux does not run before the retry. */
    private Inbound fromClient(BodyType target, ServerHttpRequest request, ServerHttpResponse response) {
        Inbound body = new Inbound(protocol, Side.SERVER, request.getHeaders(), target, SchemaMemory.NONE);
        try {
            body.check();
        } catch (Fault fault) {
            throw refusal(fault, response, Buffers.drain(request.getBody(), body.drainLimit()));
        }
        return body;
    }

    private static AvroRequestException refusal(Fault fault, ServerHttpResponse response, Mono<Void> drain) {
        Problem problem = new Problem(new AvroRequestException(fault));
        response.beforeCommit(() -> drain.then(Mono.fromRunnable(() -> {
            if (problem.isHandshake()) {
                response.setStatusCode(problem.status());
                Problem.askForContainer(response.getHeaders());
            }
        })));
        return problem.exception();
    }

    private static DecodingException clientFailure(Fault fault) {
        return new DecodingException(fault.getMessage(), fault);
    }
}
