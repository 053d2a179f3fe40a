package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.newer;
import static dev.avrohttp.support.Fixtures.newerStripped;
import static dev.avrohttp.web.SetUpContract.unseen;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.fixture.v2.Order;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import dev.avrohttp.spring.AvroHttpSetup;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.SetUpContract.Calls;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.BufferingClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.ExchangeStrategies;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientResponseException;

/** One contract over the ways in which an application builds, wraps or buffers a client. */
@SuppressWarnings("removal")
class ClientSetUpTest {

    private static final ClientHttpRequestInterceptor PASS =
            (request, body, execution) -> execution.execute(request, body);

    private static App server;
    private static App caller;

    /** Builders that Boot has not made, as a load-balanced one is not. */
    static class OwnBuilders {
        @Bean(defaultCandidate = false)
        @Scope("prototype")
        RestClient.Builder ownRest() {
            return RestClient.builder();
        }

        @Bean(defaultCandidate = false)
        WebClient.Builder ownWeb() {
            return WebClient.builder();
        }
    }

    @RestController
    static class Extras {
        @GetMapping("/taken")
        ResponseEntity<dev.avrohttp.fixture.v1.Order> taken() {
            return ResponseEntity.status(409).body(Fixtures.order("a"));
        }
    }

    @BeforeAll
    static void start() {
        server = App.start(Stack.MVC, List.of(MvcShop.class, Extras.class, WireLog.class));
        caller = App.start(Stack.WEBFLUX, List.of(OwnBuilders.class));
    }

    @AfterAll
    static void stop() {
        caller.close();
        server.close();
    }

    private static RestClient.Builder injected() {
        return caller.bean(RestClient.Builder.class).baseUrl(server.url());
    }

    private static RestClient.Builder own() {
        return caller.context().getBean("ownRest", RestClient.Builder.class).baseUrl(server.url());
    }

    private static RestClient.Builder byHand() {
        return RestClient.builder().baseUrl(server.url());
    }

    private static Named<Supplier<Calls>> rest(String name, Supplier<RestClient.Builder> builder) {
        return named(name, () -> SetUpContract.of(builder.get().build()));
    }

    private static Named<Supplier<Calls>> web(String name, Supplier<WebClient.Builder> builder) {
        return named(
                name, () -> SetUpContract.of(builder.get().baseUrl(server.url()).build()));
    }

    private static Named<Supplier<Calls>> template(String name, Consumer<RestTemplate> change) {
        return named(name, () -> {
            RestTemplate template = server.bean(RestTemplateBuilder.class).build();
            change.accept(template);
            return SetUpContract.of(template, server.url());
        });
    }

    static Stream<Named<Supplier<Calls>>> withHandshake() {
        return Stream.of(
                rest("injected", ClientSetUpTest::injected),
                rest("the application's own builder bean", ClientSetUpTest::own),
                rest("by hand", () -> AvroHttpSetup.restClient(byHand())),
                rest(
                        "by hand, twice",
                        () -> AvroHttpSetup.restClient(
                                AvroHttpSetup.restClient(byHand()).build().mutate())),
                rest("buffered", () -> injected().bufferContent((uri, method) -> true)),
                rest(
                        "buffered and intercepted",
                        () -> injected().bufferContent((uri, method) -> true).requestInterceptor(PASS)),
                rest(
                        "a buffering factory",
                        () -> injected()
                                .requestFactory(
                                        new BufferingClientHttpRequestFactory(new JdkClientHttpRequestFactory()))),
                rest(
                        "interceptors replaced",
                        () -> injected().requestInterceptors(all -> {
                            all.clear();
                            all.add(PASS);
                        })),
                rest("mutated", () -> injected().build().mutate().requestInterceptors(all -> all.add(0, PASS))),
                rest(
                        "Jackson first",
                        () -> injected()
                                .configureMessageConverters(all -> all.configureMessageConvertersList(
                                        list -> list.add(0, new JacksonJsonHttpMessageConverter())))),
                rest(
                        "converters replaced",
                        () -> injected().messageConverters(List.of(new JacksonJsonHttpMessageConverter()))),
                rest(
                        "from a template",
                        () -> RestClient.builder(
                                        server.bean(RestTemplateBuilder.class).build())
                                .baseUrl(server.url())),
                rest(
                        "deflate and compression",
                        () -> AvroHttpSetup.restClient(
                                byHand(),
                                AvroCodec.builder()
                                        .compression(true)
                                        .containerCodec("deflate")
                                        .build())),
                template("a template from Boot", template -> {}),
                named(
                        "a template by hand",
                        () -> SetUpContract.of(AvroHttpSetup.restTemplate(new RestTemplate()), server.url())),
                web("an injected WebClient", () -> caller.bean(WebClient.Builder.class)),
                web(
                        "the application's own WebClient builder",
                        () -> caller.context().getBean("ownWeb", WebClient.Builder.class)),
                web("a WebClient by hand", () -> AvroHttpSetup.webClient(WebClient.builder())),
                web(
                        "new exchange strategies",
                        () -> caller.bean(WebClient.Builder.class)
                                .exchangeStrategies(ExchangeStrategies.withDefaults())));
    }

