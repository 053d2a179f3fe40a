package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.Onlookers;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.body.Wrappers;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Offer;
import dev.avrohttp.internal.web.reactor.NettyPipeline;
import dev.avrohttp.internal.web.reactor.ReactiveBodies;
import dev.avrohttp.internal.web.reactor.ReactiveBodyReader;
import dev.avrohttp.internal.web.server.CallStack;
import dev.avrohttp.internal.web.server.ExactAnswer;
import dev.avrohttp.internal.web.server.ExactExchange;
import dev.avrohttp.internal.web.server.Problem;
import dev.avrohttp.internal.web.server.ServerExchange;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.reactive.result.condition.ConsumesRequestCondition;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The {@link ExactExchange} of WebFlux. It finds the onlookers among the decorators that the filters have added. */
final class ReactiveExactExchange extends ExactExchange {
    private static final Wrappers<ServerHttpRequestDecorator> REQUESTS =
            new Wrappers<>(ServerHttpRequestDecorator.class, ServerHttpRequestDecorator::getDelegate, "getBody");
    private static final Wrappers<ServerHttpResponseDecorator> RESPONSES = new Wrappers<>(
            ServerHttpResponseDecorator.class, ServerHttpResponseDecorator::getDelegate, "writeWith", Publisher.class);

    private final ServerWebExchange wire;
    private final ServerExchange onWire;
    private final ServerHttpRequest request;
    private final ServerHttpResponse response;

    /** The body in the exact form, which is taken from the wire once, when it is first needed. It is empty if it has no bytes. */
    private final Mono<ReceivedExactBody> received;

    /** The JSON that the application gets. */
    private final Flux<DataBuffer> body = Flux.defer(this::json);

    private volatile boolean taken;
    private volatile boolean released;
    private volatile boolean handedToJackson;
    private volatile @Nullable Class<?> lastAsker;

    ReactiveExactExchange(AvroHttpContext context, ServerWebExchange exchange) {
        this(context, exchange, new ReactiveExchange(exchange.getRequest(), exchange.getResponse()));
    }

    private ReactiveExactExchange(AvroHttpContext context, ServerWebExchange exchange, ServerExchange onWire) {
        super(
                context,
                onWire,
                onWire.requestHeaders().getFirst(Offer.HEADER),
                onWire.requestHeaders().getFirst(HttpHeaders.CONTENT_TYPE));
        this.wire = exchange;
        this.onWire = onWire;
        this.received = hasExactBody() ? Mono.defer(this::take).cache() : Mono.empty();
        this.request = new JsonRequest(exchange.getRequest());
        this.response = hasExactBody() ? new RefusableResponse(exchange.getResponse(), this) : exchange.getResponse();
    }

    /** A request with the headers and the body that it would have had without the library. */
    private final class JsonRequest extends ServerHttpRequestDecorator {
        private final HttpHeaders headers;

        JsonRequest(ServerHttpRequest delegate) {
            super(delegate);
            this.headers = ShownHeaders.of(
                    delegate.getHeaders(),
                    ReactiveExactExchange.this::shownHeader,
                    isWatched() ? ReactiveExactExchange.this::length : null);
        }

        @Override
        public HttpHeaders getHeaders() {
            return headers;
        }

        @Override
        public Flux<DataBuffer> getBody() {
            if (isWatched() && !hasExactBody() && !released) {
                // Reactor's stack will not show who has subscribed. This is a route's first request, so the time does
                // not matter.
                lastAsker = asker();
            }
            return isWatched() ? body : super.getBody();
        }
    }

    private static @Nullable Class<?> asker() {
        return CallStack.nearest(type -> CallStack.isPlumbing(type) || ServerHttpRequest.class.isAssignableFrom(type));
    }

