package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.memory.WouldBlock;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.body.JsonViews;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.reactor.ReactiveBodies;
import dev.avrohttp.internal.web.reactor.ReactiveBodyReader;
import dev.avrohttp.internal.web.server.AnswerPolicy;
import dev.avrohttp.internal.web.server.MarkedRequests;
import dev.avrohttp.internal.web.server.Problem;
import dev.avrohttp.internal.web.server.ServerExchange;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reads requests in WebFlux. */
public final class ReactiveRequestReader {
    private final AvroHttpContext context;
    private final ReactiveBodyReader reader;

    public ReactiveRequestReader(AvroHttpContext context) {
        this.context = context;
        this.reader = new ReactiveBodyReader(context);
    }

    /** Throws what is known at once, so that a handler which takes a Mono or a Flux does not run before the retry. */
    public Flux<Object> read(
            ResolvableType actualType,
            ResolvableType type,
            boolean many,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        BodyType target = reader.target(type, many);
        AnswerPolicy.requireNoView(target, JsonViews.isDeclared(actualType.getSource()), request.getHeaders());
        BodyReader head = new BodyReader(
                context, Side.SERVER, request.getHeaders(), target, SchemaMemory.NONE, MemoryAccount.NONE);
        ServerExchange exchange = new ReactiveExchange(request, response);
        head.onRoute(exchange.row(context, true), MarkedRequests.asksForExactForm(exchange, target));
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
        AnswerPolicy policy = new AnswerPolicy(context, exchange);
        boolean handlerRunsFirst = ReactiveAdapterRegistry.getSharedInstance().getAdapter(actualType.toClass()) != null;
        AtomicBoolean handled = new AtomicBoolean(handlerRunsFirst);
        if (Format.isAvro(Format.contentType(request.getHeaders()))) {
            response.beforeCommit(() -> Mono.fromRunnable(() -> {
                if (handled.get()) {
                    policy.completeRefusal();
                }
            }));
        }
        boolean required = JavaTypes.isRequired(actualType.getSource());
        return ExchangeWebFilter.withAccount(
                        context,
                        request,
                        account ->
                                reader.read(head.charging(account), type, many, account, request.getBody(), required))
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
}
