package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.newer;
import static dev.avrohttp.support.Fixtures.newerStripped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.fixture.v1.Ping;
import dev.avrohttp.fixture.v2.Order;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Wire;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.ParameterizedTypeReference;

/** One contract for all four pairs of client and server. The client is a version ahead of the server. */
@ParameterizedClass
@CsvSource({"BLOCKING, MVC", "BLOCKING, WEBFLUX", "REACTIVE, MVC", "REACTIVE, WEBFLUX"})
class PairContractTest {
    private static final ParameterizedTypeReference<Order> ORDER = new ParameterizedTypeReference<>() {};
    private static final ParameterizedTypeReference<List<Order>> ORDERS = new ParameterizedTypeReference<>() {};
    private static final AtomicInteger VERSIONS = new AtomicInteger();

    private static App server;
    private static App caller;
    private static Client client;
    private static Shop shop;

    @Parameter(0)
    Client.Kind kind;

    @Parameter(1)
    Stack stack;

    @BeforeParameterizedClassInvocation
    static void start(Client.Kind kind, Stack stack) {
        server = App.start(stack);
        caller = App.start(null, List.of(), "avro.http.limits.max-body-size=8MB");
        client = Client.of(kind, caller, server.url());
        shop = server.bean(Shop.class);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        caller.close();
        server.close();
    }

    /** A record of a version that neither side has seen. */
    private static GenericRecord unseen(String id) {
        GenericRecord record = new GenericData.Record(
                Notation.schema(Notation.named("Order", "v" + VERSIONS.incrementAndGet() + ":null", "id:string")));
        record.put("id", id);
        return record;
    }

    private static double handshakes() {
        return server.count("avro.http.handshakes") + caller.count("avro.http.handshakes");
    }

    @Test
    void afterOneHandshakeEachCallIsOneRequestWithBareBodies() {
        int handled = shop.handled.get();
        double asked = caller.count("avro.http.handshakes", "side", "client", "direction", "request");
        GenericRecord sent = unseen("a");
        assertThat(client.post("/echo", sent, Order.class).getId()).isEqualTo("a");
        assertThat(caller.count("avro.http.handshakes", "side", "client", "direction", "request"))
                .isEqualTo(asked + 1);
        // A second refusal in a row sends one more container.
        IntStream.range(0, 5).forEach(call -> client.post("/echo", sent, Order.class));
        double steady = handshakes();
        DistributionSummary sizes = server.bean(MeterRegistry.class)
                .get("avro.http.payload.size")
                .tags("direction", "request", "format", "avro", "record", "dev.avrohttp.fixture.v1.Order")
                .summary();
        double bytes = sizes.totalAmount();
        client.post("/echo", sent, Order.class);
        assertThat(sizes.totalAmount() - bytes).isEqualTo(2);
        assertThat(handshakes()).isEqualTo(steady);
        assertThat(shop.handled).hasValue(handled + 7);
    }

    @Test
    void versionsResolveInEveryFormatAndUnderConsumesAndProduces() {
        for (String type : Arrays.asList(
                null, Wire.AVRO, Wire.CONTAINER, Wire.AVRO + ";framing=single-object", Wire.AVRO_JSON, Wire.JSON)) {
            assertThat(client.post("/echo", type, newer("a"), ORDER)).isEqualTo(newerStripped("a"));
        }
        assertThat(client.post("/strict", unseen("b"), Order.class).getId()).isEqualTo("b");
    }

    @Test
    void anOptionalIsItsValueOrNoBody() {
        for (String type : List.of(Wire.AVRO, Wire.AVRO_JSON, Wire.JSON)) {
            assertThat(client.post("/find", type, newer("a"), ORDER)).isEqualTo(newerStripped("a"));
            assertThat(client.post("/find-all", type, newer("a"), ORDERS)).containsExactly(newerStripped("a"));
            assertThat(client.post("/find", type, newer("none"), ORDER)).isNull();
            assertThat(client.post("/find-all", type, newer("none"), ORDERS)).isNull();
        }
        assertThat(client.post(
                        "/find-ping", Wire.CONTAINER, new Ping(), ParameterizedTypeReference.<Ping>forType(Ping.class)))
                .isNull();
    }

    @Test
    void listsHandshakeToo() {
        GenericRecord sent = unseen("a");
        for (int call = 0; call < 2; call++) {
            assertThat(client.post("/list", Wire.AVRO, List.of(sent, sent), ORDERS))
                    .extracting(Order::getId)
                    .containsExactly("a", "a");
        }
        assertThat(client.post("/list", Wire.AVRO, List.of(), ORDERS)).isEmpty();
        assertThat(client.post("/list", null, List.of(newer("a")), ORDERS)).containsExactly(newerStripped("a"));
        assertThat(client.post("/list", new Order[] {newer("a")}, Order[].class))
                .containsExactly(newerStripped("a"));
    }