    /** Passes the request down the chain, and answers it itself if the client is to send it again. */
    Mono<Void> run(WebFilterChain chain) {
        wire.getAttributes().put(ATTRIBUTE, this);
        Obstacle ahead = isWatched() ? onlookerAhead() : null;
        if (ahead != null) {
            watchedBy(ahead);
        }
        if (isWatched()) {
            wire.getResponse().beforeCommit(() -> Mono.fromRunnable(this::sayWord));
        }
        ServerWebExchange shown =
                wire.mutate().request(request).response(response).build();
        if (!hasExactBody()) {
            return chain.filter(shown);
        }
        if (ahead != null) {
            refuse("A handler ahead of the library's filter needs JSON.");
        }
        return Mono.using(
                () -> account,
                unused -> (ahead != null ? Mono.<Void>empty() : chain.filter(shown))
                        .doOnError(ex -> answering(HttpStatus.INTERNAL_SERVER_ERROR.value()))
                        .onErrorComplete(ex -> refusal() != null)
                        .then(Mono.defer(this::sendRefusal)),
                MemoryAccount::close);
    }

    private @Nullable Obstacle onlookerAhead() {
        Obstacle found = context.automatic().onlookers().checkWrappers(wire.getRequest(), REQUESTS);
        return found != null ? found : onlookerInPipeline();
    }

    private @Nullable Obstacle onlookerInPipeline() {

        return NettyPipeline.check(
                RESPONSES.innermost(wire.getResponse(), null),
                () -> ServerHttpResponseDecorator.getNativeResponse(wire.getResponse()),
                context.automatic().onlookers());
    }

    /** The filters' own actions have been registered by now, so this one has the last word. */
    @Override
    protected void keepVary() {
        super.keepVary();
        wire.getResponse().beforeCommit(() -> Mono.fromRunnable(this::restoreVary));
    }

    private void sayWord() {
        String word = word();
        // With no handler, it is the mapping that takes no JSON.
        if (word != null
                && (onWire.handler() != null || onWire.status() != HttpStatus.UNSUPPORTED_MEDIA_TYPE.value())) {
            onWire.setResponseHeader(ExactHeaders.REQUEST, word);
        }
    }

    private Mono<Void> sendRefusal() {
        answering(onWire.status());
        Problem refusal = refusal();
        if (refusal == null || wire.getResponse().isCommitted()) {
            return Mono.empty();
        }
        return (taken
                        ? Mono.<Void>empty()
                        : ReactiveBodies.drain(wire.getRequest().getBody(), drainLimit()))
                .then(Mono.defer(() -> ProblemHandler.render(refusal, wire.getResponse())));
    }

    private Mono<ReceivedExactBody> take() {
        taken = true;
        Limits limits = context.limits();
        return ReactiveBodies.join(
                        wire.getRequest().getBody(),
                        account,
                        size -> size <= limits.maxBodySize(),
                        () -> limits.bodyTooLarge("more"),
                        drainLimit())
                .filter(bytes -> bytes.size() > 0)
                .flatMap(bytes -> ReactiveBodies.offLoopIfNeeded(account, () -> {
                    ReceivedExactBody exact = receive(bytes.all());
                    exact.check();
                    return exact;
                }))
                .doOnError(Fault.class, this::refuse);
    }

    private Flux<DataBuffer> json() {
        if (!handedToJackson) {
            watchedBy(CallStack.reader(lastAsker));
        }
        if (!hasExactBody()) {
            return wire.getRequest().getBody();
        }
        return received.flatMapMany(exact -> {
                    if (!released) {
                        exact.checkSmall();
                    }
                    return ReactiveBodies.json(exact);
                })
                .doOnError(Fault.class, this::refuse)
                .onErrorMap(Fault.class, ReactiveBodyReader::failure);
    }

