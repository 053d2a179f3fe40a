package dev.avrohttp.projection;

import static dev.avrohttp.projection.Shop.ALL_ITEMS;
import static dev.avrohttp.projection.Shop.ALL_ORDERS;
import static dev.avrohttp.projection.Shop.ITEMS;
import static dev.avrohttp.projection.Shop.ORDERS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import dev.avrohttp.web.App;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.web.client.RestClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.exc.UnrecognizedPropertyException;
import tools.jackson.databind.json.JsonMapper;

/** Answers that have only what their caller reads. */
class ProjectedCallsTest extends TappedCalls {

    @Test
    void everyClientThatKnowsItsClassGetsOnlyItsProperties() {
        assertProjected(ALL_ITEMS, () -> rest.get().uri("/products").retrieve().body(ITEMS));
        assertProjected(
                ALL_ITEMS,
                () -> List.of(rest.get()
                        .uri("/products")
                        .retrieve()
                        .toEntity(Shop.Item[].class)
                        .getBody()));
        assertProjected(
                ALL_ITEMS,
                () -> web.get().uri("/products").retrieve().bodyToMono(ITEMS).block());
        assertProjected(
                ALL_ITEMS,
                () -> web.get()
                        .uri("/products")
                        .retrieve()
                        .bodyToFlux(Shop.Item.class)
                        .collectList()
                        .block());
        assertProjected(
                ALL_ITEMS,
                () -> caller.bean(Shop.ReactiveApi.class)
                        .eachItem(uri("/products"))
                        .collectList()
                        .block());
        assertProjected(
                List.of(ALL_ITEMS.get(0)),
                () -> List.of(web.get()
                        .uri("/products")
                        .retrieve()
                        .toEntity(Shop.Item[].class)
                        .block()
                        .getBody()[0]));
        assertProjected(
                ALL_ITEMS,
                () -> web.get()
                        .uri("/products{none}", "")
                        .retrieve()
                        .toEntityList(Shop.Item.class)
                        .block()
                        .getBody());
        for (Class<? extends Shop.Api> api :
                List.of(Shop.BlockingApi.class, Shop.ReactiveApi.class, Shop.FeignApi.class)) {
            assertProjected(ALL_ITEMS, () -> caller.bean(api).items(uri("/products")));
            assertProjected(
                    ALL_ORDERS, () -> caller.bean(api).orders(uri("/orders")).getBody());
        }
    }

    /** An empty list stays JSON, and so does an answer that is written while the first of its schema is being checked. */
    @Test
    void jsonAnswersToCallsThatWereInFlightTogetherDoNotKeepARouteWhole() {
        int together = 12;
        IntFunction<Mono<List<Shop.Item>>> search = count ->
                web.get().uri("/search?count={count}", count).retrieve().bodyToMono(ITEMS);
        Flux.range(0, together).flatMap(call -> search.apply(0)).blockLast();
        assertThat(wire.take()).hasSize(together).containsOnly("none -> 200 json");

        assertThat(answers(
                        together + 2,
                        ALL_ITEMS,
                        () -> search.apply(Catalog.COUNT).block()))
                .endsWith("part");
    }

