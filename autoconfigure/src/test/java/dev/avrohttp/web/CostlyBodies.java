package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.util.SerializationUtils;

/**
 * Starts a server, and has 32 callers send it the costliest bodies and schemas that are inside the default limits while
 * one more caller sends ordinary ones. The arguments are the stack, the seconds and the file of {@link #save}.
 */
final class CostlyBodies {

    private static final int CALLERS = 32;

    private CostlyBodies() {}

    private record Body(String path, String type, String accept, byte[] packed) implements Serializable {}

    /** A gzipped container of orders that take three bytes each. */
    static byte[] emptyOrders(int count) {
        return Stock.gzip(container(Order.SCHEMA$.toString(), count, new byte[3 * count]));
    }

    private static byte[] container(String schema, int count, byte[] block) {
        byte[] one = FuzzTargets.container(Notation.utf8(schema), new byte[0]);
        return Notation.concat(
                Arrays.copyOf(one, one.length - 18),
                Stock.varint(count),
                Stock.varint(block.length),
                block,
                new byte[16]);
    }

    /** Call this outside the small heap: the xz encoder needs an unbroken 64 MB, which that heap does not always have. */
    static Path save(Path file) throws IOException {
        return Files.write(file, SerializationUtils.serialize(bodies().toArray(Body[]::new)));
    }

    private static List<Body> load(Path file) throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
            return List.of((Body[]) in.readObject());
        }
    }

    private static List<Body> bodies() {
        List<Body> bodies = new ArrayList<>();
        byte[] text = Stock.gzip(Stock.container(Fixtures.order("x".repeat(16_000_000))));
        for (int count : new int[] {1_990_000, 600_000, 100_000}) {
            bodies.add(new Body("/list", Wire.CONTAINER, Wire.AVRO, emptyOrders(count)));
            bodies.add(new Body("/generics", Wire.CONTAINER, Wire.JSON, emptyOrders(count)));
        }
        bodies.add(new Body("/count", Wire.CONTAINER, "*/*", emptyOrders(1_990_000)));
        bodies.add(new Body("/echo", Wire.CONTAINER, Wire.JSON, text));
        byte[] frame = com.github.luben.zstd.Zstd.compress(Stock.gunzip(text));
        bodies.add(new Body("/echo", Wire.CONTAINER, Wire.AVRO, frame));
        bodies.add(new Body("/count", Wire.CONTAINER, "*/*", frame));
        for (String codec : List.of("deflate", "xz")) {
            bodies.add(new Body(
                    "/list",
                    Wire.CONTAINER,
                    Wire.AVRO,
                    Stock.gzip(
                            Stock.container(Order.SCHEMA$, codec, List.of(Fixtures.order("x".repeat(15_000_000)))))));
        }
        bodies.add(new Body("/costly", Wire.CONTAINER, "*/*", CostlyClasses.container("Costly")));
        bodies.add(new Body("/padded", Wire.CONTAINER, "*/*", CostlyClasses.container("Padded")));
        bodies.add(new Body("/costly", "application/avro-exact", "*/*", CostlyClasses.exactForm()));
        bodies.add(new Body("/rename", Wire.CONTAINER, Wire.AVRO, text));
        bodies.add(new Body(
                "/list",
                Wire.JSON,
                Wire.JSON,
                Stock.gzip(Notation.utf8("[" + "{'id':''},".repeat(1_500_000) + "{'id':''}]"))));
        for (int version = 0; version < 8; version++) {
            String prefix = "f" + version + "_";
            String wide = Notation.named(
                    "Order",
                    Stream.concat(
                                    Stream.of("id:string"),
                                    IntStream.range(0, 27_000).mapToObj(field -> prefix + field + ":int"))
                            .toArray(String[]::new));
            bodies.add(new Body(
                    version % 2 == 0 ? "/generic" : "/echo",
                    Wire.CONTAINER,
                    Wire.JSON,
                    Stock.gzip(container(wide, 1, new byte[27_001]))));
        }
        return bodies;
    }

    public static void main(String[] arguments) {
        try {
            run(Stack.valueOf(arguments[0]), Integer.parseInt(arguments[1]), load(Path.of(arguments[2])));
            System.out.println("passed");
            System.exit(0);
        } catch (Throwable ex) {
            ex.printStackTrace();
            System.exit(1);
        }
    }

    private static void run(Stack stack, int seconds, List<Body> bodies) throws Exception {
        App app = App.start(
                stack,
                List.of(stack == Stack.MVC ? MvcShop.class : FluxShop.class, CostlyClasses.class),
                "logging.level.root=warn");
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        ordinaryCall(app);
        long before = liveMegabytes();
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
        Map<Integer, Integer> statuses = new ConcurrentSkipListMap<>();
        ExecutorService threads = Executors.newFixedThreadPool(CALLERS);
        List<Future<Object>> callers = IntStream.range(0, CALLERS)
                .mapToObj(caller -> threads.submit(() -> {
                    for (Random random = new Random(caller * 7919L); System.nanoTime() < end; ) {
                        int status = send(client, app, bodies.get(random.nextInt(bodies.size())));
                        statuses.merge(status, 1, Integer::sum);
                        Thread.sleep(status == 503 ? 100 : 0);
                    }
                    return null;
                }))
                .toList();
        List<Long> millis = new ArrayList<>();
        double peak = 0;
        while (!callers.stream().allMatch(Future::isDone)) {
            millis.add(ordinaryCall(app));
            peak = Math.max(peak, app.count("avro.http.memory.used"));
            Thread.sleep(10);
        }
        for (Future<Object> caller : callers) {
            caller.get();
        }
        await().until(() -> app.count("avro.http.memory.used") == 0);
        long after = liveMegabytes();
        Collections.sort(millis);
        System.out.printf(
                "%s: costly calls by status %s; %d ordinary calls, all 200, median %d ms, slowest %d ms; budget in use at most %.0f of %.0f MB; live heap %d MB before and %d MB after%n",
                stack,
                statuses,
                millis.size(),
                millis.get(millis.size() / 2),
                millis.get(millis.size() - 1),
                peak / (1 << 20),
                app.count("avro.http.memory.max") / (1 << 20),
                before,
                after);
        assertThat(statuses).containsKey(200);
        assertThat(statuses.keySet()).isSubsetOf(200, 413, 415, 500, 503);
        // The bounded caches of peers' schemas stay full.
        assertThat(after - before).isLessThan(48);
    }

    private static int send(HttpClient client, App app, Body body) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(app.url() + body.path()))
                .timeout(Duration.ofSeconds(90))
                .headers(
                        "Content-Type",
                        body.type(),
                        "Content-Encoding",
                        body.packed()[0] == 0x1F ? "gzip" : "zstd",
                        "Accept",
                        body.accept())
                .POST(HttpRequest.BodyPublishers.ofByteArray(body.packed()))
                .build();
        return client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
    }

    private static long ordinaryCall(App app) {
        long start = System.nanoTime();
        assertThat(app.curl("/echo")
                        .accept(Wire.JSON)
                        .post(Wire.CONTAINER, Stock.container(Fixtures.newer("a")))
                        .text())
                .isEqualTo(Fixtures.ORDER_JSON);
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    }

    private static long liveMegabytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20;
    }
}
