package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.memory.WouldBlock;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.BodyTypeResolver;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.client.Answer;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.server.AnswerPolicy;
import dev.avrohttp.internal.web.server.ExactPolicy;
import dev.avrohttp.internal.web.server.Problem;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ReactiveHttpInputMessage;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads requests in WebFlux and responses in {@code WebClient}. */
public final class ReactiveBodyReader {

    private final AvroHttpContext context;

    public ReactiveBodyReader(AvroHttpContext context) {
        this.context = context;
    }

    private BodyType target(ResolvableType type, boolean many) {
        BodyType target = Objects.requireNonNull(context.readable(type));
        return many && target.kind() == BodyType.Kind.RECORD ? target.as(BodyType.Kind.STREAM) : target;
    }

    /** With {@code many}, each record is an element; otherwise the whole body is one. */
    public Flux<Object> response(ResolvableType type, boolean many, ReactiveHttpInputMessage message) {
        return Flux.deferContextual(view -> Flux.using(
                        context.budget()::openUnshared,
                        account -> {
                            SchemaMemory memory =
                                    view.<SchemaMemory>getOrEmpty(Answer.class).orElse(SchemaMemory.NONE);
                            BodyReader body = new BodyReader(
                                    context, Side.CLIENT, message.getHeaders(), target(type, many), memory, account);
                            try {
                                body.check();
                            } catch (Fault fault) {
                                return ReactiveBodies.drain(message.getBody(), body.drainLimit())
                                        .then(Mono.error(fault));
                            }
                            return read(body, type, many, account, message.getBody(), false);
                        },
                        MemoryAccount::close))
                .onErrorMap(Fault.class, ReactiveBodyReader::failure);
    }

    private Flux<Object> read(
            BodyReader body,
            ResolvableType type,
            boolean many,
            MemoryAccount account,
            Flux<DataBuffer> buffers,
            boolean required) {
        return target(type, many).kind() == BodyType.Kind.STREAM
                ? ReactiveBodies.records(body, buffers, required)
                : ReactiveBodies.whole(body, account, buffers, required)
                        .map(value -> BodyTypeResolver.adapt(value, type))
                        .flux();
    }

    /** Throws what is known at once, so that a handler which takes a Mono or a Flux does not run before the retry. */
    public Flux<Object> request(
            ResolvableType actualType,
            ResolvableType type,
            boolean many,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        BodyType target = target(type, many);
        AnswerPolicy.requireNoView(target, JsonViews.isDeclared(actualType.getSource()), request.getHeaders());
        BodyReader head = new BodyReader(
                context, Side.SERVER, request.getHeaders(), target, SchemaMemory.NONE, MemoryAccount.NONE);
        new ExactPolicy(context, new ReactiveExchange(request, response)).prepare(head, target);
        try {
            head.check();
            checkStart(head, request);
        } catch (Fault fault) {
            throw refusal(fault, response, ReactiveBodies.drain(request.getBody(), head.drainLimit()));
        }
        String codings = head.betterCodings();
        if (codings != null && !response.isCommitted()) {
            response.getHeaders().set(HttpHeaders.ACCEPT_ENCODING, codings);
        }
        AnswerPolicy policy = new AnswerPolicy(context, new ReactiveExchange(request, response));
        boolean handlerRunsFirst = ReactiveAdapterRegistry.getSharedInstance().getAdapter(actualType.toClass()) != null;
        AtomicBoolean handled = new AtomicBoolean(handlerRunsFirst);
        if (Format.isAvro(Format.contentType(request.getHeaders()))) {
            response.beforeCommit(() -> Mono.fromRunnable(() -> {
                if (handled.get()) {
                    policy.completeRefusal();
                }
            }));
        }
        boolean required = BodyTypeResolver.isRequired(actualType.getSource());
        return ExchangeWebFilter.withAccount(
                        context,
                        request,
                        account -> read(head.charging(account), type, many, account, request.getBody(), required))
                .doOnNext(value -> handled.set(true))
                .onErrorMap(
                        Fault.class,
                        fault -> refusal(handled.get() ? policy.afterHandler(fault) : fault, response, Mono.empty()));
    }

    private static void checkStart(BodyReader body, ServerHttpRequest request) {
        ExchangeWebFilter.Start start = ExchangeWebFilter.start(request);
        Fault fault;
        try {
            fault = start == null ? null : body.faultInStart(start.bytes());
        } catch (WouldBlock registryIsDown) {
            fault = Objects.requireNonNull(start).fault();
        }
        if (fault != null) {
            throw body.failed(fault);
        }
    }

    private static AvroRequestException refusal(Fault fault, ServerHttpResponse response, Mono<Void> drain) {
        Problem problem = new Problem(new AvroRequestException(fault));
        response.beforeCommit(() -> drain.then(Mono.fromRunnable(() -> {
            if (problem.isHandshake()) {
                response.setStatusCode(problem.status());
                response.getHeaders().putAll(problem.exception().getHeaders());
            }
        })));
        return problem.exception();
    }

    /** Reads a response that is at hand. */
    public @Nullable Object whole(ResolvableType type, HttpHeaders headers, SchemaMemory memory, byte[] body) {
        try {
            BodyReader reader =
                    new BodyReader(context, Side.CLIENT, headers, target(type, false), memory, MemoryAccount.NONE);
            reader.check();
            Object value = reader.decode(Bytes.of(body));
            return value == null ? null : BodyTypeResolver.adapt(value, type);
        } catch (Fault fault) {
            throw failure(fault);
        }
    }

    static DecodingException failure(Fault fault) {
        return new DecodingException(fault.getMessage(), fault);
    }
}
