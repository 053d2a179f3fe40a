package dev.avrohttp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

/**
 * An application that calls itself, so that a call's client and server are both measured. It takes lines such as
 * {@code RestClient 100 1000}: a client, a number of items, and the milliseconds to call for, or 0 to count a warm call's bytes. With -1 it calls
 * until the JIT has little left to do.
 */
@EnableAutoConfiguration
@RestController
public class CallingService {
    private static final int THREADS = 2;
    private static final int COUNTED_CALLS = 2000;
    private static final ParameterizedTypeReference<List<Item>> ITEMS = new ParameterizedTypeReference<>() {};

    public record Item(long id, String name, String description, List<String> tags) {}

    @PostMapping("/items")
    List<Item> echo(@RequestBody List<Item> items) {
        return items;
    }

    public static void main(String[] arguments) throws Exception {
        ConfigurableApplicationContext context = EchoServer.start(CallingService.class, arguments);
        int port = context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
        MediaType type = context.getEnvironment().getProperty("type", MediaType.class, MediaType.APPLICATION_JSON);
        RestClient rest = context.getBean(RestClient.Builder.class).build();
        WebClient web = context.getBean(WebClient.Builder.class).build();
        ByteCounter counter = new ByteCounter(port);
        System.out.println(port);
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = commands.readLine(); line != null; line = commands.readLine()) {
            List<String> words = List.of(line.split(" ", -1));
            List<Item> items = items(Integer.parseInt(words.get(1)));
            long millis = Long.parseLong(words.get(2));
            // Each size is a route of its own, as it would be in a real service.
            String url = "http://127.0.0.1:" + (millis == 0 ? counter.port() : port) + "/items?size={size}&n="
                    + items.size();
            Supplier<@Nullable List<Item>> call = words.get(0).equals("RestClient")
                    ? () -> rest.post()
                            .uri(url, "")
                            .contentType(type)
                            .accept(type)
                            .body(items, ITEMS)
                            .retrieve()
                            .body(ITEMS)
                    : () -> web.post()
                            .uri(url, "")
                            .contentType(type)
                            .accept(type)
                            .bodyValue(items, ITEMS)
                            .retrieve()
                            .bodyToMono(ITEMS)
                            .block();
            Runnable checked = () -> {
                if (Objects.requireNonNull(call.get()).size() != items.size()) {
                    throw new IllegalStateException("Some items have not come back");
                }
            };
            if (!items.equals(call.get())) {
                throw new IllegalStateException("Other items have come back");
            }
            System.out.println(
                    millis == 0
                            ? bytes(checked, counter, items.size())
                            : millis < 0 ? warmUp(checked) : rate(checked, millis));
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

    private static double bytes(Runnable call, ByteCounter counter, int items) {
        int calls = items > 100 ? COUNTED_CALLS / 20 : COUNTED_CALLS;
        IntStream.range(0, calls).forEach(i -> call.run());
        long before = counter.bytes();
        IntStream.range(0, calls).forEach(i -> call.run());
        return (counter.bytes() - before) / (double) calls;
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
