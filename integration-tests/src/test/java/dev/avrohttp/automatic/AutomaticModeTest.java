package dev.avrohttp.automatic;

import static dev.avrohttp.automatic.Store.OFF;
import static dev.avrohttp.automatic.Store.ON;
import static dev.avrohttp.automatic.Store.items;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.avrohttp.automatic.Store.Envelope;
import dev.avrohttp.automatic.Store.Item;
import dev.avrohttp.automatic.Store.ItemDto;
import dev.avrohttp.exact.Trip;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Curl;
import dev.avrohttp.web.Stack;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.support.BasicAuthenticationInterceptor;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.client.support.RestTemplateAdapter;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import org.springframework.web.reactive.function.client.support.WebClientAdapter;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.annotation.PostExchange;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;
import tools.jackson.core.JsonParser;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.json.JsonMapper;

/** Two services with one property each. The same two with the starter off are the referee. */
@ParameterizedClass
@EnumSource(Stack.class)
@SuppressWarnings("removal")
class AutomaticModeTest {
    private static final ParameterizedTypeReference<List<ItemDto>> DTOS = new ParameterizedTypeReference<>() {};
    private static final String EXACT = "application/avro-exact";

    private static App server;
    private static App plainServer;
    private static App caller;
    private static App plainCaller;

    private final Stack stack;
    private Wiretap wire;

    interface Api {
        @PostMapping(path = "/items", consumes = "application/json", produces = "application/json")
        @PostExchange(url = "/items", contentType = "application/json", accept = "application/json")
        List<ItemDto> post(URI base, @RequestBody List<Item> items);

        @GetMapping("/items")
        @GetExchange("/items")
        List<ItemDto> get(URI base);
    }

    @FeignClient(name = "store", url = "http://127.0.0.1")
    interface FeignApi extends Api {}

    @EnableFeignClients(clients = FeignApi.class)
    static class Clients {}

    AutomaticModeTest(Stack stack) {
        this.stack = stack;
    }

    @BeforeParameterizedClassInvocation
    static void start(Stack stack) {
        server = App.start(stack, List.of(Store.class), ON, "avro.http.automatic.exclude=/admin/**");
        plainServer = App.start(stack, List.of(Store.class), OFF);
        caller = App.start(null, List.of(Clients.class), ON);
        plainCaller = App.start(null, List.of(), OFF);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        Stream.of(server, plainServer, caller, plainCaller).forEach(App::close);
    }

    /** Each test has a port of its own, and so routes that the client has not seen. */
    @BeforeEach
    void tap() throws IOException {
        wire = new Wiretap(server);
    }

    @AfterEach
    void untap() {
        wire.close();
    }

    /** Returns all that the caller and the handler see. The reactive server is called by the reactive client. */
    private String call(
            App from, App to, String url, HttpMethod method, Object body, ParameterizedTypeReference<?> type) {
        Store store = to.bean(Store.class);
        store.handled.set(0);
        store.received = null;
        String seen;
        try {
            ResponseEntity<?> answer;
            if (stack == Stack.MVC) {
                RestClient.RequestBodySpec request = from.bean(RestClient.Builder.class)
                        .build()
                        .method(method)
                        .uri(url);
                answer =
                        (body == null ? request : request.body(body)).retrieve().toEntity(type);
            } else {
                WebClient.RequestBodySpec request = from.bean(WebClient.Builder.class)
                        .build()
                        .method(method)
                        .uri(url);
                answer = (body == null ? request : request.bodyValue(body))
                        .retrieve()
                        .toEntity(type)
                        .block();
            }
            HttpHeaders headers = answer.getHeaders();
            seen = answer.getStatusCode() + " " + headers.getContentType() + headers.getVary() + headers.getETag()
                    + Trip.dump(answer.getBody());
        } catch (RestClientResponseException ex) {
            seen = ex.getStatusCode().toString();
        } catch (WebClientResponseException ex) {
            seen = ex.getStatusCode() + " "
                    + (ex.getCause() == null ? "" : ex.getCause().getClass());
        } catch (RuntimeException ex) {
            seen = ex.getClass() + " " + ex.getCause().getClass();
        }
        return seen + ", handled " + store.handled + " with " + Trip.dump(store.received);
    }

    /** Makes a call three times, compares each with the referee's, and returns what crossed the wire. */
    private List<String> same(HttpMethod method, String path, Object body, ParameterizedTypeReference<?> type) {
        String expected = call(plainCaller, plainServer, plainServer.url() + path, method, body, type);
        wire.take();
        for (int i = 0; i < 3; i++) {
            assertThat(call(caller, wire.target, wire.url() + path, method, body, type))
                    .as("call %d of %s", i, path)
                    .isEqualTo(expected);
        }
        return wire.exchanges.stream().map(Object::toString).toList();
    }

