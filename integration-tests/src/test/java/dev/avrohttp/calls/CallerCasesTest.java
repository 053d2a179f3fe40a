package dev.avrohttp.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonView;
import dev.avrohttp.autoconfigure.AvroHttpAutoConfiguration;
import dev.avrohttp.calls.Quotes.Quote;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Client;
import dev.avrohttp.web.Peer;
import dev.avrohttp.web.Stack;
import feign.RequestInterceptor;
import feign.Retryer;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.RequestEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

/** What a client sends depends on its call, and not on earlier calls or on where it is made. */
@ExtendWith(OutputCaptureExtension.class)
@SuppressWarnings("removal")
class CallerCasesTest {
    private static final Quote QUOTE = new Quote("a", 1, List.of("b"));
    private static final byte[] QUOTE_JSON = Notation.utf8("{'text':'a','amount':1,'tags':['b']}");
    private static final List<String> SIGNED = new CopyOnWriteArrayList<>();
    private static App caller;

    private final List<String> received = new CopyOnWriteArrayList<>();

    @FeignClient(name = "orders", url = "http://127.0.0.1", configuration = Retrying.class)
    interface Orders {
        @PostMapping
        String place(URI uri, @RequestBody Order order);

        @PostMapping
        Quote quote(URI uri, @RequestBody Quote quote);

        @GetMapping(produces = Wire.AVRO)
        Order find(URI uri);
    }

    static class Retrying {
        @Bean
        Retryer retryer() {
            return new Retryer.Default(1, 1, 3);
        }

        @Bean
        RequestInterceptor signer() {
            return request -> SIGNED.add(
                    request.headers().get("Accept") + " " + request.headers().get("Accept-Encoding"));
        }
    }

    @EnableFeignClients(clients = Orders.class)
    @RestController
    static class Relay {
        @Autowired
        private Orders orders;

        @JsonView(Object.class)
        @GetMapping("/relay")
        Map<String, Object> relay(@RequestParam URI to) {
            return Map.of("amount", orders.quote(to, QUOTE).amount());
        }
    }

    @BeforeAll
    static void start() {
        caller = App.start(
                Stack.MVC,
                List.of(Relay.class, Quotes.class),
                "avro.http.compression.enabled=true",
                "avro.http.automatic.binary-safe=" + Retrying.class.getName());
    }

    @AfterAll
    static void stop() {
        caller.close();
    }

    /** Reads only JSON, and refuses anything else with a 415 that has no Accept. */
    private Peer jsonOnly() throws IOException {
        return new Peer(exchange -> {
            String type = exchange.getRequestHeaders().getFirst("Content-Type").split(";")[0];
            received.add(type + " " + exchange.getRequestHeaders().getFirst("Content-Encoding"));
            Peer.answer(exchange, type.equals(Wire.JSON) ? 200 : 415, Wire.JSON, QUOTE_JSON);
        });
    }

    private static Stream<Client> clients(String url) {
        return Stream.of(Client.Kind.values()).map(kind -> Client.of(kind, caller, url));
    }

    @ParameterizedTest
    @EnumSource(Callers.Kind.class)
    void theFirstCallOfEveryClientAsksForAvroOnlyIfItReadsAMarkedClass(Callers.Kind kind) throws IOException {
        try (Peer peer = new Peer(exchange -> {
                    received.add(exchange.getRequestMethod() + " "
                            + String.valueOf(exchange.getRequestHeaders().get("Accept"))
                                    .contains("avro"));
                    Peer.answer(exchange, 200, Wire.JSON, QUOTE_JSON);
                });
                App app = Callers.start("avro.http.enabled=true")) {
            Callers callers = new Callers(app);
            for (Callers.Reader reader : Callers.Reader.values()) {
                received.clear();
                callers.call(kind, reader, URI.create(peer.url()), QUOTE);
                callers.call(kind, reader, URI.create(peer.url()), null);
                boolean marked = reader == Callers.Reader.QUOTE;
                assertThat(received)
                        .as(reader.name())
                        .containsExactly("POST " + marked, "GET " + (marked && kind != Callers.Kind.FEIGN));
            }
        }
    }

    /** A server may choose another type than JSON for a caller that no longer names that. */
    @Test
    void aClientThatHasStoppedAskingForAvroAcceptsWhatItDoesWithoutTheStarter() throws IOException {
        try (Peer peer = new Peer(exchange -> {
                    received.add(String.valueOf(exchange.getRequestHeaders().get("Accept")));
                    Peer.answer(exchange, 200, Wire.JSON, QUOTE_JSON);
                });
                App automatic = Callers.start("avro.http.automatic.enabled=true");
                App plain = Callers.start("avro.http.enabled=false")) {
            for (Callers.Kind kind : Callers.Kind.values()) {
                for (Quote body : new Quote[] {null, QUOTE}) {
                    URI uri = URI.create(peer.url() + "/" + kind);
                    new Callers(plain).call(kind, Callers.Reader.QUOTE, uri, body);
                    String usual = received.get(received.size() - 1);
                    received.clear();
                    Callers callers = new Callers(automatic);
                    IntStream.range(0, 8).forEach(i -> callers.call(kind, Callers.Reader.QUOTE, uri, body));
                    assertThat(received)
                            .as("%s with %s", kind, body)
                            .filteredOn(accept -> !accept.contains("avro"))
                            .containsOnly(usual);
                }
            }
        }
    }

