package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Two instances change version in turn behind a round-robin proxy, while clients of both versions keep calling. */
class RollingDeployTest {
    private static final int CALLS = 10_000;
    private static final Queue<String> HANDLED = new ConcurrentLinkedQueue<>();

    private final App[] instances = new App[2];
    private final ReadWriteLock rotation = new ReentrantReadWriteLock();
    private final AtomicInteger turn = new AtomicInteger();
    private final AtomicInteger sent = new AtomicInteger();

    @RestController
    static class Old {
        @PostMapping("/")
        Order take(@RequestBody Order order) {
            HANDLED.add(order.getId());
            order.getItems().get(0).setQuantity(1);
            return order;
        }
    }

    @RestController
    static class New {
        @PostMapping("/")
        dev.avrohttp.fixture.v2.Order take(@RequestBody dev.avrohttp.fixture.v2.Order order) {
            HANDLED.add(order.getId());
            return order;
        }
    }

    @Test
    void noCallFailsOrIsHandledTwiceAndEveryValueIsRight() throws Exception {
        Arrays.setAll(instances, index -> App.start(Stack.MVC, List.of(Old.class)));
        ExecutorService threads = Executors.newFixedThreadPool(2);
        try (Peer proxy = new Peer(this::forward);
                App oldCaller = App.start(null, List.of());
                App newCaller = App.start(null, List.of())) {
            Client older = Client.of(Client.Kind.BLOCKING, oldCaller, proxy.url());
            Client newer = Client.of(Client.Kind.BLOCKING, newCaller, proxy.url());
            Set<Integer> versions = ConcurrentHashMap.newKeySet();
            // Each step starts while calls are running: both instances go forward, and then one rolls back.
            for (int step = 1; step <= 4; step++) {
                int until = step * CALLS / 4;
                App next = step == 4 ? null : App.start(Stack.MVC, List.of(step == 3 ? Old.class : New.class));
                List<Future<?>> callers = List.of(
                        threads.submit(() -> callUntil(until, id -> callAsOld(older, id))),
                        threads.submit(() -> callUntil(until, id -> versions.add(callAsNew(newer, id)))));
                await().atMost(Duration.ofMinutes(3))
                        .until(() -> sent.get() > until - CALLS / 8
                                || callers.stream().anyMatch(Future::isDone));
                replace(step % 2, next);
                for (Future<?> caller : callers) {
                    caller.get();
                }
            }
            assertThat(versions).containsExactlyInAnyOrder(1, 2);
            assertThat(HANDLED).hasSize(CALLS);
            assertThat(new HashSet<>(HANDLED)).hasSize(CALLS);
            assertThat(oldCaller.count("avro.http.handshakes") + newCaller.count("avro.http.handshakes"))
                    .isBetween(4.0, 40.0);
        } finally {
            threads.shutdownNow();
            Stream.of(instances).forEach(App::close);
        }
    }

    private void callUntil(int until, Consumer<String> call) {
        for (int number; (number = sent.getAndUpdate(count -> Math.min(count + 1, until))) < until; ) {
            call.accept("o" + number);
        }
    }

    private static void callAsOld(Client client, String id) {
        Order answer = client.post("/", Fixtures.order(id), Order.class);
        assertThat(answer.getItems().get(0).getQuantity()).isIn(1, 2);
        answer.getItems().get(0).setQuantity(2);
        assertThat(answer).isEqualTo(Fixtures.order(id));
    }

    /** Returns the version of the server, which marks its answer with the quantity. */
    private static int callAsNew(Client client, String id) {
        dev.avrohttp.fixture.v2.Order answer =
                client.post("/", Fixtures.newer(id), dev.avrohttp.fixture.v2.Order.class);
        int version = answer.getItems().get(0).getQuantity();
        answer.getItems().get(0).setQuantity(2);
        assertThat(answer).isEqualTo(version == 1 ? Fixtures.newerStripped(id) : Fixtures.newer(id));
        return version;
    }

    /** As a load balancer does, it lets the calls in flight finish first. */
    private void replace(int index, App next) {
        if (next != null) {
            App previous = instances[index];
            rotation.writeLock().lock();
            instances[index] = next;
            rotation.writeLock().unlock();
            previous.close();
        }
    }

    private void forward(HttpExchange exchange) throws IOException {
        Curl.Answer answer;
        rotation.readLock().lock();
        try {
            answer = instances[turn.getAndIncrement() % 2]
                    .curl("/")
                    .accept(exchange.getRequestHeaders().getFirst("Accept"))
                    .post(
                            exchange.getRequestHeaders().getFirst("Content-Type"),
                            exchange.getRequestBody().readAllBytes());
        } finally {
            rotation.readLock().unlock();
        }
        answer.response()
                .headers()
                .firstValue("Accept")
                .ifPresent(accept -> exchange.getResponseHeaders().set("Accept", accept));
        Peer.answer(exchange, answer.status(), answer.header("Content-Type"), answer.bytes());
    }

    @Test
    void aLoneClientTeachesEveryInstanceThoughEachRetryGoesToTheNext() throws IOException {
        Arrays.setAll(instances, index -> App.start(Stack.MVC));
        try (Peer proxy = new Peer(exchange -> {
                    Curl.Answer answer = instances[turn.getAndIncrement() % 2]
                            .curl("/text")
                            .post(
                                    exchange.getRequestHeaders().getFirst("Content-Type"),
                                    exchange.getRequestBody().readAllBytes());
                    exchange.getResponseHeaders().set("Accept", answer.header("Accept"));
                    Peer.answer(exchange, answer.status(), "text/plain", answer.bytes());
                });
                App caller = App.start(null, List.of())) {
            Client client = Client.of(Client.Kind.BLOCKING, caller, proxy.url());
            IntStream.range(0, 50).forEach(call -> client.post("/", Fixtures.newer("a"), String.class));
            assertThat(turn).hasValue(52);
        } finally {
            Stream.of(instances).forEach(App::close);
        }
    }
}
