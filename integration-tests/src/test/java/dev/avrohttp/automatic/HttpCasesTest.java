package dev.avrohttp.automatic;

import static dev.avrohttp.automatic.Store.OFF;
import static dev.avrohttp.automatic.Store.ON;
import static dev.avrohttp.automatic.Store.items;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.automatic.Store.Item;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Peer;
import dev.avrohttp.web.Stack;
import io.netty.util.internal.ThreadExecutorMap;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.reactivestreams.Subscription;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.boot.http.client.HttpClientSettings;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.http.client.support.BasicAuthenticationInterceptor;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.ExchangeFilterFunctions;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;
import tools.jackson.databind.json.JsonMapper;

/** What HTTP means to an application is the same in automatic mode: its headers, its redirects and its failures. */
@ParameterizedClass
@EnumSource(Stack.class)
class HttpCasesTest {
    private static final ParameterizedTypeReference<List<Item>> ITEMS = new ParameterizedTypeReference<>() {};
    private static final String EXACT = "application/avro-exact";
    private static final int JSON_LENGTH = JsonMapper.shared().writeValueAsBytes(items(10)).length;

    private static App server;
    private static App plainServer;
    private static App caller;
    private static App plainCaller;

    private final Stack stack;
    private Wiretap wire;

    HttpCasesTest(Stack stack) {
        this.stack = stack;
    }

    @BeforeParameterizedClassInvocation
    static void start(Stack stack) {
        List<Class<?>> beans = List.of(Store.class, Desk.class);
        server = App.start(stack, beans, ON);
        plainServer = App.start(stack, beans, OFF);
        caller = App.start(null, List.of(), ON);
        plainCaller = App.start(null, List.of(), OFF);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        Stream.of(server, plainServer, caller, plainCaller).forEach(App::close);
    }

    @BeforeEach
    void tap() throws IOException {
        wire = new Wiretap(server);
    }

    @AfterEach
    void untap() {
        wire.close();
    }

    /** The reactive server is called by the reactive client. */
    private <T> T post(String path, ParameterizedTypeReference<T> type, String... header) {
        Consumer<HttpHeaders> headers = sent -> {
            for (int i = 0; i < header.length; i += 2) {
                sent.set(header[i], header[i + 1]);
            }
        };
        return stack == Stack.MVC
                ? rest(caller)
                        .post()
                        .uri(wire.url() + path)
                        .headers(headers)
                        .body(items(10))
                        .retrieve()
                        .body(type)
                : web(caller)
                        .post()
                        .uri(wire.url() + path)
                        .headers(headers)
                        .bodyValue(items(10))
                        .retrieve()
                        .bodyToMono(type)
                        .block();
    }

    private static RestClient rest(App app) {
        return app.bean(RestClient.Builder.class).build();
    }

    private static WebClient web(App app) {
        return app.bean(WebClient.Builder.class).build();
    }

    private void warm(String path) {
        IntStream.range(0, 3).forEach(i -> post(path, ITEMS));
        assertThat(wire.take().get(2)).startsWith("bare -> 200");
    }

    @Test
    void aHandlerThatPassesItsHeadersOnPassesNoOffer() {
        assertThat(rest(caller)
                        .get()
                        .uri(wire.url() + "/relay?to={to}", server.url())
                        .retrieve()
                        .body(ITEMS))
                .isEqualTo(items(10));
        assertThat(wire.take()).containsExactly("none -> 200 container");
    }

    @Test
    void aCallerSeesNoHeaderOfTheHandshakeAndAllOfTheApplications() {
        for (int count : List.of(10, 10, 10, 1)) {
            HttpHeaders headers = stack == Stack.MVC
                    ? rest(caller)
                            .post()
                            .uri(wire.url() + "/items")
                            .body(items(count))
                            .retrieve()
                            .toEntity(ITEMS)
                            .getHeaders()
                    : web(caller)
                            .post()
                            .uri(wire.url() + "/items")
                            .bodyValue(items(count))
                            .retrieve()
                            .toEntity(ITEMS)
                            .block()
                            .getHeaders();
            assertThat(headers.toString()).doesNotContainIgnoringCase("avro");
            assertThat(headers.getFirst("Afterwards")).isEqualTo("set");
        }
        assertThat(wire.take()).contains("bare -> 200 bare");
    }

    @Test
    void anAsynchronousHandlerAnswersInAvro() {
        warm("/later");
        assertThat(post("/later", ITEMS)).isEqualTo(items(10));
        assertThat(wire.take()).containsExactly("bare -> 200 bare");
    }

    @Test
    void aHandlerGetsTheLengthOfTheJson() {
        warm("/1/length");
        for (int i = 0; i < 2; i++) {
            assertThat(post("/2/length", new ParameterizedTypeReference<Integer>() {}))
                    .isEqualTo(JSON_LENGTH);
        }
        assertThat(wire.take()).containsExactly("bare -> 200 json", "json -> 200 json");
    }

