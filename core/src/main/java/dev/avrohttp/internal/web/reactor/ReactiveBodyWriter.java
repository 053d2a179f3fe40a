package dev.avrohttp.internal.web.reactor;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.body.StreamingBodyWriter;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import org.springframework.core.codec.EncodingException;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes records to network buffers. A {@code Mono} is one body, and any other publisher a stream. */
public final class ReactiveBodyWriter {
    private ReactiveBodyWriter() {}

    /** For a writer that was registered by hand, and so has no other to hand JSON to. */
    public static Mono<Void> writeJson(
            AvroHttpContext context,
            Publisher<?> values,
            BodyType type,
            boolean view,
            Side side,
            ReactiveHttpOutputMessage message) {
        if (view) {
            throw new EncodingException(
                    "A JSON view needs Jackson's writer. Register the Avro writer with AvroHttpSetup, which can hand the body on.");
        }
        return write(
                values, BodyWriter.part(context, side, type, MediaType.APPLICATION_JSON), MemoryAccount.NONE, message);
    }

    public static Mono<Void> write(
            Publisher<?> values, BodyWriter body, MemoryAccount account, ReactiveHttpOutputMessage message) {

        if (values instanceof Mono<?> single && message instanceof ServerHttpResponse response) {
            return byValue(single, message, value -> ReactiveAnswer.send(value, body, account, response));
        }
        if (values instanceof Mono<?> single) {
            return byValue(
                    single,
                    message,
                    value -> ReactiveBodies.offLoopIfNeeded(account, () -> body.encode(value))
                            .flatMap(encoded -> ReactiveBodies.send(encoded, message)));
        }

        StreamingBodyWriter writer = new StreamingBodyWriter(body, MemoryAccount.NONE);
        writer.describe(message.getHeaders());
        return message.writeAndFlushWith(ReactiveBodies.pieces(Flux.from(values), writer)
                .map(piece -> Mono.fromSupplier(() -> message.bufferFactory().wrap(piece))));
    }

    /** Writes the value of a {@code Mono}, or no body if it has none. */
    public static Mono<Void> byValue(
            Mono<?> source, ReactiveHttpOutputMessage message, Function<Object, Mono<Void>> writer) {
        Mono<Void> noBody = Mono.defer(() -> {
            message.getHeaders().setContentType(null);
            message.getHeaders().setContentLength(0);
            return message.setComplete();
        });
        return source.map(writer).defaultIfEmpty(noBody).flatMap(Function.identity());
    }
}
