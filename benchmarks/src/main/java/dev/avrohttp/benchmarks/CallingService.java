package dev.avrohttp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.ThreadMXBean;
import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.bench.Order;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.http.converter.autoconfigure.ClientHttpMessageConvertersCustomizer;
import org.springframework.boot.http.converter.autoconfigure.ServerHttpMessageConvertersCustomizer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.env.Environment;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import tools.jackson.databind.json.JsonMapper;

/**
 * An application that calls itself, so that a call's client and server are both measured. It takes lines such as
 * {@code RestClient 100 rate}: a client, a body, and what to measure. A body is a number of items, an order such as {@code order-100}, or
 * one of the {@link PayloadReaders}.
 */
@EnableAutoConfiguration
@RestController
public class CallingService {
    private static final int THREADS = 2;
    private static final int TURN_MILLIS = 400;
    private static final int COUNTED_CALLS = 2000;
    private static final ParameterizedTypeReference<List<Item>> ITEMS = new ParameterizedTypeReference<>() {};

    private static final Map<String, Object> PAYLOADS = new ConcurrentHashMap<>();

    @Bean
    @ConditionalOnBooleanProperty("fory")
    static ServerHttpMessageConvertersCustomizer foryOnServer() {
        return converters -> converters.withJsonConverter(new ForyJsonConverter());
    }

    @Bean
    @ConditionalOnBooleanProperty("fory")
    static ClientHttpMessageConvertersCustomizer foryOnClient() {
        return converters -> converters.withJsonConverter(new ForyJsonConverter());
    }

    public record Item(long id, String name, String description, List<String> tags) {}

    @PostMapping("/items")
    List<Item> echo(@RequestBody List<Item> items) {
        return items;
    }

    @PostMapping("/json/order")
    Plain.Order echo(@RequestBody Plain.Order order) {
        return order;
    }

    @PostMapping("/avro/order")
    Order echo(@RequestBody Order order) {
        return order;
    }

    @GetMapping("/payloads/{name}")
    Object payload(@PathVariable String name) {
        return Objects.requireNonNull(PAYLOADS.get(name));
    }

    /** Fetches a real payload. The first calls, in which the two ends learn of each other, have to give what Jackson makes of its JSON. */
    private static Runnable fetchOf(PayloadReaders.Reader reader, RestClient client, int port) throws IOException {
        if (!PAYLOADS.containsKey(reader.payload())) {
            PAYLOADS.put(reader.payload(), Payloads.load(reader.payload()));
        }
        JsonMapper json = JsonMapper.shared();
        Object expected = json.readValue(json.writeValueAsBytes(PAYLOADS.get(reader.payload())), reader.type());
        String url = "http://127.0.0.1:" + port + "/payloads/" + reader.payload() + "{query}";
        Supplier<@Nullable Object> call =
                () -> client.get().uri(url, "").retrieve().body(reader.type());
        if (!Stream.generate(call).limit(4).allMatch(expected::equals)) {
            throw new IllegalStateException("Another value has come back");
        }
        return () -> Objects.requireNonNull(call.get());
    }

    /**
     * What a call sends, and where.
     *
     * @param size counts the items or the lines of an answer
     */
    private record Body<T>(
            String path, T value, ParameterizedTypeReference<T> type, MediaType label, ToIntFunction<T> size) {
        Runnable callOf(Supplier<@Nullable T> client) {
            if (!value.equals(client.get())) {
                throw new IllegalStateException("Another value has come back");
            }
            return () -> {
                if (size.applyAsInt(Objects.requireNonNull(client.get())) != size.applyAsInt(value)) {
                    throw new IllegalStateException("Some items have not come back");
                }
            };
        }

        Runnable callOf(RestClient client, String url) {
            return callOf(() -> client.post()
                    .uri(url, "")
                    .contentType(label)
                    .accept(label)
                    .body(value, type)
                    .retrieve()
                    .body(type));
        }

        Runnable callOf(WebClient client, String url) {
            return callOf(() -> client.post()
                    .uri(url, "")
                    .contentType(label)
                    .accept(label)
                    .bodyValue(value, type)
                    .retrieve()
                    .bodyToMono(type)
                    .block());
        }
    }