    private static ParameterizedTypeReference<?> type(Class<?> type) {
        return ParameterizedTypeReference.forType(type);
    }

    private Api client(String kind) {
        RestTemplate template = caller.bean(RestTemplateBuilder.class).build();
        return switch (kind) {
            case "Feign" -> caller.bean(FeignApi.class);
            case "RestClient" ->
                proxy(RestClientAdapter.create(
                        caller.bean(RestClient.Builder.class).build()));
            case "interceptor" ->
                proxy(RestClientAdapter.create(caller.bean(RestClient.Builder.class)
                        .requestInterceptor(new BasicAuthenticationInterceptor("ada", "secret"))
                        .build()));
            case "RestTemplate" -> proxy(RestTemplateAdapter.create(template));
            default ->
                proxy(WebClientAdapter.create(
                        caller.bean(WebClient.Builder.class).build()));
        };
    }

    private static Api proxy(HttpExchangeAdapter adapter) {
        return HttpServiceProxyFactory.builderFor(adapter).build().createClient(Api.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"RestClient", "interceptor", "RestTemplate", "WebClient", "Feign"})
    void everyClientMovesToAvroThoughBothEndsNameJson(String kind) {
        Api api = client(kind);
        URI base = URI.create(wire.url() + (kind.equals("Feign") ? "" : "/items"));
        List<ItemDto> expected = JsonMapper.shared()
                .readValue(JsonMapper.shared().writeValueAsBytes(items(10)), new TypeReference<>() {});

        for (int i = 0; i < 3; i++) {
            assertThat(api.post(base, items(10))).isEqualTo(expected);
        }
        assertThat(wire.last().request().get("Accept")).containsExactly("application/json");
        assertThat(List.of(api.get(base), api.get(base))).containsOnly(expected);

        assertThat(wire.take())
                .containsExactly(
                        "json -> 200 container",
                        "container -> 200 bare",
                        "bare -> 200 bare",
                        "none -> 200 container",
                        "none -> 200 bare");
    }

    @Test
    void aPatchLeavesOutWhatItLeftOut() {
        Store.Patch patch = new Store.Patch();
        patch.name = Optional.empty();

        assertThat(same(HttpMethod.PATCH, "/patch", patch, type(Store.Patch.class)))
                .endsWith("bare -> 200 bare");
        assertThat(((Store.Patch) server.bean(Store.class).received).email).isNull();
    }

    @Test
    void anEnvelopeInAnUntypedEntityGoesAsAvro() {
        assertThat(same(
                        HttpMethod.POST,
                        "/entity",
                        items(10),
                        new ParameterizedTypeReference<Envelope<List<ItemDto>>>() {}))
                .endsWith("bare -> 201 bare");
    }

    @Test
    void whatJsonHidesIsNotOnTheWire() {
        assertThat(same(HttpMethod.GET, "/account", null, type(Store.Account.class)))
                .endsWith("none -> 200 bare");
        assertThat(new String(wire.exchanges.get(0).answered(), ISO_8859_1))
                .contains("****")
                .doesNotContain("4111", "hunter2", "password", "Account");
    }

    @Test
    void aFailureIsJacksonsOwn() {
        same(HttpMethod.POST, "/checked", items(3), type(Void.class));

        assertThat(same(HttpMethod.POST, "/checked", items(10), type(Void.class)))
                .first()
                .asString()
                .matches("(bare|container) -> 400 json");
        assertThat(same(HttpMethod.GET, "/items", null, new ParameterizedTypeReference<List<Store.Checked>>() {}))
                .startsWith("none -> 200 container");
    }

    @Test
    void aRouteThatIsTakenForAnotherStillGetsItsJson() {
        same(HttpMethod.POST, "/0/body", items(10), type(Integer.class));
        assertThat(same(HttpMethod.POST, "/2/body", items(10), type(Void.class)))
                .containsOnly("bare -> 415 json");

        assertThat(same(HttpMethod.POST, "/1/body", items(10), type(Integer.class)))
                .containsExactly("bare -> 200 json", "json -> 200 json", "json -> 200 json");
    }

    @Test
    void viewsValidatorsExclusionsTextAndSmallBodiesStayJson() {
        assertThat(same(HttpMethod.POST, "/view", items(10), DTOS)).containsOnly("json -> 200 json");
        assertThat(same(HttpMethod.POST, "/admin/items", items(10), DTOS)).containsOnly("json -> 200 json");
        assertThat(same(HttpMethod.POST, "/items", items(1), DTOS)).containsOnly("json -> 200 json");
        assertThat(same(HttpMethod.GET, "/tagged", null, DTOS)).containsOnly("none -> 200 json");
        assertThat(same(HttpMethod.GET, "/items", null, type(String.class))).containsOnly("none -> 200 json");
    }