    @Test
    void a415WithNoAcceptIsFollowedWithJsonButANamedTypeIsKept() throws IOException {
        try (Peer peer = jsonOnly()) {
            clients(peer.url()).forEach(client -> {
                String path = "/" + client.getClass().getSimpleName();
                received.clear();
                assertThat(client.post(path, QUOTE, Quote.class)).isEqualTo(QUOTE);
                assertThatThrownBy(() ->
                                client.post(path, Wire.AVRO, QUOTE, ParameterizedTypeReference.forType(Quote.class)))
                        .hasMessageContaining("415");
                assertThat(received)
                        .containsExactly("application/avro null", "application/json null", "application/avro null");
            });
        }
    }

    @Test
    void jsonIsNotCompressedForAServerThatHasOfferedNoCoding() throws IOException {
        try (Peer peer = jsonOnly()) {
            clients(peer.url())
                    .forEach(client -> client.post(
                            "/",
                            Wire.JSON,
                            Fixtures.order("x".repeat(3000)),
                            ParameterizedTypeReference.forType(String.class)));
            assertThat(received).containsExactly("application/json null", "application/json null");
        }
    }

    @Test
    void aHundredUrlsOfAJsonServerAreOneLineOfLog(CapturedOutput log) throws IOException {
        try (Peer peer = jsonOnly()) {
            Client client = Client.of(Client.Kind.BLOCKING, caller, peer.url());
            IntStream.rangeClosed(1, 100)
                    .forEach(length -> client.post("/u/" + "a".repeat(length), QUOTE, Quote.class));
            assertThat(log.getAll().lines())
                    .filteredOn(line -> line.contains(peer.url().substring("http://".length()) + " does not read Avro"))
                    .hasSize(1);
        }
    }

    @Test
    void aContainerFileIsFetchedAsBytesInOneRequest() throws IOException {
        byte[] file = Stock.container(Fixtures.order("a"));
        try (Peer peer = new Peer(exchange -> {
            received.add(exchange.getRequestMethod());
            Peer.answer(exchange, 200, Wire.CONTAINER, file);
        })) {
            MediaType avro = MediaType.valueOf(Wire.AVRO);
            for (HttpMethod method : List.of(HttpMethod.GET, HttpMethod.POST)) {
                received.clear();
                assertThat(List.of(
                                caller.bean(RestClient.Builder.class)
                                        .build()
                                        .method(method)
                                        .uri(peer.url())
                                        .accept(avro)
                                        .retrieve()
                                        .body(byte[].class),
                                caller.bean(WebClient.Builder.class)
                                        .build()
                                        .method(method)
                                        .uri(peer.url())
                                        .accept(avro)
                                        .retrieve()
                                        .bodyToMono(byte[].class)
                                        .block(),
                                caller.bean(RestTemplateBuilder.class)
                                        .build()
                                        .exchange(
                                                RequestEntity.method(method, peer.url())
                                                        .accept(avro)
                                                        .build(),
                                                byte[].class)
                                        .getBody()))
                        .containsExactly(file, file, file);
                assertThat(received).hasSize(3);
            }
        }
    }

    @Test
    void feignsRetryerAndTheHandshakeTakeTurns() throws IOException {
        try (Peer peer = new Peer(exchange -> {
            received.add(
                    exchange.getRequestHeaders().getFirst("Content-Type").contains("container") ? "container" : "bare");
            exchange.getResponseHeaders().set("Retry-After", "0");
            exchange.getResponseHeaders().set("Accept", Wire.CONTAINER);
            Peer.answer(
                    exchange,
                    List.of(503, 415, 503, 200).get(received.size() - 1),
                    "text/plain",
                    Notation.utf8("done"));
        })) {
            assertThat(caller.bean(Orders.class).place(URI.create(peer.url()), Fixtures.order("a")))
                    .isEqualTo("done");
            assertThat(received).containsExactly("bare", "bare", "container", "container");
        }
    }

    @Test
    void aHandlersViewDoesNotReachItsFeignCalls() throws IOException {
        try (Peer peer = jsonOnly()) {
            assertThat(caller.curl("/relay?to=" + peer.url()).get().text()).isEqualTo("{\"amount\":1}");
            assertThat(received).startsWith("application/avro null");
        }
    }

    @Test
    void feignsInterceptorsSeeTheHeadersThatAreSent() throws IOException {
        try (Peer peer = new Peer(exchange -> {
            received.add(exchange.getRequestHeaders().get("Accept") + " "
                    + exchange.getRequestHeaders().get("Accept-Encoding"));
            Peer.answer(exchange, 200, Wire.CONTAINER, Stock.container(Fixtures.order("a")));
        })) {
            SIGNED.clear();
            for (int call = 0; call < 2; call++) {
                assertThat(caller.bean(Orders.class).find(URI.create(peer.url())))
                        .isEqualTo(Fixtures.order("a"));
            }
            assertThat(SIGNED).isEqualTo(received).doesNotHaveDuplicates().allMatch(line -> line.contains("known="));
        }
    }

    @Test
    void aWebClientBuilderIsSetUpWithoutBootsModules() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AvroHttpAutoConfiguration.class))
                .withClassLoader(new FilteredClassLoader(
                        "org.springframework.boot.webclient", "org.springframework.boot.http.codec"))
                .withBean(WebClient.Builder.class, WebClient::builder)
                .run(context -> {
                    double before = caller.count("avro.http.payload.size", "format", "avro-exact");
                    context.getBean(WebClient.Builder.class)
                            .build()
                            .get()
                            .uri(caller.url() + "/1/a/200")
                            .retrieve()
                            .toEntity(Quote.class)
                            .block();
                    assertThat(caller.count("avro.http.payload.size", "format", "avro-exact"))
                            .isEqualTo(before + 1);
                });
    }
}