    static Stream<Named<Supplier<Calls>>> withoutHandshake() {
        return Stream.of(
                rest(
                        "the converter alone",
                        () -> byHand().configureMessageConverters(all ->
                                all.registerDefaults().addCustomConverter(new AvroHttpMessageConverter()))),
                template("a buffering predicate", template -> template.setBufferingPredicate((uri, method) -> true)),
                template("interceptors set", template -> template.setInterceptors(List.of(PASS))),
                template("a factory set", template -> template.setRequestFactory(new JdkClientHttpRequestFactory())),
                web("the codecs alone", () -> WebClient.builder().codecs(AvroHttpSetup::codecs)),
                web(
                        "filters cleared",
                        () -> caller.bean(WebClient.Builder.class).filters(List::clear)));
    }

    private static List<String> steadyState(Calls calls) {
        calls.post("/echo", newer("a"));
        server.bean(WireLog.class).take();
        calls.post("/echo", newer("a"));
        return server.bean(WireLog.class).take();
    }

    @ParameterizedTest
    @MethodSource("withHandshake")
    void versionsResolveAndLaterBodiesAreBare(Supplier<Calls> client) {
        Calls calls = client.get();
        SetUpContract.assertVersionsResolve(calls, server);
        assertThat(steadyState(calls)).containsExactly("bare -> 200 bare");
    }

    @ParameterizedTest
    @MethodSource("withoutHandshake")
    void losingTheHandshakeCostsBytesButNoCall(Supplier<Calls> client) {
        Calls calls = client.get();

        SetUpContract.assertVersionsResolve(calls, server);
        assertThat(steadyState(calls)).singleElement().asString().startsWith("container -> 200");
    }

    @Test
    void withNoSetUpRecordsAreJson() {
        RestClient rest = RestClient.create(server.url());
        assertThat(steadyState(SetUpContract.of(rest))).containsExactly("json -> 200 json");
        for (Calls calls : List.of(
                SetUpContract.of(rest),
                SetUpContract.of(new RestTemplate(), server.url()),
                SetUpContract.of(WebClient.create(server.url())))) {
            assertThat(calls.post("/echo", newer("a"))).isEqualTo(newerStripped("a"));
        }
    }

    @Test
    void aCallerThatReadsBytesGetsTheBareDatum() {
        byte[] datum = Stock.binary(Fixtures.order("a"));
        for (int call = 0; call < 2; call++) {
            for (RestClient.Builder builder :
                    List.of(own(), injected().requestInterceptor(PASS), AvroHttpSetup.restClient(byHand()))) {
                assertThat(builder.build()
                                .get()
                                .uri("/order")
                                .accept(AvroMediaTypes.APPLICATION_AVRO)
                                .retrieve()
                                .body(byte[].class))
                        .isEqualTo(datum);
            }
            assertThat(AvroHttpSetup.webClient(WebClient.builder())
                            .build()
                            .get()
                            .uri(server.url() + "/order")
                            .accept(AvroMediaTypes.APPLICATION_AVRO)
                            .retrieve()
                            .bodyToMono(byte[].class)
                            .block())
                    .isEqualTo(datum);
        }
    }

    @Test
    void eachAttemptStartsFromTheCallersHeadersAndIsSignedAfresh() {
        List<String> seen = new ArrayList<>();
        RestClient client = AvroHttpSetup.restClient(byHand())
                .build()
                .mutate()
                .requestInterceptor((request, body, execution) -> {
                    request.getHeaders().add("Authorization", "size " + body.length);
                    seen.add(request.getHeaders().get("Authorization") + " "
                            + (body.length == request.getHeaders().getContentLength()));
                    return execution.execute(request, body);
                })
                .build();
        SetUpContract.of(client).post("/echo", unseen("a"));
        assertThat(seen).hasSize(2).doesNotHaveDuplicates().allMatch(line -> line.matches("\\[size \\d+] true"));
    }

    @Test
    void anErrorsBodyIsReadAsARecord() {
        for (String accept : List.of(Wire.AVRO, Wire.AVRO, Wire.JSON, Wire.AVRO_JSON)) {
            assertThatThrownBy(() -> caller.bean(WebClient.Builder.class)
                            .build()
                            .get()
                            .uri(server.url() + "/taken")
                            .header("Accept", accept)
                            .retrieve()
                            .bodyToMono(Order.class)
                            .block())
                    .isInstanceOfSatisfying(
                            WebClientResponseException.class,
                            ex -> assertThat(ex.getResponseBodyAs(Order.class)).isEqualTo(newerStripped("a")));
            assertThatThrownBy(() -> injected()
                            .build()
                            .get()
                            .uri("/taken")
                            .header("Accept", accept)
                            .retrieve()
                            .body(Order.class))
                    .isInstanceOfSatisfying(
                            RestClientResponseException.class,
                            ex -> assertThat(ex.getResponseBodyAs(Order.class)).isEqualTo(newerStripped("a")));
        }
    }

    @Test
    void aReactiveApplicationsRestClientSendsWrappedRecordsAsJson() {
        RestClient client = injected().build();
        assertThat(client.post()
                        .uri("/list")
                        .body(List.of(newer("a")))
                        .retrieve()
                        .body(Order[].class))
                .containsExactly(newerStripped("a"));
        assertThat(client.post()
                        .uri("/map")
                        .body(Map.of("k", newer("a")))
                        .retrieve()
                        .body(String.class))
                .contains(Fixtures.ORDER_JSON);
    }
}