    @Test
    void aReaderThatGainsNothingStopsOffering() {
        assertThat(same(HttpMethod.GET, "/items", null, type(Tokens.class)))
                .containsExactly("none -> 200 container", "none -> 200 bare", "none -> 200 json");
    }

    @JsonDeserialize(using = Tokens.Reader.class)
    record Tokens(String text) {

        static class Reader extends ValueDeserializer<Tokens> {

            @Override
            public Tokens deserialize(JsonParser parser, DeserializationContext context) {
                return new Tokens(context.readTree(parser).toString());
            }
        }
    }

    @Test
    void aReaderWithNoClassGains() {
        assertThat(same(HttpMethod.GET, "/items", null, type(Object.class)))
                .containsExactly("none -> 200 container", "none -> 200 bare", "none -> 200 bare");
    }

    @Test
    void pastALimitTheBodyIsJson() throws IOException {
        assertThat(same(HttpMethod.GET, "/chain?length=150", null, type(Store.Node.class)))
                .endsWith("none -> 200 bare");
        assertThat(same(HttpMethod.GET, "/chain?length=201", null, type(Store.Node.class)))
                .containsOnly("none -> 200 json");

        try (App strict = App.start(stack, List.of(Store.class), ON, "avro.http.limits.max-items=15");
                App strictCaller = App.start(null, List.of(), ON, "avro.http.limits.max-items=15")) {
            assertThat(call(strictCaller, server, wire.url() + "/items", HttpMethod.GET, null, DTOS))
                    .startsWith("200 ");
            assertThat(wire.last()).hasToString("none -> 200 json");
            wire.target = strict;
            assertThat(same(HttpMethod.POST, "/items", items(10), DTOS))
                    .startsWith("json -> 200 json", "container -> 415 json", "json -> 200 json");
        }
    }

    @Test
    void theApplicationsOwnLimitOnJsonHolds() {
        assumeTrue(stack == Stack.WEBFLUX);
        same(HttpMethod.POST, "/items", items(2000), DTOS);
        assertThat(wire.last()).hasToString("bare -> 200 bare");

        assertThat(same(HttpMethod.POST, "/items", items(3000), DTOS)).startsWith("bare -> 413 json");
        assertThat(same(HttpMethod.GET, "/items?count=3000", null, DTOS)).startsWith("none -> 200 container");
    }

    @Test
    void aServerCanLoseThePropertyOrTheStarterBetweenTwoCalls() {
        same(HttpMethod.POST, "/items", items(10), DTOS);
        wire.target = plainServer;
        assertThat(same(HttpMethod.POST, "/items", items(10), DTOS))
                .hasSize(4)
                .endsWith("json -> 200 json", "json -> 200 json", "json -> 200 json");

        wire.target = server;
        IntStream.range(0, 3).forEach(i -> same(HttpMethod.POST, "/items", items(10), DTOS));
        assertThat(wire.last()).hasToString("bare -> 200 bare");

        try (App switchedOff = App.start(stack, List.of(Store.class))) {
            wire.target = switchedOff;
            assertThat(same(HttpMethod.POST, "/items", items(10), DTOS))
                    .containsExactly("bare -> 415 json", "json -> 200 json", "json -> 200 json", "json -> 200 json");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"*/*", "application/json", "application/avro-exact, */*;q=0.1"})
    void curlSeesNoDifference(String accept) {
        Function<App, String> post = app -> {
            Curl.Answer answer = app.curl("/items")
                    .accept(accept)
                    .post("application/json", JsonMapper.shared().writeValueAsString(items(10)));
            return answer.response().headers().map().keySet() + answer.header("Content-Type") + answer.text();
        };

        assertThat(post.apply(server)).isEqualTo(post.apply(plainServer));
    }

    @Test
    void badDataIsRefusedClearly() {
        same(HttpMethod.POST, "/items", items(10), DTOS);
        Wiretap.Exchange sent = wire.last();
        String id = sent.request().getFirst("Avro-Datum");
        server.bean(Store.class).handled.set(0);

        server.curl("/items")
                .header("Avro-Datum", id)
                .post(EXACT, Arrays.copyOf(sent.sent(), 30))
                .isProblem(400, "$[1]", "Expected");
        server.curl("/items")
                .header("Avro-Datum", "0".repeat(24))
                .post(EXACT, sent.sent())
                .isProblem(415, "$", "is not known here");
        server.curl("/items").post(EXACT, "[]").isProblem(415, "$", "no header names its schema");
        server.curl("/admin/items")
                .header("Avro-Datum", id)
                .post(EXACT, sent.sent())
                .isProblem(415, "$", "excluded", "Send the body as JSON");
        assertThat(server.bean(Store.class).handled).hasValue(0);
    }
}