    @Test
    void generatedRecordsAreProjectedAloneInListsAndInStreams() {
        ParameterizedTypeReference<Stream<Order>> stream = new ParameterizedTypeReference<>() {};

        assertProjected(
                Fixtures.order("a"), () -> rest.get().uri("/order").retrieve().body(Order.class));
        assertProjected(
                Fixtures.order("a"),
                () -> web.get().uri("/order").retrieve().bodyToMono(Order.class).block());
        assertProjected(ALL_ORDERS, () -> rest.get().uri("/orders").retrieve().body(ORDERS));
        assertProjected(
                ALL_ORDERS,
                () -> web.get()
                        .uri("/orders")
                        .retrieve()
                        .bodyToFlux(Order.class)
                        .collectList()
                        .block());
        assertProjected(
                ALL_ORDERS,
                () -> rest.get().uri("/stream").retrieve().body(stream).toList());
        assertProjected(
                ALL_ORDERS,
                () -> web.get()
                        .uri("/stream")
                        .retrieve()
                        .bodyToFlux(Order.class)
                        .collectList()
                        .block());

        rest.get().uri("/stream").retrieve().body(stream).toList();
        assertThat(Stock.records(wire.last().answered()))
                .hasSize(Catalog.COUNT)
                .allMatch(record -> record.toString().equals(Fixtures.order("a").toString()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/offers", "/avro-offers"})
    void aMarkedClassIsProjectedInEitherForm(String path) {
        ParameterizedTypeReference<List<Shop.Offer>> names = new ParameterizedTypeReference<>() {};

        assertProjected(
                Collections.nCopies(Catalog.COUNT, new Shop.Offer("Vase")),
                () -> rest.get().uri(path).retrieve().body(names));
    }

    record Count(int count) {}

    @Test
    void aBodyThatGainsNothingWholeIsSentOnceAsAvroToTeachItsMask() {
        List<String> forms = new ArrayList<>();
        for (Class<?> reader : List.of(Count.class, Count.class, Map.class, Map.class, Map.class)) {
            rest.get().uri("/readings").retrieve().body(reader);
            forms.add(wire.last() + (wire.last().answered().length < 10 ? " part" : ""));
        }

        assertThat(forms)
                .map(form -> form.substring("none -> 200 ".length()))
                .containsExactly("container", "bare part", "bare", "json", "json");
    }

    @Test
    void anUnreadGetterIsNotCalledAndTheHandshakeIsNotShown() {
        ResponseEntity<List<Order>> first = rest.get().uri("/orders").retrieve().toEntity(ORDERS);
        rest.get().uri("/products").retrieve().body(ITEMS);
        Catalog.DESCRIBED.set(0);

        rest.get().uri("/products").retrieve().body(ITEMS);
        assertThat(Catalog.DESCRIBED).hasValue(0);
        assertThat(rest.get()
                        .uri("/orders")
                        .retrieve()
                        .toEntity(ORDERS)
                        .getHeaders()
                        .getVary())
                .isEqualTo(first.getHeaders().getVary());
        assertThat(wire.last().response().getVary()).contains("Avro-Offer");
    }

    @Test
    void readersOfOneRouteEachGetTheirOwnFields() {
        RestClient strict = caller.bean(RestClient.Builder.class)
                .baseUrl(wire.url())
                .configureMessageConverters(converters ->
                        converters.withJsonConverter(new JacksonJsonHttpMessageConverter(JsonMapper.builder()
                                .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                                .build())))
                .build();
        for (int turn = 0; turn < 3; turn++) {
            assertThat(rest.get().uri("/products").retrieve().body(ITEMS)).isEqualTo(ALL_ITEMS);
            assertThat(wasWhole()).isEqualTo(turn == 0);
            assertThat(rest.get().uri("/products").retrieve().body(Shop.Text[].class))
                    .endsWith(new Shop.Text(Catalog.COUNT - 1, "Holds flowers"));
            assertThat(new String(wire.last().answered(), UTF_8).contains("Vase"))
                    .isEqualTo(turn == 0);
            assertThat(rest.get()
                            .uri("/products")
                            .retrieve()
                            .body(JsonNode.class)
                            .get(0))
                    .hasSize(4);
            assertThatThrownBy(() -> strict.get().uri("/products").retrieve().body(ITEMS))
                    .hasRootCauseInstanceOf(UnrecognizedPropertyException.class);
        }
    }

    /** The other instance's whole order has the very schema that the mask leaves of this one's. */
    @Test
    void instancesOfTwoVersionsBehindOneAddressEachGetTheirMask() {
        List<Shop.Item> nameless = Collections.nCopies(Catalog.COUNT, new Shop.Item(null, 1990));
        try (App next = App.start(stack, List.of(Catalog.Next.class), Shop.AUTOMATIC)) {
            List<String> products = new ArrayList<>();
            List<String> orders = new ArrayList<>();
            for (int turn = 0; turn < 6; turn++) {
                wire.target = turn % 2 == 0 ? server : next;
                products.add(answers(
                        1,
                        turn % 2 == 0 ? ALL_ITEMS : nameless,
                        () -> rest.get().uri("/products").retrieve().body(ITEMS)));
                assertThat(Shop.row(caller, wire.url().substring(7) + "/products")
                                .path("missingProperties")
                                .toString())
                        .isEqualTo(turn % 2 == 0 ? "" : "[\"Item.name\"]");
                assertThat(rest.get().uri("/orders").retrieve().body(ORDERS)).isEqualTo(ALL_ORDERS);
                orders.add(wire.last().response().getContentType().toString().replaceAll(".*;|=.*", ""));
                wire.take();
            }

            assertThat(products).containsExactly("whole", "whole", "part", "part", "part", "part");
            assertThat(orders).containsExactly("framing", "framing", "schema", "schema", "schema", "schema");
        }
    }
}
