package dev.avrohttp.projection;

import static dev.avrohttp.projection.Shop.ALL_ITEMS;
import static dev.avrohttp.projection.Shop.ALL_ORDERS;
import static dev.avrohttp.projection.Shop.ITEMS;
import static dev.avrohttp.projection.Shop.ORDERS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.Lossless;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.web.Curl;
import feign.Feign;
import feign.Logger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.cloud.openfeign.FeignClientBuilder;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.support.BasicAuthenticationInterceptor;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/** Answers that stay whole, though their caller has projection on. */
class WholeAnswersTest extends TappedCalls {

    @Test
    @SuppressWarnings("removal")
    void aReaderThatKeepsEverythingOrIsNotKnownGetsItAll() {
        ParameterizedTypeReference<Lossless<Order>> lossless = new ParameterizedTypeReference<>() {};
        RestTemplate template = caller.bean(RestTemplateBuilder.class).build();

        assertProjected(
                Fixtures.order("a"), () -> rest.get().uri("/order").retrieve().body(Order.class));
        assertWhole(
                Fixtures.order("a"),
                () -> rest.get().uri("/order").retrieve().body(lossless).get());
        assertWhole(
                "gift",
                () -> rest.get()
                        .uri("/order")
                        .retrieve()
                        .body(GenericRecord.class)
                        .get("note")
                        .toString());
        assertWhole(Fixtures.order("a"), () -> template.getForObject(uri("/order"), Order.class));
        assertWhole(
                ALL_ITEMS, () -> rest.get().uri("/products").exchange((request, response) -> response.bodyTo(ITEMS)));
    }

    @Test
    void aCallerThatReadsEveryFieldSaysSoOnceAndThenSendsNoMask() {
        List<String> offers = new ArrayList<>();
        for (int turn = 0; turn < 4; turn++) {
            rest.get().uri("/products").retrieve().body(Catalog.Product[].class);
            offers.add(wire.last().request().getFirst("Avro-Offer").replaceAll("[0-9a-f]{24}", "ID"));
        }

        assertThat(offers).containsExactly("answer fields", "ID fields=ID.Dw", "ID", "ID");
    }

    @Test
    void whatCouldSeeTheAnswerInTheClientKeepsItWhole() {
        RestClient intercepted = rest.mutate()
                .requestInterceptor((request, body, next) -> next.execute(request, body))
                .build();
        WebClient filtered =
                web.mutate().filter((request, next) -> next.exchange(request)).build();
        RestClient known = rest.mutate()
                .requestInterceptor(new BasicAuthenticationInterceptor("a", "b"))
                .build();

        assertWhole(
                ALL_ITEMS, () -> intercepted.get().uri("/products").retrieve().body(ITEMS));
        assertWhole(
                ALL_ORDERS,
                () -> filtered.get()
                        .uri("/orders")
                        .retrieve()
                        .bodyToMono(ORDERS)
                        .block());
        assertThat(Shop.row(caller, wire.url().substring(7) + "/orders")
                        .path("wholeBecause")
                        .asString())
                .contains("WholeAnswersTest can see the body's bytes", "binary-safe");
        assertProjected(ALL_ITEMS, () -> known.get().uri("/products").retrieve().body(ITEMS));
    }

    private Supplier<Object> feignCall(Consumer<Feign.Builder> setting) {
        Shop.Api api = new FeignClientBuilder(caller.context())
                .forType(Shop.Api.class, "set-up")
                .url("http://127.0.0.1")
                .customize(setting::accept)
                .build();
        return () -> api.items(uri("/products"));
    }

    /** Its logger reads no body until somebody turns the log on. */
    @Test
    void feignsLoggerKeepsItWholeAndARequestInterceptorDoesNot() {
        assertWhole(ALL_ITEMS, feignCall(feign -> feign.logLevel(Logger.Level.HEADERS)));
        assertProjected(
                ALL_ITEMS, feignCall(feign -> feign.requestInterceptor(template -> template.header("Key", "a"))));
    }