    @Test
    void aLargeBodySurvivesTheRetry() {
        assertThat(client.post("/echo", unseen("x".repeat(6 << 20)), Order.class)
                        .getId())
                .hasSize(6 << 20);
    }

    @Test
    void genericRecordsNeedNoClassOnEitherSide() {
        GenericRecord sent = unseen("a");
        assertThat(client.post("/generic", sent, GenericRecord.class)).isEqualTo(sent);
        assertThat(client.post("/generic", Wire.AVRO_JSON, sent, new ParameterizedTypeReference<GenericRecord>() {}))
                .isEqualTo(sent);
        assertThat(client.post(
                        "/generics",
                        Wire.AVRO,
                        List.of(sent),
                        new ParameterizedTypeReference<List<GenericRecord>>() {}))
                .containsExactly(sent);
    }

    @Test
    void aLosslessServerKeepsWhatItDoesNotKnow() {
        assertThat(client.post("/rename", newer("a"), Order.class)).isEqualTo(newer("renamed"));
    }

    @Test
    void aRecordOfNoBytesArrivesBothWays() {
        for (int call = 0; call < 2; call++) {
            assertThat(client.post("/ping", new Ping(), Ping.class)).isEqualTo(new Ping());
        }
    }

    @Test
    void anAnswerThatIsNoRecordStillArrives() {
        assertThat(client.post("/text", unseen("a"), String.class)).isEqualTo("thanks for a");
    }

    @Test
    void noOther415IsRetried() {
        int handled = shop.handled.get();
        assertThatThrownBy(() -> client.post("/unsupported", newer("a"), Order.class))
                .hasMessageContaining("415");
        assertThat(shop.handled).hasValue(handled + 1);
    }

    @Test
    void aFaultOnTheClientHasTheServersWords() {
        assertFault(
                () -> client.post("/echo", newer("a"), Ping.class),
                AvroHttpException.Reason.INCOMPATIBLE,
                "Expected record dev.avrohttp.fixture.v1.Ping");
        assertFault(
                () -> client.post("/echo", new Order(), Order.class),
                AvroHttpException.Reason.UNWRITABLE,
                "Expected string at $.note but found null");
        assertFault(
                () -> client.post("/echo", newer("x".repeat(9 << 20)), Order.class),
                AvroHttpException.Reason.TOO_LARGE,
                "8388608");
        assertThat(caller.count("avro.http.failures", "side", "client", "direction", "response", "cause", "too-large"))
                .isEqualTo(1);
    }

    private static void assertFault(Runnable call, AvroHttpException.Reason reason, String words) {
        assertThatThrownBy(call::run)
                .hasMessageContaining(words)
                .rootCause()
                .isInstanceOfSatisfying(
                        AvroHttpException.class,
                        fault -> assertThat(fault.getReason()).isEqualTo(reason));
    }

    @Test
    void streamsPassInBothDirections() {
        for (String accept : List.of(Wire.AVRO, Wire.JSON)) {
            List<Order> read = new ArrayList<>();
            client.stream("/stream?count=0", accept, Order.class, 1, read::add);
            client.stream("/stream?count=30000", accept, Order.class, Long.MAX_VALUE, read::add);
            assertThat(read)
                    .isEqualTo(IntStream.range(0, 30_000)
                            .mapToObj(index -> newerStripped("o" + index))
                            .toList());
        }
        AtomicInteger closed = new AtomicInteger();
        assertThat(client.upload(
                        "/count",
                        Stream.generate(() -> newer("a")).limit(30_000).onClose(closed::incrementAndGet),
                        Order.class))
                .isEqualTo("30000");
        await().untilAsserted(() -> assertThat(closed).hasValue(1));
    }

    @Test
    void aResponseWhoseSourceFailsIsAnErrorAndNotShorter() {
        for (String accept : List.of(Wire.AVRO, Wire.JSON)) {
            assertThatThrownBy(() -> client.stream(
                            "/stream?count=90000&failAt=80000", accept, Order.class, Long.MAX_VALUE, order -> {}))
                    .isInstanceOf(RuntimeException.class);
        }
    }

    @Test
    void anUploadWhoseSourceFailsIsAnErrorOnBothSides() throws InterruptedException {
        shop.uploads.clear();
        assertThatThrownBy(
                        () -> client.upload("/count", Shop.orders(90_000, 80_000), dev.avrohttp.fixture.v1.Order.class))
                .hasStackTraceContaining("The source failed");
        assertThat(shop.uploads.poll(20, TimeUnit.SECONDS)).isEqualTo("failed");
    }

    @Test
    void aReaderThatStopsEarlyClosesTheSource() {
        int closed = shop.closed.get();
        List<Order> read = new ArrayList<>();
        client.stream("/stream?count=" + Long.MAX_VALUE, Wire.AVRO, Order.class, 3, read::add);
        assertThat(read).hasSize(3);
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(shop.closed).hasValueGreaterThan(closed));
    }
}
