package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.newer;
import static dev.avrohttp.support.Fixtures.newerStripped;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.fixture.v2.Order;
import dev.avrohttp.support.Notation;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/** What must hold however a client or a server is set up. The server is on the first version of Order, and the client is not. */
public final class SetUpContract {

    private static final AtomicInteger VERSIONS = new AtomicInteger();

    private SetUpContract() {}

    /** A client's two calls, with paths of {@link Shop}. */
    public interface Calls {
        Order post(String path, Object body);

        Order get(String path);
    }

    /** An order with the given id, in a version of the schema that no server has met. */
    public static GenericRecord unseen(String id) {
        GenericRecord order = new GenericData.Record(Notation.schema(
                Notation.named("Order", "first:long", "w" + VERSIONS.incrementAndGet() + ":null", "id:string")));
        order.put("first", 7L);
        order.put("id", id);
        return order;
    }

    /** Every call gives the right value, and runs its handler once. */
    public static void assertVersionsResolve(Calls client, App server) {
        AtomicInteger handled = server.bean(Shop.class).handled;
        int before = handled.get();
        GenericRecord unseen = unseen("x".repeat(3000));
        for (int call = 0; call < 2; call++) {
            assertThat(client.post("/echo", newer("a"))).isEqualTo(newerStripped("a"));
            assertThat(client.post("/echo", unseen).getId()).hasSize(3000);
            assertThat(client.get("/order")).isEqualTo(newerStripped("a"));
        }
        assertThat(handled).hasValue(before + 4);
    }

    public static Calls of(RestClient client) {
        return new Calls() {
            @Override
            public Order post(String path, Object body) {
                return client.post().uri(path).body(body).retrieve().body(Order.class);
            }

            @Override
            public Order get(String path) {
                return client.get()
                        .uri(path)
                        .accept(AvroMediaTypes.APPLICATION_AVRO)
                        .retrieve()
                        .body(Order.class);
            }
        };
    }

    public static Calls of(WebClient client) {
        return new Calls() {
            @Override
            public Order post(String path, Object body) {
                return client.post()
                        .uri(path)
                        .bodyValue(body)
                        .retrieve()
                        .bodyToMono(Order.class)
                        .block();
            }

            @Override
            public Order get(String path) {
                return client.get()
                        .uri(path)
                        .accept(AvroMediaTypes.APPLICATION_AVRO)
                        .retrieve()
                        .bodyToMono(Order.class)
                        .block();
            }
        };
    }

    @SuppressWarnings("removal")
    public static Calls of(RestTemplate template, String url) {
        return new Calls() {
            @Override
            public Order post(String path, Object body) {
                return template.postForObject(url + path, body, Order.class);
            }

            @Override
            public Order get(String path) {
                return template.getForObject(url + path, Order.class);
            }
        };
    }
}