    @Test
    void aFiltersCheckOfTheSizeHolds() {
        warm("/items");
        assertThatThrownBy(() -> post("/items", ITEMS, "Max-Length", String.valueOf(JSON_LENGTH - 1)))
                .hasMessageContaining("413");
        assertThat(wire.exchanges.get(0).sent().length).isLessThan(JSON_LENGTH - 1);
        assertThat(post("/items", ITEMS, "Max-Length", String.valueOf(JSON_LENGTH)))
                .isEqualTo(items(10));
    }

    @Test
    void nothingIsDecodedBeforeAFilterHasLetItIn() {
        double failures = server.count("avro.http.failures") + server.count("avro.http.handshakes");
        assertThat(server.curl("/locked").post(EXACT, "no Avro").status()).isEqualTo(401);
        assertThat(server.count("avro.http.failures") + server.count("avro.http.handshakes"))
                .isEqualTo(failures);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Content-Digest", "Repr-Digest", "Content-MD5"})
    void aBodyWithADigestStaysJson(String header) {
        warm("/digest");
        post("/digest", ITEMS, header, "sha-256=:AAAA:");
        post("/digest?header=" + header, ITEMS);
        assertThat(wire.take()).containsExactly("json -> 200 bare", "bare -> 200 json");
    }

    @Test
    void aHandlerThatResetsItsResponseRunsOnce() {
        warm("/reset?refuse=false");
        server.bean(Desk.class).handled.set(0);
        assertThatThrownBy(() -> post("/reset?refuse=true", ITEMS)).hasMessageContaining("415");
        assertThat(server.bean(Desk.class).handled).hasValue(1);
    }

    /** Only Reactor Netty writes the body anew for a redirect. The others send the same bytes, which the target cannot read. */
    @ParameterizedTest
    @ValueSource(strings = {"Apache", "JDK", "intercepted", "JDK connector", "Reactor Netty"})
    void aRedirectRunsNoHandlerTwice(String client) {
        java.net.http.HttpClient jdk = java.net.http.HttpClient.newBuilder()
                .followRedirects(java.net.http.HttpClient.Redirect.ALWAYS)
                .build();
        RestClient.Builder rest = caller.bean(RestClient.Builder.class)
                .requestFactory(
                        !client.equals("Apache")
                                ? new JdkClientHttpRequestFactory(jdk)
                                : new HttpComponentsClientHttpRequestFactory());
        RestClient blocking = (client.equals("intercepted")
                        ? rest.requestInterceptor(new BasicAuthenticationInterceptor("a", "b"))
                        : rest)
                .build();
        WebClient reactive = caller.bean(WebClient.Builder.class)
                .clientConnector(
                        client.equals("JDK connector")
                                ? new JdkClientHttpConnector(jdk)
                                : new ReactorClientHttpConnector(
                                        HttpClient.newConnection().followRedirect(true)))
                .build();
        Supplier<List<Item>> call = () -> client.contains(" ")
                ? reactive.post()
                        .uri(wire.url() + "/moving")
                        .bodyValue(items(10))
                        .retrieve()
                        .bodyToMono(ITEMS)
                        .block()
                : blocking.post()
                        .uri(wire.url() + "/moving")
                        .body(items(10))
                        .retrieve()
                        .body(ITEMS);
        Desk desk = server.bean(Desk.class);
        desk.redirectTo = null;
        IntStream.range(0, 3).forEach(i -> call.get());
        desk.redirectTo = plainServer.url() + "/items";
        desk.handled.set(0);
        if (client.equals("Reactor Netty")) {
            assertThat(call.get()).isEqualTo(items(10));
        } else {
            assertThatThrownBy(call::get).hasMessageContaining("415");
        }
        assertThat(wire.last()).hasToString("bare -> 307 none");
        assertThat(desk.handled).hasValue(1);
        assertThat(call.get()).isEqualTo(items(10));
    }

    @Test
    void aPathWithAnExtensionGetsSpringsDisposition() {
        Function<String, String> disposition = url -> rest(caller)
                .get()
                .uri(url + "/files/list.bat")
                .retrieve()
                .toEntity(ITEMS)
                .getHeaders()
                .getFirst("Content-Disposition");
        assertThat(disposition.apply(wire.url()))
                .isEqualTo(disposition.apply(plainServer.url()))
                .isEqualTo(stack == Stack.MVC ? "inline;filename=f.txt" : null);
        assertThat(wire.take()).containsExactly("none -> 200 container");
    }

    private List<String> outcomes(App app, String url) {
        RestClient impatient = app.bean(RestClient.Builder.class)
                .requestFactory(ClientHttpRequestFactoryBuilder.simple()
                        .build(HttpClientSettings.defaults().withReadTimeout(Duration.ofMillis(300))))
                .build();
        Stream<Callable<?>> calls = stack == Stack.MVC
                ? Stream.of(
                        () -> impatient.get().uri(url).retrieve().body(ITEMS),
                        () -> impatient
                                .get()
                                .uri(url)
                                .retrieve()
                                .toBodilessEntity()
                                .getStatusCode())
                : Stream.of(
                        () -> web(app).get()
                                .uri(url)
                                .retrieve()
                                .bodyToMono(ITEMS)
                                .block(),
                        () -> web(app).get()
                                .uri(url)
                                .retrieve()
                                .toBodilessEntity()
                                .block()
                                .getStatusCode());
        return calls.map(call -> {
                    try {
                        return String.valueOf(call.call());
                    } catch (Exception ex) {
                        return ex.getClass() + " " + ex.getCause().getClass();
                    }
                })
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"cut", "stalled", "empty"})
    void anAnswerThatIsNotWholeEndsAsWithJson(String fault) throws IOException {
        rest(caller).get().uri(wire.url() + "/items").retrieve().body(ITEMS);
        byte[] exact = wire.last().answered();
        List<Boolean> offers = new CopyOnWriteArrayList<>();
        try (Peer peer = new Peer(exchange -> {
            boolean offered = exchange.getRequestHeaders().containsKey("Avro-Offer");
            byte[] body = offered ? exact : JsonMapper.shared().writeValueAsBytes(items(10));
            offers.add(offered);
            exchange.getResponseHeaders().set("Content-Type", offered ? EXACT : "application/json");
            try (exchange) {
                exchange.sendResponseHeaders(200, fault.equals("empty") ? -1 : body.length);
                exchange.getResponseBody().write(body, 0, fault.equals("empty") ? 0 : body.length / 2);
                exchange.getResponseBody().flush();
                LockSupport.parkNanos(fault.equals("stalled") ? 600_000_000 : 0);
            }
        })) {
            assertThat(outcomes(caller, peer.url())).isEqualTo(outcomes(plainCaller, peer.url()));
            assertThat(offers).containsExactly(true, true, false, false);
        }
    }

