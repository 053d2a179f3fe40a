package dev.avrohttp.internal.web.server.reactive;

import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.client.Answer;
import dev.avrohttp.internal.web.client.CallProgress;
import dev.avrohttp.internal.web.client.Handshake;
import dev.avrohttp.internal.web.client.Proxies;
import dev.avrohttp.internal.web.client.ResponseRestorer;
import dev.avrohttp.internal.web.client.ResponseTypeCapture;
import dev.avrohttp.internal.web.client.Route;
import dev.avrohttp.internal.web.client.SentAttempt;
import dev.avrohttp.internal.web.http.Format;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.util.Assert;
import org.springframework.web.reactive.function.BodyInserters;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** Runs the handshake around a {@code WebClient}'s requests. */
public final class HandshakeFilter implements ExchangeFilterFunction {
    private static final String URI_TEMPLATE = WebClient.class.getName() + ".uriTemplate";

    /** The request attribute that holds why the source of a stream failed. The server's refusal may arrive before that error does. */
    private static final String SOURCE_FAILURE = HandshakeFilter.class.getName() + ".sourceFailure";

    private final Handshake handshake;

    private HandshakeFilter(Handshake handshake) {
        this.handshake = handshake;
    }

    /**
     * The filter comes first, so that the application's own see every attempt. Returns a builder whose clients tell it what each answer
     * is read as.
     */
    public static WebClient.Builder install(WebClient.Builder builder, Handshake handshake) {
        builder.filters(filters -> {
            if (filters.stream().noneMatch(HandshakeFilter.class::isInstance)) {
                filters.add(0, new HandshakeFilter(handshake));
            }
        });
        // A mock, or a builder that is watched already, stays as it is.
        return builder.getClass().getName().endsWith(".DefaultWebClientBuilder")
                ? watch(WebClient.Builder.class, builder)
                : builder;
    }

    @SuppressWarnings("ReferenceEquality")
    private static <T> T watch(Class<T> type, T target) {
        return Proxies.around(type, target, invocation -> {
            Object result = invocation.proceed();
            if (result instanceof WebClient.RequestBodyUriSpec request) {
                return ResponseTypeCapture.watch(
                        WebClient.RequestBodyUriSpec.class, WebClient.ResponseSpec.class, request, request::attribute);
            }
            return result instanceof WebClient client
                    ? watch(WebClient.class, client)
                    : result instanceof WebClient.Builder builder && result != target
                            ? watch(WebClient.Builder.class, builder)
                            : result;
        });
    }

    @SuppressWarnings("unchecked")
    static Publisher<?> reportingFailure(Publisher<?> source, Map<String, Object> attributes) {
        return attributes.get(SOURCE_FAILURE) instanceof Consumer<?> failure
                ? Flux.from(source).doOnError((Consumer<Throwable>) failure)
                : source;
    }

    @Override
    public Mono<ClientResponse> filter(ClientRequest original, ExchangeFunction next) {
        return Mono.defer(() -> {
            CallProgress call = new CallProgress(handshake.begin(
                    () -> Route.of(
                            original.method(),
                            original.url(),
                            original.attribute(URI_TEMPLATE).orElse(null)),
                    original::url,
                    ResponseTypeCapture.reading(handshake.context(), original.attributes()),
                    original.headers()));
            AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
            ClientRequest request = ClientRequest.from(original)
                    .attribute(CallProgress.ATTRIBUTE, call)
                    .attribute(SOURCE_FAILURE, (Consumer<Throwable>) failure::set)
                    .headers(headers -> call.prepare(headers, original.body().equals(BodyInserters.empty())))
                    .build();
            Mono<ClientResponse> attempt = Mono.defer(() -> next.exchange(request))
                    .flatMap(response -> {
                        Throwable cause = failure.get();
                        return cause == null
                                ? Mono.just(response)
                                : response.releaseBody().onErrorComplete().then(Mono.error(cause));
                    });
            return send(attempt, call).flatMap(response -> restore(response, original.method(), call.sent()));
        });
    }

