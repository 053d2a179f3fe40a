package dev.avrohttp.automatic;

import static dev.avrohttp.automatic.Store.ON;
import static dev.avrohttp.automatic.Store.items;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What an operator sees of the routes, and of the bodies. */
class RouteReportTest {
    private static final String ENDPOINT = "management.endpoints.web.exposure.include=avro";

    private static Map<String, JsonNode> rows(App app) {
        Map<String, JsonNode> rows = new TreeMap<>();
        app.curl("/actuator/avro")
                .get()
                .json()
                .path("routes")
                .forEach(row -> rows.put(
                        (row.path("route").asString() + " "
                                        + row.path("direction").asString())
                                .replaceAll("127.0.0.1:\\d+", ""),
                        row));
        return rows;
    }

    @ParameterizedTest
    @EnumSource
    void eachRouteHasItsFormatItsBytesAndItsReason(Stack stack) throws IOException {
        try (App server = App.start(stack, List.of(Store.class), ON, ENDPOINT);
                App caller = App.start(Stack.MVC, List.of(), ON, ENDPOINT);
                Wiretap wire = new Wiretap(server)) {
            RestClient client = caller.bean(RestClient.Builder.class)
                    .baseUrl(wire.url())
                    .defaultStatusHandler(status -> true, (request, response) -> {})
                    .build();
            for (int i = 0; i < 10; i++) {
                client.get().uri("/items?count={count}", 100).retrieve().body(Store.Item[].class);
            }
            long onTheWire = wire.exchanges.stream()
                    .mapToLong(exchange -> exchange.answered().length)
                    .sum();
            for (int i = 0; i < 10; i++) {
                client.post().uri("/items").body(items(1)).retrieve().body(Store.Item[].class);
                client.get().uri("/account").retrieve().body(Store.Account.class);
                client.post()
                        .uri("/admin/items?owner=ada")
                        .body(items(10))
                        .retrieve()
                        .body(String.class);
                client.post().uri("/users/ada").body(items(10)).retrieve().toBodilessEntity();
            }
            server.curl("/cached").get();

            Map<String, JsonNode> served = rows(server);
            JsonNode list = served.get("GET /items response");
            assertThat(list.path("format").asString() + list.path("calls") + list.has("reason"))
                    .isEqualTo("avro-exact10false");
            assertThat(list.path("avroBytes").asLong()).isEqualTo(onTheWire + 10 * 100);
            assertThat(list.path("estimatedJsonBytes").asLong())
                    .isCloseTo(
                            10L * JsonMapper.shared().writeValueAsBytes(items(100)).length,
                            Percentage.withPercentage(1));
            assertThat(served.get("POST /items response").path("reason").asString())
                    .isEqualTo("too small to gain");
            assertThat(served.get("GET /account response").path("reason").asString())
                    .contains("Account.cardNumber", "leaf");
            assertThat(served.get("GET /cached response").path("reason").asString())
                    .isEqualTo("the peer has not offered Avro");

            Map<String, JsonNode> called = rows(caller);
            assertThat(called.get("GET /items response").path("avroCalls").asInt())
                    .isEqualTo(10);
            assertThat(called.get("POST /items request").path("reason").asString())
                    .isEqualTo("too small to gain");
            assertThat(called.get("POST /admin/** response").path("reason").asString())
                    .contains("read as text");
            assertThat(called).containsKey("POST /users/** request");
            assertThat(called.toString() + served).doesNotContain("ada");
        }
    }

    @RestController
    static class Readings {

        /** Each takes five bytes as JSON, and eight as Avro. */
        @GetMapping("/readings")
        double[] readings() {
            return new Random(1)
                    .ints(5000, 0, 1000)
                    .mapToDouble(tenths -> tenths / 10.0)
                    .toArray();
        }
    }

    @Test
    void aLargeBodyThatGainsNothingIsNotCalledSmall() {
        try (App app = App.start(Stack.MVC, List.of(Readings.class), ON, ENDPOINT)) {
            app.curl("/readings").header("Avro-Offer", "answer").get();

            assertThat(rows(app).get("GET /readings response").path("reason").asString())
                    .contains("no smaller than its JSON");
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void theLogMasksThePropertiesThatAreNamed(CapturedOutput log) {
        try (App app = App.start(
                Stack.MVC,
                List.of(Store.class),
                ON,
                "logging.level.dev.avrohttp.bodies=debug",
                "avro.http.logging.masked-properties=holdername,keywords")) {
            app.bean(RestClient.Builder.class)
                    .build()
                    .get()
                    .uri(app.url() + "/account")
                    .retrieve()
                    .body(Store.Account.class);
        } finally {
            LoggingSystem.get(getClass().getClassLoader()).setLogLevel("dev.avrohttp.bodies", null);
        }

        assertThat(log.getAll())
                .contains("as avro-exact", "{\"holderName\":\"***\",", "\"unitPrice\":2.50", "\"keywords\":\"***\"")
                .doesNotContain("Ada");
    }
}