    /** Returns the lines of {@code Content-Length} to an onlooker, or null for those on the wire. */
    private @Nullable List<String> length() {
        // The mapping asks of every request, and only whether there is a body. A look at the stack is too slow for
        // every exact one.
        if (hasExactBody() && released && onWire.handler() == null) {
            return List.of("1");
        }
        Class<?> asker = asker();
        if (asker == ConsumesRequestCondition.class) {
            return hasExactBody() ? List.of("1") : null;
        }

        watchedBy(CallStack.reader(asker));
        if (!hasExactBody()) {
            return null;
        }
        long length = jsonLength();
        if (length < 0 && !released) {
            // The body has not arrived, and a filter cannot wait for a header.
            refuse("A filter has asked for the length of the JSON.");
        }
        return length < 0 ? List.of() : List.of(Long.toString(length));
    }

    /**
     * Is called by the innermost filter. A handler that takes a {@code Mono} runs before its body is read, so whatever may ask the client for
     * another form is settled here.
     *
     * @param handler finds the handler that the request will get
     */
    Mono<Void> release(ServerWebExchange exchange, Supplier<Mono<Object>> handler, WebFilterChain chain) {
        ServerExchange current = new ReactiveExchange(exchange.getRequest(), exchange.getResponse());
        return (hasExactBody() && !context.automatic().isEnabled() ? handler.get() : Mono.empty())
                .singleOptional()
                .flatMap(found -> {
                    admit(current, found.orElse(null));
                    // A connection that has failed is reported to whoever reads the body.
                    return refusal() == null ? received.onErrorComplete() : Mono.empty();
                })
                .then(Mono.defer(() -> {
                    releaseToHandler();
                    released = true;
                    return chain.filter(withLength(exchange));
                }));
    }

    /** A filter that changes a request copies its headers, and the copy cannot work a length out. */
    @SuppressWarnings("ReferenceEquality")
    private ServerWebExchange withLength(ServerWebExchange exchange) {
        ServerHttpRequest outermost = exchange.getRequest();
        if (outermost == request || hasOnlooker()) {
            return exchange;
        }
        HttpHeaders headers = ShownHeaders.of(outermost.getHeaders(), name -> null, () -> {
            List<String> lines = length();
            return outermost.getHeaders().get(HttpHeaders.CONTENT_LENGTH) == null ? lines : null;
        });
        return exchange.mutate()
                .request(new ServerHttpRequestDecorator(outermost) {
                    @Override
                    public HttpHeaders getHeaders() {
                        return headers;
                    }
                })
                .build();
    }

    /** Is called as Jackson's decoder is about to get the body. Returns what has come between, if anything has. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Obstacle handOver(ServerHttpRequest outermost) {
        handedToJackson = true;
        Onlookers onlookers = context.automatic().onlookers();
        // A decorator may count on being asked for the body only once.
        Obstacle decorator = onlookers.checkWrappers(outermost, REQUESTS);
        return decorator != null || outermost.getBody() == body
                ? decorator
                : onlookers.checkWrappers(outermost, REQUESTS, request);
    }

    /** Runs work that charges the body's account. It leaves the event loop if it has to wait for memory. */
    <T> Mono<T> charged(Callable<@Nullable T> work) {
        return ReactiveBodies.offLoopIfNeeded(account, work);
    }

    /** Returns what could see the bytes that are written to a response, if anything could. */
    @Nullable
    Obstacle onlookerOf(ServerHttpResponse outermost) {
        Obstacle found = context.automatic().onlookers().checkWrappers(outermost, RESPONSES, response);
        return found != null ? found : onlookerInPipeline();
    }

    Mono<Void> write(ExactAnswer answer, ServerHttpResponse outermost) {
        // The filters' own actions have been registered by now, so this one has the last word.
        wire.getResponse()
                .beforeCommit(() -> Mono.fromRunnable(() -> {
                    if (onWire.status() / 100 == 2) {
                        answer.label(onWire, wire.getResponse().getHeaders().getFirst(HttpHeaders.CONTENT_TYPE));
                    }
                }));
        return ReactiveBodies.send(answer.encoded(), outermost);
    }
}