    @Test
    void aStatusHandlerThatReadsAGoodAnswerSeesAllOfIt() {
        List<String> seen = new ArrayList<>();
        RestClient.ResponseSpec.ErrorHandler reading =
                (request, response) -> seen.add(new String(response.getBody().readAllBytes(), UTF_8));
        RestClient buffered = rest.mutate().bufferContent((uri, method) -> true).build();
        RestClient handled =
                buffered.mutate().defaultStatusHandler(status -> true, reading).build();
        Function<Predicate<HttpStatusCode>, Object> call = test -> buffered.get()
                .uri("/products")
                .retrieve()
                .onStatus(test, reading)
                .body(ITEMS);

        assertProjected(ALL_ITEMS, () -> call.apply(HttpStatusCode::isError));
        assertWhole(ALL_ITEMS, () -> call.apply(HttpStatusCode::is2xxSuccessful));
        assertWhole(ALL_ITEMS, () -> handled.get().uri("/products").retrieve().body(ITEMS));
        assertThat(seen).hasSize(6).allMatch(json -> json.contains("Holds flowers"));
    }

    @Test
    void oneThatReadsAProjectedAnswerUnannouncedGetsAnErrorAndThenWholeAnswers() {
        AtomicBoolean reads = new AtomicBoolean();
        RestClient client = rest.mutate()
                .bufferContent((uri, method) -> true)
                .defaultStatusHandler(
                        status -> reads.get(),
                        (request, response) -> response.getBody().readAllBytes())
                .build();
        Supplier<Object> call = () -> client.get().uri("/products").retrieve().body(ITEMS);
        assertProjected(ALL_ITEMS, call);
        reads.set(true);

        assertThatThrownBy(call::get).hasStackTraceContaining("something else has tried to read it");
        wire.take();
        assertWhole(ALL_ITEMS, call);
    }

    private Supplier<Object> callOf(String kind, int status, String flag, String header) {
        ParameterizedTypeReference<?> type = kind.equals("orders") ? ORDERS : ITEMS;
        return () -> rest.get()
                .uri("/as/{status}/" + kind + "?{flag}&header={header}", status, flag, header)
                .retrieve()
                .body(type);
    }

    @ParameterizedTest
    @ValueSource(strings = {"products", "orders"})
    void aServerSendsItAllWhereSomethingElseCouldKeepOrReadIt(String kind) {
        Object expected = kind.equals("orders") ? ALL_ORDERS : ALL_ITEMS;
        assertProjected(expected, callOf(kind, 201, "none", "Age:1"));

        for (Supplier<Object> call : List.of(
                callOf(kind, 202, "none", "Age:1"),
                callOf(kind, 200, "keep", "Age:1"),
                callOf(kind, 200, "none", "ETag:v7"))) {
            assertThat(answers(1, expected, call)).isEqualTo("whole");
            assertThat(answers(1, expected, callOf(kind, 200, "none", "Age:1"))).isEqualTo("part");
        }
        callOf(kind, 200, "vary", "Vary:Cookie").get();
        assertThat(wasWhole()).isFalse();
        assertThat(wire.last().response().get("Vary"))
                .singleElement()
                .asString()
                .contains("Avro-Offer");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "A", "FQA", "_w", "%%", "FQ=="})
    void aMaskThatDoesNotFitGetsTheWholeAnswer(String mask) {
        for (String path : List.of("/products", "/orders")) {
            ParameterizedTypeReference<?> type = path.equals("/orders") ? ORDERS : ITEMS;
            IntStream.range(0, 2)
                    .forEach(turn -> rest.get().uri(path).retrieve().body(type));
            HttpHeaders sent = wire.last().request();
            String offer = sent.getFirst("Avro-Offer");

            Curl.Answer answer = server.curl(path)
                    .accept(Objects.requireNonNullElse(sent.getFirst("Accept"), "*/*"))
                    .header("Avro-Offer", offer.substring(0, offer.indexOf('.') + 1) + mask)
                    .get();
            assertThat(answer.status() + answer.header("Content-Type")).startsWith("200application/avro");
            assertThat(answer.text()).containsAnyOf(UNREAD.toArray(String[]::new));
        }
    }
}
