package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.newer;
import static dev.avrohttp.support.Fixtures.newerStripped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.classes.Memo;
import dev.avrohttp.fixture.v2.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.SetUpContract.Calls;
import feign.FeignException;
import feign.RequestInterceptor;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.cloud.client.loadbalancer.LoadBalanced;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/** OpenFeign and the load-balanced clients, with no set-up of Avro's. */
@SuppressWarnings("removal")
class SpringCloudTest {

    private static final List<String> SIGNED = new CopyOnWriteArrayList<>();

    private static App server;
    private static App caller;

    @RestController
    static class MemoController {
        @PostMapping("/marked")
        Memo marked(@RequestBody Memo memo) {
            return memo;
        }

        @PostMapping("/unmarked")
        Shop.Note unmarked(@RequestBody Shop.Note note) {
            return note;
        }
    }

    @FeignClient("shop")
    interface ShopClient {
        @PostMapping("/echo")
        Order echo(@RequestBody Order order);

        @PostMapping("/echo")
        Order echo(@RequestBody GenericRecord order);

        @PostMapping(path = "/echo", consumes = Wire.JSON, produces = Wire.JSON)
        Order echoJson(@RequestBody Order order);

        @PostMapping("/list")
        List<Order> list(@RequestBody List<Order> orders);

        @PostMapping(path = "/list", consumes = Wire.AVRO)
        ResponseEntity<List<Order>> listAsAvro(@RequestBody List<Order> orders);

        @GetMapping(path = "/order", produces = Wire.AVRO)
        Order order();

        @GetMapping("/order")
        Optional<Order> orderInAnyFormat();

        @GetMapping(path = "/order", produces = Wire.AVRO)
        byte[] orderAsBytes();

        @GetMapping(path = "/stream?count=3", produces = Wire.AVRO)
        Stream<Order> stream();

        @PostMapping("/text")
        String text(@RequestBody Order order);

        @PostMapping("/unsupported")
        void unsupported(@RequestBody Order order);

        @GetMapping("/note")
        Shop.Note note();

        @PostMapping("/marked")
        Memo marked(@RequestBody Memo memo);

        @PostMapping("/marked")
        Shop.Note markedAsNote(@RequestBody Memo memo);

        @PostMapping("/unmarked")
        Memo unmarked(@RequestBody Memo memo);
    }

    @EnableFeignClients(clients = ShopClient.class)
    static class Clients {
        @Bean
        RequestInterceptor signer() {
            return request -> {
                request.header("Authorization", "size " + (request.body() == null ? 0 : request.body().length));
                SIGNED.add(String.valueOf(request.headers().get("Authorization")));
            };
        }

        @Bean
        @LoadBalanced
        RestClient.Builder rest() {
            return RestClient.builder();
        }

        @Bean
        @LoadBalanced
        WebClient.Builder web() {
            return WebClient.builder();
        }

        @Bean
        @LoadBalanced
        RestTemplate template(RestTemplateBuilder builder) {
            return builder.build();
        }
    }

    @BeforeAll
    static void start() {
        server = App.start(Stack.MVC, List.of(MvcShop.class, MemoController.class, WireLog.class));
        caller = App.start(
                null,
                List.of(Clients.class),
                "avro.http.automatic.binary-safe=" + Clients.class.getName(),
                "spring.cloud.discovery.client.simple.instances.shop[0].uri=" + server.url());
    }

    @AfterAll
    static void stop() {
        caller.close();
        server.close();
    }

    static Calls calls(ShopClient feign) {
        return new Calls() {
            @Override
            public Order post(String path, Object body) {
                return body instanceof Order order ? feign.echo(order) : feign.echo((GenericRecord) body);
            }

            @Override
            public Order get(String path) {
                return feign.order();
            }
        };
    }