    @Test
    void aRequestThatIsCutRunsNoHandler() throws IOException {
        warm("/items");
        rest(caller).get().uri(wire.url() + "/items").retrieve().body(ITEMS);
        server.bean(Store.class).handled.set(0);
        assertThat(statusOfHalf(server, EXACT, wire.last().answered()))
                .isEqualTo(statusOfHalf(
                        plainServer, "application/json", JsonMapper.shared().writeValueAsBytes(items(10))));
        assertThat(server.bean(Store.class).handled).hasValue(0);
    }

    private static String statusOfHalf(App app, String type, byte[] body) throws IOException {
        try (Socket socket = new Socket("127.0.0.1", app.port())) {
            socket.setSoTimeout(10_000);
            socket.getOutputStream()
                    .write("POST /items HTTP/1.1\r\nHost: store\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n"
                            .formatted(type, body.length)
                            .getBytes(UTF_8));
            socket.getOutputStream().write(body, 0, body.length / 2);
            socket.shutdownOutput();
            return new String(socket.getInputStream().readNBytes("HTTP/1.1 400".length()), UTF_8);
        }
    }

    /** Spring's connector drops Netty's refusal of a second reader by itself, below anything that the starter could add. */
    @Test
    void cancelledCallsDropNoErrorButThatOfSpringsConnector() {
        String refusal = "Rejecting additional inbound receiver";
        assertThat(droppedOnCancel(plainCaller, plainServer)).anyMatch(message -> message.startsWith(refusal));
        assertThat(droppedOnCancel(caller, server)).allMatch(message -> message.startsWith(refusal));
    }

    /** Cancels each call at the worst moment, which is after its status has come and before its body is read. */
    private static List<String> droppedOnCancel(App from, App to) {
        List<String> dropped = new CopyOnWriteArrayList<>();
        WebClient client = web(from);
        Hooks.onErrorDropped(ex -> dropped.add(ex.getMessage()));
        try {
            for (int i = 0; i < 20; i++) {
                AtomicReference<Subscription> call = new AtomicReference<>();
                CompletableFuture<Void> read = new CompletableFuture<>();
                client.get()
                        .uri(to.url() + "/items?count=500")
                        .retrieve()
                        .onRawStatus(
                                status -> {
                                    call.get().cancel();
                                    // This runs when the event loop has gone on to the body.
                                    ThreadExecutorMap.currentExecutor().execute(() -> read.complete(null));
                                    return false;
                                },
                                response -> Mono.empty())
                        .bodyToMono(ITEMS)
                        .doOnSubscribe(call::set)
                        .subscribe();
                assertThat(read).succeedsWithin(Duration.ofSeconds(10));
            }
        } finally {
            Hooks.resetOnErrorDropped();
        }
        return dropped;
    }

    @Test
    void aFilterThatFailsForAny4xxDoesNotEndTheHandshake() {
        warm("/items");
        wire.target = plainServer;
        WebClient strict = caller.bean(WebClient.Builder.class)
                .filter(ExchangeFilterFunctions.statusError(
                        HttpStatusCode::isError, response -> new IllegalStateException("refused")))
                .build();
        assertThat(strict.post()
                        .uri(wire.url() + "/items")
                        .bodyValue(items(10))
                        .retrieve()
                        .bodyToMono(ITEMS)
                        .block())
                .isEqualTo(items(10));
        assertThat(wire.take()).containsExactly("bare -> 415 json", "json -> 200 json");
    }
}
