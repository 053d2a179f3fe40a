package dev.avrohttp.internal.web.client.reactive;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.client.ClientCall;
import dev.avrohttp.internal.web.reactor.ReactiveBodies;
import dev.avrohttp.internal.web.reactor.ReactiveBodyReader;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The JSON that an answer in the exact form stands for. Nothing is taken from the wire until somebody subscribes. If this very object reaches
 * Jackson's decoder, no filter has come between, and {@link ExactResponseReader} asks for the value in place of the JSON.
 */
final class ExactAnswerBody extends Flux<DataBuffer> {
    private final Mono<ReceivedExactBody> received;

    ExactAnswerBody(Flux<DataBuffer> wire, HttpHeaders headers, ClientCall call) {
        this.received = ReactiveBodies.collect(wire, headers, call.limits())
                .filter(bytes -> bytes.length() > 0)
                .map(bytes -> call.exactAnswer().unframe(headers, bytes, MemoryAccount.NONE));
    }

    /** The body, unless it is empty. It may fail with a {@link Fault}. */
    Mono<ReceivedExactBody> received() {
        return received;
    }

    @Override
    public void subscribe(CoreSubscriber<? super DataBuffer> subscriber) {
        received.flatMapMany(ReactiveBodies::json)
                .onErrorMap(Fault.class, ReactiveBodyReader::failure)
                .subscribe(subscriber);
    }
}