    /** A further attempt is the same request. The writer finds in the call what to send in it. */
    private static Mono<ClientResponse> send(Mono<ClientResponse> attempt, CallProgress call) {
        return attempt.flatMap(response -> {
            HttpHeaders headers = response.headers().asHttpHeaders();
            if (call.sent().needsBody(response.statusCode(), headers)) {
                return response.bodyToMono(byte[].class)
                        .defaultIfEmpty(new byte[0])
                        .flatMap(body -> call.sendsAgain(response.statusCode(), headers, body)
                                ? send(attempt, call)
                                : Mono.just(with(response, headers, Bytes.of(body))));
            }
            return call.sendsAgain(response.statusCode(), headers, null)
                    ? response.releaseBody().onErrorComplete().then(send(attempt, call))
                    : Mono.just(response);
        });
    }

    /** See {@link ResponseRestorer}. */
    private Mono<ClientResponse> restore(ClientResponse response, HttpMethod method, SentAttempt sent) {
        ResponseRestorer restorer = ResponseRestorer.of(
                sent, method, response.statusCode(), response.headers().asHttpHeaders());
        if (restorer == null) {
            return Mono.just(carrying(response, sent.answer()));
        }
        if (!restorer.isWhole()) {
            ClientResponse plain = with(
                    response,
                    restorer.decompressedHeaders(),
                    body -> ReactiveBodies.decompressed(body, restorer)
                            .map(piece -> ReactiveBodies.wrap(Bytes.of(piece))));
            return Mono.just(carrying(plain, sent.answer()));
        }
        return ReactiveBodies.copies(response.bodyToFlux(DataBuffer.class))
                .collect(() -> new ByteOutput(1024), (wire, bytes) -> {
                    if (bytes.length > restorer.limits().maxBodySize() - wire.size()) {
                        throw restorer.limits().bodyTooLarge("more");
                    }
                    wire.write(bytes);
                })
                .flatMap(wire -> ReactiveBodies.offLoopIfNeeded(
                        MemoryAccount.NONE, () -> restorer.restore(wire.bytes(), Schedulers.isInNonBlockingThread())))
                .map(restored -> carrying(
                        with(
                                response,
                                restored.headers(),
                                unused -> ReactiveBodies.buffers(
                                        restored.body(), restored.answer().exact())),
                        restored.answer()))
                .onErrorMap(Fault.class, fault -> new DecodingException(fault.getMessage(), fault));
    }

    private static ClientResponse with(ClientResponse response, HttpHeaders headers, Bytes body) {
        return with(response, headers, unused -> Flux.defer(() -> Flux.just(ReactiveBodies.wrap(body))));
    }

    private static ClientResponse with(
            ClientResponse response, HttpHeaders headers, Function<Flux<DataBuffer>, Flux<DataBuffer>> body) {
        return response.mutate()
                .headers(own -> {
                    own.clear();
                    own.addAll(headers);
                })
                .body(body)
                .build();
    }

    /** Carries the answer to our reader, in the context of whatever subscribes to the body. */
    private ClientResponse carrying(ClientResponse response, Answer answer) {
        if (!Format.isAvro(Format.contentType(response.headers().asHttpHeaders())) && answer.coding() == null) {
            return response;
        }
        Context carrier = Context.of(Answer.class, answer);
        return Proxies.around(ClientResponse.class, response, invocation -> switch (invocation.name()) {
            case "createException" -> exception(response, answer);
            case "createError" -> exception(response, answer).flatMap(Mono::error);
            default -> {
                Object result = invocation.proceed();
                yield result instanceof Mono<?> mono
                        ? mono.contextWrite(carrier)
                        : result instanceof Flux<?> flux ? flux.contextWrite(carrier) : result;
            }
        });
    }

    /** Spring would decode the body without its headers, which name the schema. */
    private Mono<WebClientResponseException> exception(ClientResponse response, Answer answer) {
        HttpHeaders headers = response.headers().asHttpHeaders();
        AvroHttpContext context = handshake.context();
        return !Format.isAvro(Format.contentType(headers))
                ? response.createException()
                : response.createException()
                        .doOnNext(ex -> ex.setBodyDecodeFunction(type -> context.readable(type) == null
                                ? rawBody(ex, type)
                                : new ReactiveBodyReader(context)
                                        .whole(type, headers, answer, ex.getResponseBodyAsByteArray())));
    }

    private static Object rawBody(WebClientResponseException ex, ResolvableType type) {
        Assert.state(
                type.toClass() == byte[].class || type.toClass() == String.class,
                () -> "An Avro body cannot be read as " + type + ".");
        return type.toClass() == String.class ? ex.getResponseBodyAsString() : ex.getResponseBodyAsByteArray();
    }
}