    static Stream<Calls> clients() {
        return Stream.of(
                calls(caller.bean(ShopClient.class)),
                SetUpContract.of(caller.bean(RestClient.Builder.class)
                        .baseUrl("http://shop")
                        .build()),
                SetUpContract.of(caller.bean(WebClient.Builder.class)
                        .baseUrl("http://shop")
                        .build()),
                SetUpContract.of(caller.bean(RestTemplate.class), "http://shop"));
    }

    @ParameterizedTest
    @MethodSource("clients")
    void versionsResolveAndLaterBodiesAreBare(Calls client) {
        SetUpContract.assertVersionsResolve(client, server);
        server.bean(WireLog.class).take();
        client.post("/echo", newer("a"));
        assertThat(server.bean(WireLog.class).take()).containsExactly("bare -> 200 bare");
    }

    @Test
    void feignTakesEveryKindOfBody() {
        ShopClient feign = caller.bean(ShopClient.class);
        assertThat(feign.echoJson(newer("a"))).isEqualTo(newerStripped("a"));
        assertThat(feign.list(List.of(newer("a")))).containsExactly(newerStripped("a"));
        assertThat(feign.listAsAvro(List.of(newer("a"))).getBody()).containsExactly(newerStripped("a"));
        assertThat(feign.orderInAnyFormat()).contains(newerStripped("a"));
        assertThat(feign.orderAsBytes()).isEqualTo(Stock.binary(Fixtures.order("a")));
        assertThat(feign.stream().map(Order::getId)).containsExactly("o0", "o1", "o2");
        assertThat(feign.text(newer("a"))).isEqualTo("thanks for a");
        assertThat(feign.note()).isEqualTo(new Shop.Note("n"));
    }

    @Test
    void feignsInterceptorsSeeEachAttemptAfreshAndNoOther415IsRetried() {
        ShopClient feign = caller.bean(ShopClient.class);
        SIGNED.clear();
        feign.echo(SetUpContract.unseen("a"));
        assertThat(SIGNED).hasSize(2).doesNotHaveDuplicates().allMatch(line -> line.matches("\\[size \\d+]"));
        int before = server.bean(Shop.class).handled.get();
        assertThatThrownBy(() -> feign.unsupported(newer("a"))).isInstanceOf(FeignException.UnsupportedMediaType.class);
        assertThat(server.bean(Shop.class).handled).hasValue(before + 1);
    }

    @Test
    void feignSendsAMarkedClassAsAvroAndFallsBackToJson() {
        ShopClient feign = caller.bean(ShopClient.class);
        Memo memo = new Memo("a");
        server.bean(WireLog.class).take();
        assertThat(List.of(feign.marked(memo), feign.marked(memo), feign.unmarked(memo), feign.unmarked(memo)))
                .containsOnly(memo);
        assertThat(feign.markedAsNote(memo)).isEqualTo(new Shop.Note("a"));
        assertThat(server.bean(WireLog.class).take())
                .containsExactlyInAnyOrder(
                        "bare -> 415 json",
                        "exact -> 200 exact",
                        "exact -> 200 exact",
                        "bare -> 415 none",
                        "json -> 200 exact",
                        "json -> 200 exact",
                        "bare -> 415 json",
                        "exact -> 200 json");
    }

    @Test
    void aRestTemplateAsksForAvroWhenItsAnswerIsAMarkedClass() {
        RestTemplate template = caller.bean(RestTemplate.class);
        server.bean(WireLog.class).take();
        assertThat(template.postForObject("http://shop/marked", new Memo("a"), Memo.class))
                .isEqualTo(new Memo("a"));
        assertThat(template.postForObject("http://shop/unmarked", new Memo("a"), Shop.Note.class))
                .isEqualTo(new Shop.Note("a"));
        assertThat(server.bean(WireLog.class).take())
                .containsExactlyInAnyOrder(
                        "bare -> 415 json", "exact -> 200 exact", "bare -> 415 none", "json -> 200 json");
    }
}