    private static Body<?> body(String name, Environment properties) {
        MediaType label = properties.getProperty("type", MediaType.class, MediaType.APPLICATION_JSON);
        if (!name.startsWith("order")) {
            return new Body<>("/items", items(Integer.parseInt(name)), ITEMS, label, List::size);
        }
        Order order = (Order) Workload.named(name).record();
        if (properties.containsProperty("generated")) {
            return new Body<>(
                    "/avro/order",
                    order,
                    new ParameterizedTypeReference<Order>() {},
                    AvroMediaTypes.APPLICATION_AVRO,
                    echo -> echo.getLineItems().size());
        }
        return new Body<>(
                "/json/order",
                JsonMapper.shared().readValue(order.toString(), Plain.Order.class),
                new ParameterizedTypeReference<Plain.Order>() {},
                label,
                echo -> echo.lineItems().size());
    }

    public static void main(String[] arguments) throws Exception {
        ConfigurableApplicationContext context = EchoServer.start(CallingService.class, arguments);
        int port = context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);

        RestClient rest = context.getBean(RestClient.Builder.class).build();
        WebClient web = context.getBean(WebClient.Builder.class).build();
        GrpcEcho grpc = context.getEnvironment().containsProperty("grpc") ? new GrpcEcho() : null;
        int direct = grpc == null ? port : grpc.port();
        ByteCounter counter = new ByteCounter(direct);
        Map<String, Body<?>> bodies = new HashMap<>();
        System.out.println(port);
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = commands.readLine(); line != null; line = commands.readLine()) {
            List<String> words = List.of(line.split(" ", -1));
            PayloadReaders.Reader reader = PayloadReaders.ALL.get(words.get(1));
            int calls = words.get(1).endsWith("1000") || reader != null ? COUNTED_CALLS / 20 : COUNTED_CALLS;
            int via = words.get(2).equals("bytes") ? counter.port() : direct;
            Runnable call;
            if (reader != null) {
                call = fetchOf(reader, rest, via);
            } else if (grpc != null) {
                call = grpc.callOf(Workload.named(words.get(1)).record(), via);
            } else {
                Body<?> body = bodies.computeIfAbsent(words.get(1), name -> body(name, context.getEnvironment()));
                // Each body is a route of its own, as it would be in a real service.
                String url = "http://127.0.0.1:" + via + body.path() + "?size={size}&n=" + words.get(1);
                call = words.get(0).equals("RestClient") ? body.callOf(rest, url) : body.callOf(web, url);
            }
            System.out.println(
                    switch (words.get(2)) {
                        case "warm" -> warmUp(call);
                        case "rate" -> rate(call, TURN_MILLIS);
                        case "allocation" -> perCall(call, calls, CallingService::allocated);
                        default -> perCall(call, calls, counter::bytes);
                    });
        }
        Runtime.getRuntime().halt(0);
    }

    private static List<Item> items(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Item(
                        1_000_000L + i,
                        "item-" + i,
                        "A description of the item number " + i,
                        List.of("stock", "tag-" + i % 7)))
                .toList();
    }

    private static double perCall(Runnable call, int calls, LongSupplier total) {
        IntStream.range(0, calls).forEach(i -> call.run());
        long before = total.getAsLong();
        IntStream.range(0, calls).forEach(i -> call.run());
        return (total.getAsLong() - before) / (double) calls;
    }

    /** By the client's and the server's threads together. None of them ends while calls are made. */
    private static long allocated() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        return LongStream.of(threads.getThreadAllocatedBytes(threads.getAllThreadIds()))
                .filter(bytes -> bytes > 0)
                .sum();
    }

    /** On few cores the JIT needs a minute or more to finish with Spring, and until then it takes the callers' time. */
    private static double warmUp(Runnable call) throws Exception {
        CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
        double rate = 0;
        int quiet = 0;
        for (int turn = 0; turn < 60 && quiet < 2; turn++) {
            long before = jit.getTotalCompilationTime();
            rate = rate(call, 2000);
            quiet = jit.getTotalCompilationTime() - before < 150 ? quiet + 1 : 0;
        }
        return rate;
    }

    private static double rate(Runnable call, long millis) throws Exception {
        long start = System.nanoTime();
        Callable<Long> caller = () -> {
            long calls = 0;
            for (; System.nanoTime() - start < millis * 1_000_000; calls++) {
                call.run();
            }
            return calls;
        };
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        long calls = 0;
        for (Future<Long> result : threads.invokeAll(Collections.nCopies(THREADS, caller))) {
            calls += result.get();
        }
        threads.shutdown();
        return calls * 1e9 / (System.nanoTime() - start);
    }
}
