package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.newer;
import static dev.avrohttp.support.Fixtures.newerStripped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.fixture.v2.Order;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.client.ResourceAccessException;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.annotation.PostExchange;
import org.springframework.web.service.registry.ImportHttpServices;

/** Each way to make a blocking client gets the handshake, and leaves other calls as they were. */
@SuppressWarnings("removal")
class BlockingClientTest {
    private static final AtomicInteger VERSIONS = new AtomicInteger();

    private static App server;
    private static App caller;

    interface Orders {
        @PostExchange("/list")
        List<Order> list(@RequestBody List<GenericRecord> orders);

        @GetExchange(url = "/stream?count=3", accept = "application/avro")
        Stream<Order> stream();
    }

    @ImportHttpServices(group = "shop", types = Orders.class)
    static class Services {
        @Bean
        RestClientHttpServiceGroupConfigurer ownFactory() {
            return groups -> groups.forEachClient(
                    (group, builder) -> builder.requestFactory(new SimpleClientHttpRequestFactory()));
        }
    }

    @BeforeAll
    static void start() {
        server = App.start(Stack.MVC);
        caller = App.start(
                null,
                List.of(Services.class),
                "spring.http.serviceclient.shop.base-url=" + server.url(),
                "avro.http.compression.enabled=true");
    }

    @AfterAll
    static void stop() {
        caller.close();
        server.close();
    }

    private static GenericRecord unseen() {
        return Stock.read(
                Notation.schema(Notation.named("Order", "v" + VERSIONS.incrementAndGet() + ":null", "id:string")),
                Notation.hex("02 61"));
    }

    private static RestClient.Builder builder() {
        return caller.bean(RestClient.Builder.class).baseUrl(server.url());
    }

    private static void assertHandshakes(RestClient client) {
        // A route of its own, so that no earlier refusal makes it start with a container.
        String path = "/echo?n={n}" + "x".repeat(VERSIONS.get());
        double before = caller.count("avro.http.handshakes", "direction", "request");
        assertThat(client.post()
                        .uri(path, 1)
                        .body(unseen())
                        .retrieve()
                        .body(Order.class)
                        .getId())
                .isEqualTo("a");
        assertThat(caller.count("avro.http.handshakes", "direction", "request")).isEqualTo(before + 1);
    }

    static Stream<ClientHttpRequestFactory> factories() {
        return Stream.of(
                new JdkClientHttpRequestFactory(),
                new SimpleClientHttpRequestFactory(),
                new ReactorClientHttpRequestFactory());
    }

    @ParameterizedTest
    @MethodSource("factories")
    void anyRequestFactoryHandshakesAndStreams(ClientHttpRequestFactory factory) throws InterruptedException {
        RestClient rest = builder().requestFactory(factory).build();
        assertHandshakes(rest);
        assertHandshakes(rest.mutate().build());
        Client client = new Client.Blocking(rest);
        List<Order> read = new ArrayList<>();
        client.stream("/stream?count=" + Long.MAX_VALUE, Wire.AVRO, Order.class, 2, read::add);
        assertThat(read).hasSize(2);
        server.bean(Shop.class).uploads.clear();
        assertThatThrownBy(
                        () -> client.upload("/count", Shop.orders(90_000, 80_000), dev.avrohttp.fixture.v1.Order.class))
                .hasMessage("The source failed");
        assertThat(server.bean(Shop.class).uploads.poll(20, TimeUnit.SECONDS)).isEqualTo("failed");
    }

    @Test
    void theApplicationsInterceptorsSeeBothAttempts() {
        List<String> seen = new ArrayList<>();
        assertHandshakes(builder()
                .clone()
                .requestInterceptor((request, body, execution) -> {
                    seen.add(request.getHeaders().getFirst("Content-Type").replaceAll("schema=.*", "schema") + " "
                            + (body.length == request.getHeaders().getContentLength()));
                    return execution.execute(request, body);
                })
                .build());
        assertThat(seen).containsExactly("application/avro;schema true", "application/avro;framing=container true");
    }

    @Test
    void restTemplatesHandshake() {
        RestTemplateBuilder builder = caller.bean(RestTemplateBuilder.class);
        for (RestTemplate template : List.of(
                builder.build(),
                builder.additionalInterceptors((request, body, execution) -> execution.execute(request, body))
                        .build())) {
            assertThat(template.postForObject(server.url() + "/echo", unseen(), Order.class)
                            .getId())
                    .isEqualTo("a");
            ResponseEntity<Order> answer = template.getForEntity(server.url() + "/order", Order.class);
            assertThat(answer.getBody()).isEqualTo(newerStripped("a"));
            assertThat(answer.getHeaders().getContentType().getSubtype()).isEqualTo("avro");
        }
    }

    @Test
    void httpInterfacesHandshakeAndStream() {
        assertThat(caller.bean(Orders.class).list(List.of(unseen())))
                .extracting(Order::getId)
                .containsExactly("a");
        try (Stream<Order> orders = caller.bean(Orders.class).stream()) {
            assertThat(orders.map(Order::getId).toList()).containsExactly("o0", "o1", "o2");
        }
    }

