package dev.avrohttp.internal.web.reactor;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.EncodedBody;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import reactor.core.publisher.Mono;

/** Sends one value. An encoder cannot pause, so a large one starts again on a thread that waits for its reader. */
final class ReactiveAnswer {
    /** Slow readers must not use up the threads that Reactor shares. Tomcat has as many. */
    private static final Executor WRITERS = writers(200);

    /** Netty asks for 128 buffers ahead. */
    private static final int BUFFER = 4096;

    private ReactiveAnswer() {}

    private static Executor writers(int count) {
        CustomizableThreadFactory threads = new CustomizableThreadFactory("avro-answer-");
        threads.setDaemon(true);
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(count, count, 5, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), threads);
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    private static final class Large extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Large() {
            super(null, null, false, false);
        }
    }

    static Mono<Void> send(Object value, BodyWriter body, MemoryAccount account, ServerHttpResponse response) {
        return ReactiveBodies.offLoopIfNeeded(account, () -> {
                    long before = account.used();
                    try {
                        return ReactiveBodies.send(
                                Objects.requireNonNull(body.encode(value, account, description -> {
                                    throw new Large();
                                })),
                                response);
                    } catch (Large ex) {
                        account.releaseTo(before);
                        return inPieces(value, body, account, response);
                    }
                })
                .flatMap(Function.identity());
    }

    private static Mono<Void> inPieces(
            Object value, BodyWriter body, MemoryAccount account, ServerHttpResponse response) {
        return response.writeWith(DataBufferUtils.outputStreamPublisher(
                target -> {
                    OutputStream out = sliced(target);
                    EncodedBody whole = body.encode(value, account, description -> {
                        description.accept(response.getHeaders());
                        return out;
                    });
                    try {
                        if (whole != null) {
                            whole.describe(response.getHeaders());
                            whole.writeTo(out);
                        }
                    } catch (IOException ex) {
                        throw new UncheckedIOException(ex);
                    }
                },
                response.bufferFactory(),
                WRITERS,
                BUFFER));
    }

    private static OutputStream sliced(OutputStream target) {
        return new FilterOutputStream(target) {
            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                for (int done = 0; done < length; done += BUFFER) {
                    target.write(bytes, from + done, Math.min(BUFFER, length - done));
                }
            }
        };
    }
}
