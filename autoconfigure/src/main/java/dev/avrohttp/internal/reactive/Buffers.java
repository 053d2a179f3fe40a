package dev.avrohttp.internal.reactive;

import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.framing.Inbox;
import dev.avrohttp.internal.framing.SchemaRegistry;
import dev.avrohttp.internal.http.BlockingInflow;
import dev.avrohttp.internal.http.Encoded;
import dev.avrohttp.internal.http.Inbound;
import dev.avrohttp.internal.http.Inflow;
import dev.avrohttp.internal.http.Outflow;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.ReactiveHttpOutputMessage;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Between network buffers and records. Each buffer is copied and released as it arrives, so none can be left behind. */
final class Buffers {
    /** A block goes out when it has this many records, or this long after its first. */
    private static final int BATCH = 256;

    private static final Duration LINGER = Duration.ofMillis(10);

    private Buffers() {}

    private static Flux<byte[]> copies(Flux<DataBuffer> buffers) {
        return buffers.map(buffer -> {
                    try {
                        byte[] bytes = new byte[buffer.readableByteCount()];
                        buffer.read(bytes);
                        return bytes;
                    } finally {
                        DataBufferUtils.release(buffer);
                    }
                })
                // A method reference would link to a superclass that only Spring 7.1 has.
                .doOnDiscard(DataBuffer.class, buffer -> DataBufferUtils.release(buffer));
    }

    static Mono<Void> drain(Flux<DataBuffer> buffers, long limit) {
        return copies(buffers)
                .scan(0L, (size, bytes) -> size + bytes.length)
                .takeUntil(size -> size > Math.max(limit, 0))
                .then()
                .onErrorComplete();
    }

    static Mono<Object> whole(Inbound body, Flux<DataBuffer> buffers, boolean required) {
        return copies(buffers)
                .collect(Inbox::new, (inbox, bytes) -> {
                    body.requireWithinLimit((long) inbox.size() + bytes.length);
                    inbox.add(bytes);
                })
                .flatMap(inbox -> offLoopIfNeeded(
                        () -> inbox.size() == 0 ? body.decodeEmpty(required) : body.decode(inbox.peek(inbox.size()))));
    }

    /** Only a look-up in the schema registry has to wait, and only the first for each schema. */
    static <T> Mono<T> offLoopIfNeeded(Callable<@Nullable T> work) {
        Mono<T> attempt = Mono.fromCallable(work);
        return attempt.onErrorResume(
                SchemaRegistry.WouldBlock.class, ex -> attempt.subscribeOn(Schedulers.boundedElastic()));
    }

    /** With {@code required}, a body of no bytes is one that was cut short. */
    static Flux<Object> records(Inbound body, Flux<DataBuffer> buffers, boolean required) {
        if (body.isCompressed()) {
            return expanding(body, buffers);
        }
        return Flux.using(
                () -> new Inflow(body),
                flow -> {
                    Flux<Object> ready = generate(flow::poll);
                    Flux<Object> rest = Flux.defer(() -> {
                        flow.end();
                        return flow.isEmpty() && !required
                                ? Flux.empty()
                                : ready.onErrorResume(
                                        SchemaRegistry.WouldBlock.class,
                                        ex -> ready.subscribeOn(Schedulers.boundedElastic()));
                    });
                    return copies(buffers)
                            .concatMap(bytes -> {
                                flow.add(bytes);
                                return ready;
                            })
                            .concatWith(rest);
                },
                Inflow::finish);
    }

    /** The decompressors pull their input, so they get a thread that may wait for it. */
    private static Flux<Object> expanding(Inbound body, Flux<DataBuffer> buffers) {
        return Flux.defer(() -> {
            InputStream in = DataBufferUtils.subscriberInputStream(
                    copies(buffers).map(DefaultDataBufferFactory.sharedInstance::wrap), 1);
            BlockingInflow flow = new BlockingInflow(body, in);
            return generate(flow::next)
                    .subscribeOn(Schedulers.boundedElastic())
                    .doFinally(signal -> Schedulers.boundedElastic().schedule(() -> {
                        try (flow) {
                            in.close();
                        } catch (IOException ex) {
                            throw new UncheckedIOException(ex);
                        }
                    }));
        });
    }

    private static Flux<Object> generate(Supplier<@Nullable Object> source) {
        return Flux.generate(sink -> {
            Object record = source.get();
            if (record == null) {
                sink.complete();
            } else {
                sink.next(record);
            }
        });
    }

    /** Returns the pieces of a stream, each to be flushed. A failure after the first is marked in the body. */
    static Flux<byte[]> pieces(Flux<?> records, Outflow flow) {
        AtomicBoolean begun = new AtomicBoolean();
        return records.bufferTimeout(BATCH, LINGER, true)
                .concatMap(batch -> encode(batch.iterator(), flow))
                .concatWith(Mono.fromCallable(() -> copy(flow.take(true))))
                .filter(piece -> piece.length > 0)
                .doOnNext(piece -> begun.set(true))
                .onErrorResume(
                        ex -> begun.get() ? Flux.just(copy(flow.abort())).concatWith(Mono.error(ex)) : Flux.error(ex));
    }

    private static Flux<byte[]> encode(Iterator<?> batch, Outflow flow) {
        return Flux.generate(sink -> {
            boolean full = false;
            while (!full && batch.hasNext()) {
                full = flow.add(batch.next());
            }
            sink.next(copy(flow.take(false)));
            if (!batch.hasNext()) {
                sink.complete();
            }
        });
    }

    private static byte[] copy(Bytes piece) {
        return Arrays.copyOf(piece.array(), piece.length());
    }

    static Mono<Void> send(Encoded body, ReactiveHttpOutputMessage message) {
        body.describe(message.getHeaders());
        return message.writeWith(Mono.fromSupplier(() -> message.bufferFactory()
                .wrap(ByteBuffer.wrap(body.bytes().array(), 0, body.bytes().length()))));
    }
}
