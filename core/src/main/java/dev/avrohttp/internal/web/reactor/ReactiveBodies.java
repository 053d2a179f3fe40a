package dev.avrohttp.internal.web.reactor;

import dev.avrohttp.internal.codec.container.InputBuffer;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.memory.WouldBlock;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.web.body.BodyReader;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.body.StreamingBodyReader;
import dev.avrohttp.internal.web.body.StreamingBodyWriter;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ReactiveHttpOutputMessage;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Between network buffers and records. Each buffer is copied and released as it arrives, so none can be left behind. */
public final class ReactiveBodies {
    /** A block goes out when it has this many records, or this long after its first. */
    private static final int BATCH = 256;

    private static final Duration LINGER = Duration.ofMillis(10);

    private ReactiveBodies() {}

    public static Flux<byte[]> copies(Flux<DataBuffer> buffers) {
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

    public static Mono<Void> drain(Flux<DataBuffer> buffers, long limit) {
        return copies(buffers)
                .scan(0L, (size, bytes) -> size + bytes.length)
                .takeUntil(size -> size > Math.max(limit, 0))
                .then()
                .onErrorComplete();
    }

    static Mono<Object> whole(BodyReader body, MemoryAccount account, Flux<DataBuffer> buffers, boolean required) {
        return join(buffers, account, body::isWithinLimit, body::tooLarge, body.drainLimit())
                .onErrorMap(Fault.class, body::failed)
                .flatMap(wire -> offLoopIfNeeded(account, () -> {
                    Object value = wire.size() == 0 ? body.decodeEmpty(required) : body.decode(wire.all());
                    // Reactor's operators refer to the buffer until the exchange ends.
                    wire.clear();
                    return value;
                }));
    }

    /** Gathers an answer, or fails with a {@link Fault} if it is too large. */
    public static Mono<Bytes> collect(Flux<DataBuffer> buffers, HttpHeaders headers, Limits limits) {
        int expected = (int) Math.min(1 << 16, Math.max(1024, headers.getContentLength()));
        return Mono.defer(() -> {
            AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
            // A body fails if its call is cancelled just before it is read. Reactor would log that failure as dropped,
            // but not this end.
            return copies(buffers)
                    .doOnError(failure::set)
                    .onErrorComplete()
                    .collect(() -> new ByteOutput(expected), (wire, bytes) -> {
                        if (bytes.length > limits.maxBodySize() - wire.size()) {
                            throw limits.bodyTooLarge("more");
                        }
                        wire.write(bytes);
                    })
                    .flatMap(wire -> {
                        Throwable cause = failure.get();
                        return cause == null ? Mono.just(wire.bytes()) : Mono.error(cause);
                    });
        });
    }

    /** After a refusal the rest is still read, since a client that is still sending would not see the answer. */
    public static Mono<InputBuffer> join(
            Flux<DataBuffer> buffers,
            MemoryAccount account,
            LongPredicate fits,
            Supplier<Fault> tooLarge,
            long drainLimit) {
        return Mono.defer(() -> {
            InputBuffer input = new InputBuffer(account);
            AtomicLong size = new AtomicLong();
            AtomicReference<@Nullable Fault> refusal = new AtomicReference<>();
            return copies(buffers)
                    .takeUntil(bytes -> refusal.get() != null && size.get() > drainLimit)
                    .concatMap(
                            bytes -> {
                                if (!fits.test(size.addAndGet(bytes.length))) {
                                    refusal.set(tooLarge.get());
                                }
                                return refusal.get() != null
                                        ? Mono.empty()
                                        : offLoopIfNeeded(account, () -> {
                                                    input.add(bytes, bytes.length);
                                                    return null;
                                                })
                                                .doOnError(Fault.class, refusal::set)
                                                .onErrorComplete(Fault.class);
                            },
                            0)
                    .then(Mono.defer(() -> {
                        Fault fault = refusal.get();
                        return fault == null ? Mono.just(input) : Mono.error(fault);
                    }));
        });
    }

    /** Starts on the caller's thread. Work that turns out to be long, or has to wait for memory or the registry, starts again on another. */
    public static <T> Mono<T> offLoopIfNeeded(MemoryAccount account, Callable<@Nullable T> work) {
        Mono<T> attempt = Mono.fromCallable(() -> {
            long before = account.used();
            account.setOnEventLoop(Schedulers.isInNonBlockingThread());
            try {
                return work.call();
            } catch (WouldBlock ex) {
                account.releaseTo(before);
                throw ex;
            } finally {
                account.setOnEventLoop(false);
            }
        });
        return attempt.onErrorResume(WouldBlock.class, ex -> attempt.subscribeOn(Schedulers.boundedElastic()));
    }

    /**
     * Decodes each buffer on a worker, which is free again until the next arrives.
     *
     * @param required whether a body of no bytes counts as cut short
     */
    static Flux<Object> records(BodyReader body, Flux<DataBuffer> buffers, boolean required) {
        return Flux.using(
                () -> new StreamingBodyReader(body),
                reader -> {
                    Flux<Object> ready = generate(reader::poll);
                    Flux<Object> rest = Flux.defer(() -> {
                        reader.end();
                        return reader.isEmpty() && !required ? Flux.empty() : ready;
                    });
                    return copies(buffers)
                            .concatMap(
                                    bytes -> Flux.defer(() -> {
                                                reader.add(bytes, bytes.length);
                                                return ready;
                                            })
                                            .subscribeOn(Schedulers.boundedElastic()),
                                    1)
                            .concatWith(rest.subscribeOn(Schedulers.boundedElastic()));
                },
                StreamingBodyReader::close);
    }

    /** Waits for a body's first bytes, or its end, and hands them over together with the whole body. */
    public static <T> Flux<T> withStart(
            Flux<DataBuffer> buffers, int size, BiFunction<Bytes, Flux<byte[]>, Publisher<T>> reader) {
        return Flux.defer(() -> {
            AtomicLong seen = new AtomicLong();
            return copies(buffers)
                    .bufferUntil(bytes -> seen.addAndGet(bytes.length) >= size)
                    .switchOnFirst((first, all) -> {
                        ByteOutput start = new ByteOutput(size);
                        Objects.<List<byte[]>>requireNonNullElse(first.get(), List.of())
                                .forEach(start::write);
                        return reader.apply(start.bytes(), all.concatMapIterable(pieces -> pieces, 1));
                    });
        });
    }

    /** The JSON that a body in the exact form stands for. It throws a {@link Fault}. */
    public static Flux<DataBuffer> json(ReceivedExactBody body) {
        return Flux.defer(() -> {
                    InputStream in = body.json();
                    return Mono.fromCallable(() -> in.readNBytes(Math.max(8192, in.available())))
                            .repeat()
                            .takeWhile(piece -> piece.length > 0);
                })
                .map(piece -> wrap(Bytes.of(piece)));
    }

    public static DataBuffer wrap(Bytes bytes) {
        return DefaultDataBufferFactory.sharedInstance.wrap(ByteBuffer.wrap(bytes.array(), 0, bytes.length()));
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
    static Flux<byte[]> pieces(Flux<?> records, StreamingBodyWriter flow) {
        AtomicBoolean begun = new AtomicBoolean();
        return records.bufferTimeout(BATCH, LINGER, true)
                .concatMap(batch -> encode(batch.iterator(), flow))
                .concatWith(Mono.fromCallable(() -> copy(flow.take(true))))
                .filter(piece -> piece.length > 0)
                .doOnNext(piece -> begun.set(true))
                .onErrorResume(
                        ex -> begun.get() ? Flux.just(copy(flow.abort())).concatWith(Mono.error(ex)) : Flux.error(ex));
    }

    private static Flux<byte[]> encode(Iterator<?> batch, StreamingBodyWriter flow) {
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

    public static Mono<Void> send(EncodedBody body, ReactiveHttpOutputMessage message) {
        return send(body, message, () -> {});
    }

    /** {@code taken} runs each time that the bytes are asked for. */
    public static Mono<Void> send(EncodedBody body, ReactiveHttpOutputMessage message, Runnable taken) {
        body.describe(message.getHeaders());
        return message.writeWith(Mono.fromSupplier(() -> {
            taken.run();
            return message.bufferFactory()
                    .wrap(ByteBuffer.wrap(body.bytes().array(), 0, body.bytes().length()));
        }));
    }
}
