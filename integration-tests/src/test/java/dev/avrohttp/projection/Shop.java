package dev.avrohttp.projection;

import dev.avrohttp.AvroRecord;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Stack;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.registry.HttpServiceGroup.ClientType;
import org.springframework.web.service.registry.ImportHttpServices;
import reactor.core.publisher.Flux;
import tools.jackson.databind.JsonNode;

/** The classes and the clients of a caller of the {@link Catalog}. Its generated records are of the first version, which has fewer fields. */
final class Shop {
    static final String AUTOMATIC = "avro.http.automatic.enabled=true";
    static final String PROJECTION = "avro.http.projection.enabled=true";
    static final String ENDPOINT = "management.endpoints.web.exposure.include=avro";

    static final ParameterizedTypeReference<List<Item>> ITEMS = new ParameterizedTypeReference<>() {};
    static final ParameterizedTypeReference<List<Order>> ORDERS = new ParameterizedTypeReference<>() {};

    static final List<Item> ALL_ITEMS = IntStream.range(0, Catalog.COUNT)
            .mapToObj(id -> new Item("Vase " + id, 1990))
            .toList();
    static final List<Order> ALL_ORDERS = Collections.nCopies(Catalog.COUNT, Fixtures.order("a"));

    private Shop() {}

    record Item(String name, int priceInCents) {}

    record Text(long id, String description) {}

    @AvroRecord
    record Offer(String name) {}

    interface Api {
        @GetMapping
        @GetExchange
        List<Item> items(URI uri);

        @GetMapping(produces = "application/avro")
        @GetExchange
        ResponseEntity<List<Order>> orders(URI uri);
    }

    interface BlockingApi extends Api {}

    interface ReactiveApi extends Api {
        @GetExchange
        Flux<Item> eachItem(URI uri);
    }

    @FeignClient(name = "catalog", url = "http://127.0.0.1")
    interface FeignApi extends Api {}

    @EnableFeignClients(clients = FeignApi.class)
    @ImportHttpServices(group = "blocking", types = BlockingApi.class)
    @ImportHttpServices(group = "reactive", types = ReactiveApi.class, clientType = ClientType.WEB_CLIENT)
    static class Clients {}

    /** Without a base URL, Spring Cloud would balance a group's load. */
    static App start(String... properties) {
        Stream<String> groups = Stream.of("blocking", "reactive")
                .map(group -> "spring.http.serviceclient." + group + ".base-url=http://127.0.0.1");
        return App.start(
                Stack.MVC,
                List.of(Clients.class),
                Stream.of(groups, Stream.of(AUTOMATIC, PROJECTION, ENDPOINT), Stream.of(properties))
                        .flatMap(Function.identity())
                        .toArray(String[]::new));
    }

    /** Returns the row of a route's answers, from an application's endpoint. */
    static JsonNode row(App app, String route) {
        return app.curl("/actuator/avro")
                .get()
                .json()
                .path("routes")
                .valueStream()
                .filter(row -> row.path("route").asString().endsWith(route)
                        && row.path("direction").asString().equals("response"))
                .findFirst()
                .orElseThrow();
    }
}