    @Test
    void aReactiveApplicationsRestClientWorksToo() {
        try (App reactive = App.start(Stack.WEBFLUX)) {
            RestClient client = reactive.bean(RestClient.Builder.class)
                    .baseUrl(server.url())
                    .build();
            assertThat(client.post().uri("/text").body(unseen()).retrieve().body(String.class))
                    .isEqualTo("thanks for a");
        }
    }

    @Test
    void largeRequestsAreCompressed() {
        assertThat(builder()
                        .build()
                        .post()
                        .uri("/echo")
                        .body(newer("x".repeat(5000)))
                        .retrieve()
                        .body(Order.class)
                        .getId())
                .hasSize(5000);
        assertThat(server.bean(MeterRegistry.class)
                        .get("avro.http.payload.size")
                        .tags("direction", "request", "encoding", "gzip")
                        .summary()
                        .max())
                .isBetween(10.0, 1000.0);
    }

    @Test
    void aStreamIsClosedEvenIfNoConnectionIsMade() throws IOException {
        int port;
        try (ServerSocket unused = new ServerSocket(0)) {
            port = unused.getLocalPort();
        }
        AtomicInteger closed = new AtomicInteger();
        Client client = Client.of(Client.Kind.BLOCKING, caller, "http://127.0.0.1:" + port);
        assertThatThrownBy(
                        () -> client.upload("/", Stream.of(newer("a")).onClose(closed::incrementAndGet), Order.class))
                .isInstanceOf(ResourceAccessException.class);
        assertThat(closed).hasValue(1);
    }

    @Test
    void aCallWithNoRecordIsNeitherBufferedNorChanged() throws IOException {
        try (Peer peer = new Peer(exchange -> Peer.answer(
                exchange,
                200,
                "text/plain",
                Notation.utf8(exchange.getRequestHeaders().get("Transfer-encoding") + " "
                        + exchange.getRequestHeaders().get("Accept"))))) {
            RestClient client = builder()
                    .baseUrl(peer.url())
                    .requestFactory(new JdkClientHttpRequestFactory())
                    .build();
            assertThat(client.post()
                            .body(out -> out.write(new byte[100_000]))
                            .retrieve()
                            .body(String.class))
                    .isEqualTo("[chunked] null");
        }
    }

    @Test
    void aHandWrittenServerThatEchoesAcceptStillWorks() throws IOException {
        try (Peer peer = new Peer(exchange -> {
            byte[] echo = Stock.binary(
                    Stock.read(Order.SCHEMA$, exchange.getRequestBody().readAllBytes()));
            Peer.answer(
                    exchange,
                    200,
                    exchange.getRequestHeaders().getFirst("Accept").split(",")[0],
                    echo);
        })) {
            for (Client.Kind kind : Client.Kind.values()) {
                assertThat(Client.of(kind, caller, peer.url()).post("/", newer("a"), Order.class))
                        .isEqualTo(newer("a"));
            }
        }
    }

    @Test
    void badResponsesAreFaultsOnEitherClient() throws IOException {
        byte[] datum = Stock.binary(newer("a"));
        Map<String, byte[]> answers = Map.of(
                "the end of the body",
                Arrays.copyOf(datum, datum.length - 1),
                "left over",
                Arrays.copyOf(datum, datum.length + 1),
                "looks like JSON",
                Notation.utf8("{'id':'a'}"),
                "contains itself",
                FuzzTargets.container(Notation.utf8(Notation.r("self:R")), new byte[0]));
        for (Map.Entry<String, byte[]> answer : answers.entrySet()) {
            try (Peer peer = new Peer(exchange -> Peer.answer(exchange, 200, Wire.AVRO, answer.getValue()))) {
                for (Client.Kind kind : Client.Kind.values()) {
                    assertThatThrownBy(() -> Client.of(kind, caller, peer.url()).post("/", newer("a"), Order.class))
                            .hasMessageContaining(answer.getKey())
                            .hasRootCauseInstanceOf(Fault.class);
                }
            }
        }
    }

    @Test
    void aListedSchemaIsReadableEvenIfTheCachesDropItDuringTheCall() throws IOException {
        GenericRecord record = unseen();
        String id = Fixtures.id(record.getSchema());
        SchemaCatalog catalog = caller.bean(AvroHttpContext.class).types().catalog();
        try (Peer peer = new Peer(exchange -> {
            if (exchange.getRequestHeaders().getFirst("Accept").contains(id)) {
                // Without a look at the listed schema, which would keep it in the cache.
                for (int i = 0; i < 120; i++) {
                    catalog.learn(
                            Notation.utf8(Notation.r("x".repeat(40_000) + VERSIONS.incrementAndGet() + ":int")),
                            MemoryAccount.NONE);
                }
                Peer.answer(exchange, 200, Wire.AVRO + ";schema=" + id, Stock.binary(record));
            } else {
                Peer.answer(exchange, 200, Wire.CONTAINER, Stock.container(record));
            }
        })) {
            for (Client.Kind kind : List.of(Client.Kind.BLOCKING, Client.Kind.BLOCKING, Client.Kind.REACTIVE)) {
                assertThat(Client.of(kind, caller, peer.url())
                                .post("/", newer("a"), Order.class)
                                .getId())
                        .isEqualTo("a");
            }
            assertThat(catalog.find(id)).isNull();
        }
    }
}
