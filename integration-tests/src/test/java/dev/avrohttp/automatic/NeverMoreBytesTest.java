package dev.avrohttp.automatic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.avrohttp.classes.Memo;
import dev.avrohttp.web.App;
import dev.avrohttp.web.CountingRelay;
import dev.avrohttp.web.Stack;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** Counts the bytes on the socket. The same two services with the starter off are the referee. */
@ParameterizedClass
@CsvSource({"MVC, false", "MVC, true", "WEBFLUX, false", "WEBFLUX, true"})
class NeverMoreBytesTest {

    /** By then a route that does not gain has stopped offering, but for one call in many. */
    private static final int WARM = 9;

    /** What such a call spends on its offer. */
    private static final int OFFER = 64;

    private static App caller;
    private static App plainCaller;
    private static App server;
    private static App plainServer;

    @Parameter(0)
    Stack stack;

    @Parameter(1)
    boolean gzip;

    private CountingRelay wire;
    private CountingRelay plainWire;
    private RestClient client;
    private RestClient plainClient;

    record Visit(long id, String description, Date day, boolean paid) {}

    record Key(UUID id, String hash) {}

    enum Kind {
        REPEATING(random ->
                new Visit(random.nextInt(99), "rabies shot", new Date(random.nextInt(9) * 86_400_000L), true)),
        RANDOM(random -> new Key(new UUID(random.nextLong(), random.nextLong()), Long.toHexString(random.nextLong()))),
        SHORT_FRACTIONS(random -> List.of(random.nextInt(9) / 2.0, random.nextInt(9) / 2.0)),
        LONG_FRACTIONS(random -> List.of(random.nextDouble(), random.nextDouble())),
        FREE_FORM(random -> new TreeMap<>(Map.of("name", "n" + random.nextInt(999), "size", random.nextInt(9))));

        private final Function<Random, Object> item;

        Kind(Function<Random, Object> item) {
            this.item = item;
        }

        List<Object> of(int size, long seed) {
            Random random = new Random(seed);
            return Stream.generate(() -> item.apply(random)).limit(size).toList();
        }
    }

    @RestController
    static class Bodies {

        @GetMapping("/bodies/{kind}/{size}")
        List<Object> get(@PathVariable Kind kind, @PathVariable int size, @RequestParam long seed) {
            return kind.of(size, seed);
        }

        @PostMapping("/bodies/{kind}/{size}")
        void post(@RequestBody List<Object> body) {}

        @GetMapping("/few/{name}")
        List<Store.Item> few(@RequestParam int size) {
            return Store.items(size);
        }

        @PostMapping("/memos")
        Memo memo(@RequestBody Memo memo) {
            return memo;
        }
    }

    @BeforeParameterizedClassInvocation
    static void start(Stack stack, boolean gzip) {
        server = App.start(stack, List.of(Bodies.class), Store.ON, "server.compression.enabled=" + gzip);
        plainServer = App.start(stack, List.of(Bodies.class), Store.OFF, "server.compression.enabled=" + gzip);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        Stream.of(server, plainServer).forEach(App::close);
    }

    @BeforeAll
    static void startCallers() {
        caller = App.start(null, List.of(), Store.ON, "spring.http.clients.imperative.factory=jdk");
        plainCaller = App.start(null, List.of(), Store.OFF, "spring.http.clients.imperative.factory=jdk");
    }

    @AfterAll
    static void stopCallers() {
        Stream.of(caller, plainCaller).forEach(App::close);
    }

    @BeforeEach
    void connect() throws IOException {
        wire = new CountingRelay(server.port());
        plainWire = new CountingRelay(plainServer.port());
        client = caller.bean(RestClient.Builder.class).baseUrl(wire.url()).build();
        plainClient = plainCaller
                .bean(RestClient.Builder.class)
                .baseUrl(plainWire.url())
                .build();
    }

    @AfterEach
    void disconnect() throws IOException {
        wire.close();
        plainWire.close();
    }

    private record Pair(CountingRelay.Count ours, int json) {

