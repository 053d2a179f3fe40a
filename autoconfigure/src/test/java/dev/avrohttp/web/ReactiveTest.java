package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.spring.AvroHttpMessageReader;
import dev.avrohttp.spring.AvroHttpMessageWriter;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.reactivestreams.Publisher;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpMethod;
import org.springframework.mock.http.client.reactive.MockClientHttpRequest;
import org.springframework.mock.http.client.reactive.MockClientHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

/** What only the reactive side promises. */
class ReactiveTest {
    private static final ResolvableType ORDER = ResolvableType.forClass(Order.class);

    private final AvroHttpMessageReader reader = new AvroHttpMessageReader();
    private final List<Order> orders = Shop.orders(50, -1).toList();
    private final byte[] file = Stock.container(Order.SCHEMA$, "deflate", orders);

    private static MockClientHttpResponse byteByByte(byte[] body, String encoding, AtomicInteger taken) {
        MockClientHttpResponse response = new MockClientHttpResponse(200);
        response.getHeaders().set("Content-Type", Wire.AVRO);
        response.getHeaders().set("Content-Encoding", encoding);
        response.setBody(Flux.range(0, body.length)
                .doOnNext(at -> taken.incrementAndGet())
                .map(at -> DefaultDataBufferFactory.sharedInstance.wrap(new byte[] {body[at]})));
        return response;
    }

    @Test
    void aBodyMayBeSplitAtEveryByte() {
        assertThat(reader.read(ORDER, byteByByte(file, "identity", new AtomicInteger()), Map.of())
                        .collectList()
                        .block())
                .isEqualTo(orders);
        assertThat(reader.read(ORDER, byteByByte(Stock.gzip(file), "gzip", new AtomicInteger()), Map.of())
                        .collectList()
                        .block())
                .isEqualTo(orders);
        assertThat(reader.readMono(
                                ORDER,
                                byteByByte(Stock.binary(orders.get(0)), "identity", new AtomicInteger()),
                                Map.of())
                        .block())
                .isEqualTo(orders.get(0));
    }

    @Test
    void aReaderTakesNoMoreBytesThanItsDemandNeeds() {
        AtomicInteger taken = new AtomicInteger();
        StepVerifier.create(reader.read(ORDER, byteByByte(file, "identity", taken), Map.of()), 2)
                .expectNextCount(2)
                .thenCancel()
                .verify();
        assertThat(taken).hasValueLessThan(Stock.container(Order.SCHEMA$, "deflate", orders.subList(0, 5)).length);
    }

    @Test
    void aWriterTakesABoundedNumberOfRecordsAheadOfItsReader() {
        AtomicInteger taken = new AtomicInteger();
        MockClientHttpRequest request = new MockClientHttpRequest(HttpMethod.POST, "/") {
            @Override
            public Mono<Void> writeAndFlushWith(Publisher<? extends Publisher<? extends DataBuffer>> pieces) {
                StepVerifier.create(pieces, 1)
                        .expectNextCount(1)
                        .thenAwait(Duration.ofMillis(200))
                        .thenCancel()
                        .verify();
                return Mono.empty();
            }
        };
        Flux<Order> endless =
                Flux.range(0, Integer.MAX_VALUE).map(index -> Fixtures.order("o" + taken.incrementAndGet()));
        new AvroHttpMessageWriter()
                .write(endless, ORDER, null, request, Map.of())
                .block();
        assertThat(taken).hasValueBetween(1, 2000);
    }

    @Test
    @Timeout(60)
    void aSlowFluxsRecordArrivesAtOnceAndCancellingReachesTheSource() {
        try (App app = App.start(Stack.WEBFLUX)) {
            List<Order> read = new ArrayList<>();
            for (Client.Kind kind : Client.Kind.values()) {
                Client.of(kind, app, app.url()).stream("/slow", Wire.AVRO, Order.class, 1, read::add);
            }
            Client.of(Client.Kind.REACTIVE, app, app.url()).stream("/slow", Wire.JSON, Order.class, 1, read::add);
            assertThat(read).containsOnly(Fixtures.order("first")).hasSize(3);
            await().untilAsserted(() -> assertThat(app.bean(Shop.class).closed).hasValue(3));
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void noBufferLeaksOnErrorsOrCancels(CapturedOutput output) {
        ResourceLeakDetector.Level level = ResourceLeakDetector.getLevel();
        collectGarbage(output, "earlier");
        int from = output.length();
        ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.PARANOID);
        try (App app = App.start(Stack.WEBFLUX, "avro.http.limits.max-body-size=100KB")) {
            Client client = Client.of(Client.Kind.REACTIVE, app, app.url());
            for (int round = 0; round < 10; round++) {
                app.curl("/echo").postChunked(Wire.AVRO, new byte[200_000]).isProblem(413, "$", "102400");
                app.curl("/echo")
                        .post(Wire.AVRO + ";schema=0", new byte[50_000])
                        .isProblem(415, "$", "known");
                app.curl("/count")
                        .post(Wire.AVRO, Notation.concat(file, new byte[50_000]))
                        .isProblem(400, "$", "sync");
                app.curl("/count")
                        .header("Content-Encoding", "gzip")
                        .post(Wire.AVRO, Notation.concat(Stock.gzip(new byte[9]), new byte[50_000]))
                        .isProblem(400, "$", "Expected");
                client.stream("/stream?count=100000", Wire.AVRO, Order.class, 1, order -> {});
                assertThatThrownBy(() -> client.stream(
                                "/stream?count=100000", Wire.AVRO, dev.avrohttp.fixture.v1.Ping.class, 1, ping -> {}))
                        .hasMessageContaining("Ping");
                assertThatThrownBy(() -> client.stream(
                                "/stream?count=9000&failAt=8000", Wire.AVRO, Order.class, 9000, order -> {}))
                        .isInstanceOf(RuntimeException.class);
            }
            collectGarbage(output, "canary");
        } finally {
            ResourceLeakDetector.setLevel(level);
        }
        assertThat(output.toString().substring(from).split("LEAK:"))
                .as("the canary alone")
                .hasSize(2);
    }

    /** Leaks one buffer on purpose, and waits for the detector to report it. */
    private static void collectGarbage(CapturedOutput output, String mark) {
        ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.PARANOID);
        PooledByteBufAllocator.DEFAULT.buffer(1).touch("leaked as " + mark);
        await().atMost(Duration.ofSeconds(60)).until(() -> {
            System.gc();
            PooledByteBufAllocator.DEFAULT.buffer(1).release();
            return output.toString().contains("leaked as " + mark);
        });
    }
}
