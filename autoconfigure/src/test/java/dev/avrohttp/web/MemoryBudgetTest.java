package dev.avrohttp.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Forked;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Costly bodies against a server in a small heap. {@code scripts/soak.sh} runs the same for longer. */
class MemoryBudgetTest {

    @Tag("load")
    @ParameterizedTest
    @EnumSource
    void costlyBodiesNeitherStopTheServiceNorHoldUpOthers(Stack stack, @TempDir Path folder) throws Exception {
        sendCostlyBodies(stack, System.getProperty("load.seconds", "8"), folder);
    }

    @Test
    void aShortBurstOfCostlyBodiesIsSurvived(@TempDir Path folder) throws Exception {
        sendCostlyBodies(Stack.WEBFLUX, "2", folder);
    }

    private static void sendCostlyBodies(Stack stack, String seconds, Path folder) throws Exception {
        assertThat(Forked.run(
                        Forked.classPath(jar -> true),
                        Duration.ofMinutes(5),
                        "-Xmx256m",
                        CostlyBodies.class.getName(),
                        stack.name(),
                        seconds,
                        CostlyBodies.save(folder.resolve("bodies")).toString()))
                .contains("passed");
    }

    @Tag("load")
    @ParameterizedTest
    @CsvSource({"MVC,256m,together", "WEBFLUX,256m,together", "WEBFLUX,128m,alone"})
    void ordinaryLoadsAreServed(Stack stack, String heap, String loads) throws Exception {
        assertThat(Forked.run(
                        Forked.classPath(jar -> true),
                        Duration.ofMinutes(5),
                        "-Xmx" + heap,
                        OrdinaryLoads.class.getName(),
                        stack.name(),
                        System.getProperty("load.format", "avro"),
                        loads))
                .contains("passed");
    }

    @Test
    void ordinaryEchoAloneIsServed() throws Exception {
        ordinaryLoadsAreServed(Stack.MVC, "128m", "alone");
    }

    @ParameterizedTest
    @EnumSource
    void aBodyThatCanNeverFitIs413AndOneThatMustWaitIs503(Stack stack) {
        try (App app = App.start(stack, "avro.http.limits.max-memory=16MB")) {
            app.curl("/list")
                    .header("Content-Encoding", "gzip")
                    .post(Wire.CONTAINER, CostlyBodies.emptyOrders(1_000_000))
                    .is(413, "application/problem+json");
            byte[] fits = CostlyBodies.emptyOrders(50_000);
            try (MemoryAccount other = app.bean(AvroHttpContext.class).budget().open()) {
                other.charge(14 << 20);
                assertThat(app.count("avro.http.memory.used")).isGreaterThan(14 << 20);
                Curl.Answer refused = app.curl("/size")
                        .header("Content-Encoding", "gzip")
                        .post(Wire.CONTAINER, fits)
                        .is(503, "application/problem+json");
                assertThat(refused.header("Retry-After")).isEqualTo("1");
                if (stack == Stack.WEBFLUX) {
                    // This handler takes a Mono, and so has run.
                    app.curl("/list")
                            .header("Content-Encoding", "gzip")
                            .post(Wire.CONTAINER, fits)
                            .isProblem(500, "$", "The handler has run");
                }
                assertThat(app.curl("/echo")
                                .post(Wire.JSON, Fixtures.ORDER_JSON)
                                .status())
                        .isEqualTo(200);
            }
            assertThat(app.curl("/list")
                            .header("Content-Encoding", "gzip")
                            .post(Wire.CONTAINER, fits)
                            .status())
                    .isEqualTo(200);
            await().until(() -> app.count("avro.http.memory.used") == 0);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aStreamWhoseHandlerHasTakenRecordsIsNotInvitedToSendThemAgain(Stack stack) {
        try (App app = App.start(stack, "avro.http.limits.max-memory=16MB");
                MemoryAccount other = app.bean(AvroHttpContext.class).budget().open()) {
            other.charge(14 << 20);
            byte[] lines = Notation.utf8("{'id':'a'}\n{'id':'" + "x".repeat(3 << 20) + "'}\n");
            Curl.Answer refused = app.curl("/count")
                    .header("Content-Encoding", "gzip")
                    .post("application/x-ndjson", Stock.gzip(lines))
                    .is(500, "application/problem+json");
            assertThat(refused.header("Retry-After")).isEmpty();
        }
    }

    @Test
    @Timeout(60)
    void idleUploadsHoldNoSharedThreadAndGiveTheirMemoryBackWhenCancelled() throws IOException {
        try (App app = App.start(Stack.WEBFLUX)) {
            List<Socket> idle = new ArrayList<>();
            byte[] start = Arrays.copyOf(Stock.gzip(Stock.container(Fixtures.order("x".repeat(600_000)))), 600);
            for (int i = 0; i < Schedulers.DEFAULT_BOUNDED_ELASTIC_SIZE + 5; i++) {
                idle.add(new Socket("127.0.0.1", app.port()));
                idle.get(i)
                        .getOutputStream()
                        .write(Notation.concat(
                                ("POST /count HTTP/1.1\r\nHost: shop\r\nContent-Type: " + Wire.CONTAINER
                                                + "\r\nContent-Encoding: gzip\r\nContent-Length: 99999\r\n\r\n")
                                        .getBytes(UTF_8),
                                start));
            }
            await().until(() -> app.count("avro.http.memory.used") > 0);
            assertThat(app.curl("/count")
                            .header("Content-Encoding", "gzip")
                            .post(Wire.CONTAINER, Stock.gzip(Stock.container(Fixtures.order("a"))))
                            .text())
                    .isEqualTo("1");
            for (Socket socket : idle) {
                socket.close();
            }
            await().until(() -> app.count("avro.http.memory.used") == 0);
        }
    }

    @RestController
    static class Threads {
        @PostMapping("/thread")
        Mono<String> thread(@RequestBody Mono<List<dev.avrohttp.fixture.v1.Order>> orders) {
            return orders.map(all -> all.size() + " " + Schedulers.isInNonBlockingThread());
        }
    }

    @Test
    void slowBlocksAreReadOffTheEventLoopAndSmallBodiesOnIt() {
        try (App app = App.start(Stack.WEBFLUX, List.of(Threads.class))) {
            List<Object> orders = Collections.nCopies(50, Fixtures.order("a"));
            assertThat(app.curl("/thread")
                            .post(
                                    Wire.CONTAINER,
                                    Stock.container(Fixtures.order("a").getSchema(), "bzip2", orders))
                            .text())
                    .isEqualTo("50 false");
            assertThat(app.curl("/thread")
                            .post(
                                    Wire.CONTAINER,
                                    Stock.container(Fixtures.order("a").getSchema(), "null", orders))
                            .text())
                    .isEqualTo("50 true");
        }
    }
}