        int more() {
            return ours.bytes() - json;
        }
    }

    private Pair both(Function<RestClient, Object> call) {
        List<Object> values = new ArrayList<>();
        Pair pair = new Pair(
                wire.count(() -> values.add(call.apply(client))),
                plainWire.count(() -> values.add(call.apply(plainClient))).bytes());
        assertThat(values.get(0)).isEqualTo(values.get(1));
        return pair;
    }

    @Test
    void aWarmCallOfAnySizeIsNoLargerThanWithoutTheStarter() {
        Random random = new Random(Long.getLong("seed", 30));
        Map<String, Pair> calls = new LinkedHashMap<>();
        for (Kind kind : Kind.values()) {
            for (int size = 1; size < 3500; size = 3 * size + random.nextInt(size + 1)) {
                // A server's compression does nothing to requests.
                for (boolean posts : gzip ? List.of(false) : List.of(false, true)) {
                    for (int turn = 0; turn < WARM + 2; turn++) {
                        Function<RestClient, Object> call = call(kind, size, posts, random.nextInt(1000));
                        if (turn < WARM) {
                            call.apply(client);
                        } else {
                            calls.put(kind + " " + size + (posts ? " sent " : " answered ") + turn, both(call));
                        }
                    }
                }
            }
        }

        assertThat(calls)
                .allSatisfy((name, pair) -> assertThat(pair.more())
                        .as(name)
                        .isLessThanOrEqualTo(pair.ours().hasAvro() ? 0 : OFFER));
        assertThat(calls.values()).filteredOn(pair -> pair.more() > 0).hasSizeLessThan(calls.size() / 10);
        // Staying JSON all the time would pass the rest.
        assertThat(calls.values()).filteredOn(pair -> pair.ours().hasAvro()).hasSizeGreaterThan(calls.size() / 5);
    }

    private static Function<RestClient, Object> call(Kind kind, int size, boolean posts, long seed) {
        String template = "/bodies/" + kind + "/" + size + "?seed={seed}";
        return posts
                ? client -> client.post()
                        .uri(template, seed)
                        .body(kind.of(size, seed))
                        .retrieve()
                        .toBodilessEntity()
                        .getStatusCode()
                : client -> client.get().uri(template, seed).retrieve().body(List.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 8})
    void urlsThatAreJoinedByHandShareWhatTheFirstOnesHaveShown(int size) {
        List<Pair> calls = IntStream.range(0, 60)
                .mapToObj(i -> "/few/" + (char) ('a' + i / 26) + (char) ('a' + i % 26) + "?size=" + size)
                .map(path -> both(client -> client.get().uri(path).retrieve().body(Store.Item[].class).length))
                .toList()
                .subList(36, 46);

        assertThat(calls).allMatch(pair -> pair.more() <= 0 && pair.ours().hasAvro() == size > 1);
    }

    @Test
    void aServerWhoseListLeavesJsonOutCompressesNoAvroEither() {
        assumeTrue(gzip);
        Function<App, String> coding = app -> app.curl("/few/a?size=300")
                .header("Avro-Offer", "answer")
                .header("Accept-Encoding", "gzip")
                .get()
                .header("Content-Encoding");
        try (App forPages = App.start(
                stack,
                List.of(Bodies.class),
                Store.ON,
                "server.compression.enabled=true",
                "server.compression.mime-types=text/html")) {
            assertThat(coding.apply(server)).isEqualTo("gzip");
            assertThat(coding.apply(forPages)).isEmpty();
        }
    }

    @Test
    void aTinyCallOfAMarkedClassCostsNoMoreThanItsVary() {
        Function<RestClient, Object> call = client ->
                client.post().uri("/memos").body(new Memo("hello")).retrieve().body(Memo.class);
        IntStream.range(0, WARM).forEach(i -> call.apply(client));

        assertThat(both(call).more())
                .isLessThanOrEqualTo((gzip ? "Vary: Accept, Accept-Encoding\r\n" : "Vary: Accept\r\n").length());
    }
}
