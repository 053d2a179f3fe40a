package dev.avrohttp.internal.web.client.reactive;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.Onlookers;
import dev.avrohttp.internal.web.client.CallTarget;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.client.Form;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.Payload;
import dev.avrohttp.internal.web.client.ResponseKind;
import dev.avrohttp.internal.web.client.ResponseTypeCapture;
import dev.avrohttp.internal.web.client.Route;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.reactor.NettyPipeline;
import dev.avrohttp.internal.web.reactor.ReactiveBodies;
import dev.avrohttp.internal.web.reactor.ReactiveBodyWriter;
import java.net.URI;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.client.reactive.ClientHttpRequestDecorator;
import org.springframework.web.reactive.function.BodyInserters;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One call of a {@code WebClient}. {@link #run} lies above the application's filters, so that each attempt passes them afresh. {@link
 * #exchange} lies below them, where it sets the headers that belong to one hop, and turns an answer in the exact form back into JSON.
 */
final class ReactiveCall implements ExchangeFunction, CallTarget {
    /** The attribute of the connector's request that leads a writer to its call. */
    static final String ATTRIBUTE = ReactiveCall.class.getName();

    private static final String URI_TEMPLATE = WebClient.class.getName() + ".uriTemplate";

    private final ClientCall call;

    private final AvroHttpContext context;
    private final AnswerRestorer restorer;
    private final ClientRequest original;
    private final @Nullable ExchangeFilterFunction filters;
    private final boolean watched;
    private final ExchangeFunction next;

    /** Why the source of a stream has failed. The server's refusal may arrive before that error does. */
    private volatile @Nullable Throwable sourceFailure;

    ReactiveCall(
            Handshake handshake,
            ClientRequest request,
            @Nullable ExchangeFilterFunction filters,
            List<ExchangeFilterFunction> own,
            Object client,
            ExchangeFunction next) {
        this.context = handshake.context();
        this.original = request;
        this.filters = filters;
        this.watched = !own.isEmpty();
        this.next = next;
        if (request.attributes().get(ResponseTypeCapture.ATTRIBUTE) instanceof ResponseTypeCapture captured) {
            this.call = handshake.begin(this, captured.kind(context), request.headers());
            call.setReader(() -> captured.readerIn(client), () -> onlookers().checkAll(own));
        } else {
            this.call = handshake.begin(this, ResponseKind.UNKNOWN, request.headers());
        }
        this.restorer = new AnswerRestorer(call, context, request.method());
    }

    /** Returns null for a message that leads to no call. */
    static @Nullable ReactiveCall of(ReactiveHttpOutputMessage message) {
        return message instanceof ClientHttpRequest request
                ? (ReactiveCall) request.getAttributes().get(ATTRIBUTE)
                : null;
    }

    @Override
    public Route route() {
        return Route.of(original.method(), original.url(), original.attributes().get(URI_TEMPLATE));
    }

    @Override
    public URI address() {
        return original.url();
    }

    Mono<ClientResponse> run() {
        boolean bodiless = original.body().equals(BodyInserters.empty());
        return attempt(
                call.asksForAvro(original.headers(), bodiless)
                        ? ClientRequest.from(original)
                                .headers(headers -> call.ask(headers, bodiless))
                                .build()
                        : original);
    }

    /** A further attempt is the same request. The writer finds in the call what to send in it. */
    private Mono<ClientResponse> attempt(ClientRequest request) {
        Mono<ClientResponse> answer = filters == null ? exchange(request) : filters.filter(request, this);
        Mono<Mono<ClientResponse>> outcome = answer.map(response -> call.takeRepeat()
                ? response.releaseBody().onErrorComplete().then(Mono.defer(() -> attempt(request)))
                : restorer.finish(response));
        if (watched) {
            // A filter may fail for any 4xx, and so for the one that asks for another attempt.
            outcome = outcome.onErrorResume(ex -> call.takeRepeat() ? Mono.just(attempt(request)) : Mono.error(ex));
        }
        return outcome.flatMap(Function.identity());
    }

    @Override
    public Mono<ClientResponse> exchange(ClientRequest request) {
        if (!request.logPrefix().equals(original.logPrefix())) {
            // A filter is making a request of its own, as for a token.
            return next.exchange(request);
        }
        // An unknown function may copy the request, and then only its attributes survive.
        ClientRequest sent = onlookers().check(next.getClass()) == null
                ? new ConnectedRequest(request, this)
                : ClientRequest.from(request).attribute(ATTRIBUTE, this).build();
        return Mono.defer(() -> {
                    call.beginHop();
                    return next.exchange(sent);
                })
                .flatMap(this::receive);
    }

    private Mono<ClientResponse> receive(ClientResponse response) {
        Throwable cause = sourceFailure;
        return cause == null
                ? restorer.receive(response)
                : response.releaseBody().onErrorComplete().then(Mono.error(cause));
    }

    /** Is called as the connector's request is about to be written. */
    void connected(ClientHttpRequest request) {
        request.getAttributes().put(ATTRIBUTE, this);
        offerAtCommit(request, false);
    }

    /** The actions that a filter has registered run before this one, so they neither see the offer nor relabel a body in the exact form. */
    private void offerAtCommit(ClientHttpRequest request, boolean exact) {
        if (call.hasOffer()) {
            request.beforeCommit(() -> Mono.fromRunnable(() -> {
                call.offer(request.getHeaders(), onlookerBelow(request), watched);
                if (exact) {
                    ExactHeaders.labelAsExact(request.getHeaders());
                }
            }));
        }
    }

    private Onlookers onlookers() {
        return context.automatic().onlookers();
    }

    /** Returns what would see Avro in both directions, if anything would. */
    private @Nullable Obstacle onlookerBelow(ClientHttpRequest request) {
        ClientHttpRequest innermost = request;
        while (innermost instanceof ClientHttpRequestDecorator decorator) {
            innermost = decorator.getDelegate();
        }
        Obstacle found = Connectors.check(next, onlookers());
        return found != null ? found : NettyPipeline.check(innermost, innermost::getNativeRequest, onlookers());
    }

    /** Returns what could see the bytes that are written to a request, if anything could. */
    private @Nullable Obstacle onlookerOf(ClientHttpRequest request) {
        Obstacle found = onlookers().check(request.getClass());
        if (found != null) {
            return found;
        }
        return request instanceof ClientHttpRequestDecorator decorator
                ? onlookerOf(decorator.getDelegate())
                : onlookerBelow(request);
    }

    /** The source of a body is not subscribed to for a further attempt. */
    Mono<?> source(Mono<?> first) {
        Object refused = call.refusedValue();
        return refused == null ? first : Mono.just(refused);
    }

    /**
     * Writes the body of this attempt, or returns null if that is left to Jackson.
     *
     * @param values the records of a stream, whose payload has no value
     * @param written has Jackson write what takes the place of a value that has been walked
     */
    @Nullable
    Mono<Void> write(
            Payload payload, Publisher<?> values, ClientHttpRequest request, Function<Object, Mono<Void>> written) {
        Form form = call.encode(payload, request.getHeaders(), () -> onlookerOf(request));
        call.ask(request.getHeaders(), false);
        offerAtCommit(request, form instanceof Form.Exact);
        if (form instanceof Form.Json json) {
            return json.written() == null ? null : written.apply(json.written());
        }
        if (form instanceof Form.Avro avro && payload.value() == null) {
            return ReactiveBodyWriter.write(
                    Flux.from(values).doOnError(ex -> sourceFailure = ex), avro.writer(), MemoryAccount.NONE, request);
        }
        return ReactiveBodies.offLoopIfNeeded(MemoryAccount.NONE, call::bytes)
                .flatMap(body -> ReactiveBodies.send(body, request, call.replacesJson() ? call::noteSent : () -> {}));
    }
}
