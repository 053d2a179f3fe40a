package dev.avrohttp.projection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.JsonNode;

/** Who reads what, as an operator sees it. */
class FieldReportTest {

    private static String members(JsonNode row, String... names) {
        return Stream.of(names)
                .map(name -> row.path(name).toString())
                .collect(Collectors.joining(" "))
                .replace("\"", "");
    }

    private static String unread(App server, String route) {
        return members(Shop.row(server, route), "unreadFields", "callsThatDidNotSay", "projectedCalls");
    }

    @Test
    void aServerListsWhatNobodyReadsAndAClientWhatNobodySends() {
        try (App server = Catalog.start(Stack.MVC);
                App older = App.start(Stack.WEBFLUX, List.of(Catalog.Next.class));
                App caller = Shop.start()) {
            RestClient rest =
                    caller.bean(RestClient.Builder.class).baseUrl(server.url()).build();
            BiConsumer<String, ParameterizedTypeReference<?>> thrice = (url, type) -> IntStream.range(0, 3)
                    .forEach(turn -> rest.get().uri(url).retrieve().body(type));

            server.curl("/products").get();
            assertThat(unread(server, "/products")).isBlank();
            thrice.accept("/products", Shop.ITEMS);
            assertThat(unread(server, "/products")).isEqualTo("[Product.description,Product.id] 2 2");
            thrice.accept("/products", new ParameterizedTypeReference<List<Identity>>() {});
            assertThat(unread(server, "/products")).isEqualTo("[Product.description] 3 4");
            thrice.accept("/products", new ParameterizedTypeReference<List<Map<String, Object>>>() {});
            assertThat(unread(server, "/products")).isEqualTo("[] 5 4");
            assertThat(members(Shop.row(caller, server.port() + "/products"), "missingProperties", "projectedCalls"))
                    .isEqualTo("[Identity.barcode] 4");

            thrice.accept("/orders", Shop.ORDERS);
            assertThat(unread(server, "/orders")).isEqualTo("[Item.colour,Order.note] 1 2");
            thrice.accept(
                    older.url() + "/orders", new ParameterizedTypeReference<List<dev.avrohttp.fixture.v2.Order>>() {});
            assertThat(members(Shop.row(caller, older.port() + "/orders"), "missingProperties"))
                    .isEqualTo("[Item.colour,Order.note]");
            assertThat(server.curl("/actuator/avro").get().json().path("routes").toString())
                    .doesNotContain("Vase", "flowers", "gift");
        }
    }

    record Identity(long id, String barcode) {}
}
