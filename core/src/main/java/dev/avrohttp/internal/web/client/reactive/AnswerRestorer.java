package dev.avrohttp.internal.web.client.reactive;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.ReceivedBody;
import dev.avrohttp.internal.web.client.Answer;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.client.ForwardingProxy;
import dev.avrohttp.internal.web.client.ResponseRestorer;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.reactor.ReactiveBodies;
import dev.avrohttp.internal.web.reactor.ReactiveBodyReader;
import java.lang.reflect.Method;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.util.Assert;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** Makes a {@code WebClient}'s answer what it would have been without the handshake. A failure of its body waits for whoever reads that. */
record AnswerRestorer(ClientCall call, AvroHttpContext context, HttpMethod method) {
    /** Shows an answer to its call, below the filters. Returns what they are to see. */
    Mono<ClientResponse> receive(ClientResponse response) {
        HttpHeaders headers = response.headers().asHttpHeaders();
        if (!call.needsBody(response.statusCode(), headers)) {
            return receive(response, null);
        }
        return response.bodyToMono(byte[].class)
                .defaultIfEmpty(new byte[0])
                .flatMap(body -> receive(with(response, headers, unused -> buffer(Bytes.of(body))), body));
    }

    @SuppressWarnings("ReferenceEquality")
    private Mono<ClientResponse> receive(ClientResponse response, byte @Nullable [] refusal) {
        HttpHeaders headers = response.headers().asHttpHeaders();
        call.receive(response.statusCode(), headers, refusal);
        HttpHeaders shown = call.withoutHopHeaders(headers);
        if (call.isExact(headers)) {
            return Mono.just(with(response, shown, wire -> new ExactAnswerBody(wire, headers, call)));
        }
        ClientResponse plain = shown == headers ? response : with(response, shown, Function.identity());
        return call.standsInForJson() ? restore(plain) : Mono.just(plain);
    }

    /** Does above the filters what {@link #receive} has left. */
    Mono<ClientResponse> finish(ClientResponse response) {
        Mono<ClientResponse> restored = call.standsInForJson() ? Mono.just(response) : restore(response);
        return call.mayReadRecords()
                        || Format.isAvro(Format.contentType(response.headers().asHttpHeaders()))
                ? restored.map(this::carrying)
                : restored;
    }

    /** See {@link ResponseRestorer}. */
    private Mono<ClientResponse> restore(ClientResponse response) {
        HttpHeaders headers = response.headers().asHttpHeaders();
        ResponseRestorer restorer = ResponseRestorer.of(call, method, response.statusCode(), headers);
        if (restorer == null) {
            return Mono.just(response);
        }
        if (!restorer.isWhole()) {
            return Mono.just(with(
                    response,
                    restorer.decompressedHeaders(),
                    body -> DecompressedBody.of(body, restorer).map(piece -> ReactiveBodies.wrap(Bytes.of(piece)))));
        }
        // The headers that a container stands for depend on its bytes, so those are read at once.
        return ReactiveBodies.collect(response.bodyToFlux(DataBuffer.class), headers, call.limits())
                .flatMap(wire -> ReactiveBodies.offLoopIfNeeded(
                        MemoryAccount.NONE, () -> restorer.restore(wire, Schedulers.isInNonBlockingThread())))
                .map(restored -> with(response, restored.headers(), unused -> buffer(restored.body())))
                .onErrorResume(ex -> ex instanceof Fault fault
                        ? Mono.error(ReactiveBodyReader.failure(fault))
                        : Mono.just(with(response, headers, unused -> Flux.error(ex))));
    }

    private static Flux<DataBuffer> buffer(Bytes body) {
        return Flux.defer(() -> Flux.just(ReactiveBodies.wrap(body)));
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

    /** Carries the answer to the reader of records, in the context of whatever subscribes to the body. */
    private ClientResponse carrying(ClientResponse response) {
        Answer answer = call.answer();
        if (!Format.isAvro(Format.contentType(response.headers().asHttpHeaders())) && answer.coding() == null) {
            return response;
        }
        Context carrier = Context.of(ReceivedBody.class, answer);
        return new ForwardingProxy<>(response) {
            @Override
            protected @Nullable Object intercept(Method called, @Nullable Object @Nullable [] arguments) {
                return switch (called.getName()) {
                    case "createException" -> exception(response, answer);
                    case "createError" -> exception(response, answer).flatMap(Mono::error);
                    default -> withContext(proceed(called, arguments), carrier);
                };
            }
        }.as(ClientResponse.class);
    }

    private static @Nullable Object withContext(@Nullable Object result, Context carrier) {
        if (result instanceof Mono<?> mono) {
            return mono.contextWrite(carrier);
        }
        return result instanceof Flux<?> flux ? flux.contextWrite(carrier) : result;
    }

    /** Spring would decode the body without its headers, which name the schema. */
    private Mono<WebClientResponseException> exception(ClientResponse response, Answer answer) {
        HttpHeaders headers = response.headers().asHttpHeaders();
        return !Format.isAvro(Format.contentType(headers))
                ? response.createException()
                : response.createException()
                        .doOnNext(ex -> ex.setBodyDecodeFunction(
                                type -> context.resolver().readable(type) == null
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
