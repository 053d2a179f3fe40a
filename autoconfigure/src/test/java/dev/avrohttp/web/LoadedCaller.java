package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

/** Calls a {@link LoadedArchive} from many threads at once, through the clients that Boot builds. */
public record LoadedCaller(App app, String url, boolean reactive) {
    static final int CALLERS = 24;

    /** The arguments are the address, {@code read} or {@code send}, the client, the megabytes of a body, and then properties. */
    public static void main(String[] arguments) {
        try {
            App app = App.start(null, List.of(), Arrays.copyOfRange(arguments, 4, arguments.length));
            LoadedCaller caller = new LoadedCaller(app, arguments[0], arguments[2].equals("WebClient"));
            if (arguments[1].equals("read")) {
                caller.readLargeBooks(Integer.parseInt(arguments[3]));
            } else {
                caller.sendLargeBooks(Integer.parseInt(arguments[3]));
            }
            System.exit(0);
        } catch (Throwable ex) {
            ex.printStackTrace();
            System.exit(1);
        }
    }

    /** A GET, or a POST if there is a body. */
    public <T> T call(String path, Object body, Class<T> type) {
        if (reactive) {
            WebClient client = app.bean(WebClient.Builder.class).build();
            return (body == null
                            ? client.get().uri(url + path)
                            : client.post().uri(url + path).bodyValue(body))
                    .retrieve()
                    .bodyToMono(type)
                    .block();
        }
        RestClient client = app.bean(RestClient.Builder.class).build();
        return (body == null
                        ? client.get().uri(url + path)
                        : client.post().uri(url + path).body(body))
                .retrieve()
                .body(type);
    }

    /** The route is warm from small bodies, so nothing is prepared for the large ones. */
    void readLargeBooks(int megabytes) throws Exception {
        large(megabytes, size -> call("/book?kilobytes=" + size, null, LoadedArchive.Title.class));
    }

    void sendLargeBooks(int megabytes) throws Exception {
        large(megabytes, size -> call("/title", LoadedArchive.book(size), LoadedArchive.Title.class));
    }

    private static void large(int megabytes, Function<Integer, LoadedArchive.Title> call) throws Exception {
        for (int round = 0; round < 2; round++) {
            IntStream.range(0, 4).forEach(warm -> call.apply(20));
            assertThat(together(CALLERS, () -> call.apply(1000 * megabytes)))
                    .containsOnly(new LoadedArchive.Title("title"));
        }
    }

    static <T> List<T> together(int callers, Callable<T> call) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(callers);
        try {
            List<T> answers = new ArrayList<>();
            for (Future<T> answer : threads.invokeAll(Collections.nCopies(callers, call), 90, TimeUnit.SECONDS)) {
                answers.add(answer.get());
            }
            return answers;
        } finally {
            threads.shutdownNow();
        }
    }
}
