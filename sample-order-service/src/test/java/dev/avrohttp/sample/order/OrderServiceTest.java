package dev.avrohttp.sample.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.compatibility.Compatibility;
import dev.avrohttp.compatibility.SchemaHistory;
import dev.avrohttp.sample.model.Order;
import dev.avrohttp.sample.model.OrderConfirmation;
import dev.avrohttp.sample.model.OrderStatus;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestComponent;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.JsonNode;

/** The real confirmation service has other classes of the same names, so it is met in the end-to-end checks instead. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class OrderServiceTest {
    private static ConfigurableApplicationContext confirmations;

    private final RestClient client;

    OrderServiceTest(@Autowired RestClient.Builder builder, @LocalServerPort int port) {
        this.client = builder.baseUrl("http://127.0.0.1:" + port).build();
    }

    @TestComponent
    @EnableAutoConfiguration
    @RestController
    static class Confirmations {
        @PostMapping("/confirmations")
        OrderConfirmation confirm(@RequestBody Order order) {
            return new OrderConfirmation(
                    order.getOrderId(),
                    OrderStatus.CONFIRMED,
                    BigDecimal.TEN,
                    order.getCurrency(),
                    Instant.EPOCH,
                    List.of());
        }

        @PostMapping("/confirmations/plain")
        Plain confirm(@RequestBody Plain order) {
            return order;
        }

        record Plain(String orderId, List<Line> lineItems) {}

        record Line(String sku, int quantity) {}
    }

    @DynamicPropertySource
    static void startConfirmations(DynamicPropertyRegistry properties) {
        confirmations = SpringApplication.run(
                Confirmations.class,
                "--server.port=0",
                "--server.shutdown=immediate",
                "--avro.http.compression.enabled=true",
                "--avro.http.compression.min-size=0");
        String url = "http://127.0.0.1:" + confirmations.getEnvironment().getProperty("local.server.port");
        properties.add("confirmations.url", () -> url);
        properties.add("comparison.warm-up", () -> "200ms");
    }

    private <T> T get(String path, Class<T> type) {
        return client.get().uri(path).retrieve().body(type);
    }

    @Test
    void theSchemaIsCompatibleWithItsEarlierVersions() {
        SchemaHistory.verify(Compatibility.FULL_TRANSITIVE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"application/avro", "application/avro+json", "application/json"})
    void anOrderIsConfirmedInEveryFormat(String type) {
        Order order = get("/orders/sample", Order.class);
        ResponseEntity<OrderConfirmation> answer = client.post()
                .uri("/orders")
                .contentType(MediaType.valueOf(type))
                .body(order)
                .retrieve()
                .toEntity(OrderConfirmation.class);
        assertThat(answer.getBody().getOrderId()).isEqualTo(order.getOrderId());
        assertThat(answer.getHeaders().getContentType().isCompatibleWith(MediaType.valueOf(type)))
                .isTrue();
    }

    @Test
    void theComparisonReportsTheBytesThatTheOtherSideReceived() {
        MeterRegistry received = confirmations.getBean(MeterRegistry.class);

        get("/compare?lines=100&rounds=1", JsonNode.class);
        Map<Meter.Id, HistogramSnapshot> before = received.get("avro.http.payload.size").summaries().stream()
                .collect(Collectors.toMap(Meter::getId, DistributionSummary::takeSnapshot));
        JsonNode rows = get("/compare?lines=100&rounds=2", JsonNode.class);
        assertThat(rows).hasSize(9).allSatisfy(row -> {
            String format =
                    row.path("format").asString().toLowerCase(Locale.ROOT).replace("automatic mode", "avro exact");
            DistributionSummary sizes = received.get("avro.http.payload.size")
                    .tags(
                            "direction",
                            "request",
                            "format",
                            format.split(" \\+ ")[0].replace(' ', '-'),
                            "encoding",
                            format.contains(" + ")
                                    ? format.split(" \\+ ")[1].replace("dictionary", "zstd-dict")
                                    : "identity")
                    .summary();
            assertThat(row.path("requestBytes").asDouble())
                    .isEqualTo((sizes.totalAmount() - before.get(sizes.getId()).total())
                            / (sizes.count() - before.get(sizes.getId()).count()));
            assertThat(row.path("exchangeBytes").asLong()
                            - row.path("requestBytes").asLong()
                            - row.path("responseBytes").asLong())
                    .as("headers")
                    .isBetween(200L, 700L);
            assertThat(row.path("p99Millis").asDouble())
                    .isPositive()
                    .isGreaterThanOrEqualTo(row.path("p50Millis").asDouble());
        });
    }

    @Test
    void theComparisonKeepsTheRowsAndMembersThatCallersRead() {
        JsonNode rows = get("/compare?lines=3&rounds=1", JsonNode.class);
        assertThat(rows.findValuesAsString("format"))
                .startsWith("JSON", "JSON + gzip", "Avro JSON", "Avro JSON + gzip", "Avro", "Avro + gzip");
        assertThat(rows.get(0).propertyNames())
                .contains(
                        "lines",
                        "format",
                        "requestBytes",
                        "responseBytes",
                        "requestPackets",
                        "savingVsJson",
                        "savingVsGzippedJson",
                        "p50Millis",
                        "p99Millis");
    }

    /** The bound is one that no machine can beat, however fast or busy. */
    @Test
    void aLimitedLinkTakesAtLeastTheTimeOfItsBytes() {
        assertThat(get("/compare?lines=100&rounds=1&link=10mbit&brief=true", JsonNode.class))
                .hasSize(7)
                .allSatisfy(row -> assertThat(row.path("p50Millis").asDouble())
                        .isGreaterThanOrEqualTo(row.path("exchangeBytes").asDouble() * 8 / 10_000));
        assertThatThrownBy(() -> get("/compare?link=fast", String.class)).hasMessageContainingAll("400", "10mbit");
    }

    @Test
    void theDictionaryHasNotSeenTheMeasuredOrders() throws IOException {
        String dictionary = new ClassPathResource("META-INF/avro/dictionaries/orders.zdict")
                .getContentAsString(StandardCharsets.ISO_8859_1);
        assertThat(dictionary).contains("frying pan");
        for (int lines : List.of(3, 20, 100)) {
            Order order = get("/orders/sample?lines=" + lines, Order.class);
            assertThat(dictionary).doesNotContain(order.getOrderId(), order.getEmail(), order.getGiftNote());
            assertThat(order.getLineItems()).noneMatch(line -> dictionary.contains(line.getSku()));
        }
    }

    @ParameterizedTest
    @CsvSource({"/test, Avro", "/testjson, Avro JSON", "/testzip, Avro JSON + gzip"})
    void eachTestRouteShowsItsConfirmation(String path, String format) {
        JsonNode call = get(path, JsonNode.class);
        assertThat(call.path("format").asString()).isEqualTo(format);
        assertThat(call.at("/confirmation/status").asString()).isEqualTo("CONFIRMED");
    }

    @Test
    void openApiListsThreeTypesAndShowsAStreamAsAnArray() {
        JsonNode content = get("/v3/api-docs", JsonNode.class).at("/paths/~1orders~1samples/get/responses/200/content");
        assertThat(content.propertyNames())
                .containsExactly("application/json", "application/avro+json", "application/avro");
        assertThat(content.at("/application~1json/schema/items/$ref").asString())
                .isEqualTo("#/components/schemas/Order");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lines=0", "lines=2001", "rounds=501", "lines=1,2,3,4,5,6", "lines=1,,2"})
    void theComparisonsParametersAreBounded(String query) {
        assertThatThrownBy(() -> get("/compare?" + query, String.class)).hasMessageContainingAll("400", "from 1 to");
    }

    @Test
    @org.junit.jupiter.api.Order(Integer.MAX_VALUE)
    void withTheConfirmationServiceDownTheAnswerIs503() {
        confirmations.close();
        Order order = get("/orders/sample", Order.class);
        assertThatThrownBy(() ->
                        client.post().uri("/orders").body(order).retrieve().toBodilessEntity())
                .hasMessageContainingAll("503", "confirmation service");
        assertThatThrownBy(() -> get("/compare", String.class)).hasMessageContainingAll("503", "confirmation service");
    }
}
