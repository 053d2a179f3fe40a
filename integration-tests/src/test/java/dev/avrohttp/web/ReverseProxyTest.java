package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.projection.Catalog;
import dev.avrohttp.support.Wire;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.WebClient;

/** Calls through real proxies and caches. */
@Tag("proxies")
class ReverseProxyTest {

    static Stream<Arguments> pairs() {
        return Stream.of(Stack.values())
                .flatMap(stack -> Stream.of(ReverseProxy.Kind.values()).map(kind -> Arguments.of(stack, kind)));
    }

    /** Entries are fresh for a second, so the rounds fetch, find and revalidate them. */
    @ParameterizedTest
    @MethodSource("pairs")
    void aCacheGivesEachCallerTheFormThatTheServerWould(Stack stack, ReverseProxy.Kind kind, @TempDir Path folder)
            throws Exception {
        try (App server = App.start(stack, List.of(CachingTest.Tagged.class));
                ReverseProxy cache = ReverseProxy.start(kind, server, folder)) {
            for (int round = 0; round < 3; round++) {
                for (String path : List.of("/dated", "/marked", "/none-marked")) {
                    for (String type : List.of(Wire.AVRO, Wire.AVRO, Wire.JSON, Wire.CONTAINER, "*/*", Wire.AVRO)) {
                        Curl.Answer expected = server.curl(path).accept(type).get();
                        assertThat(new Curl(cache.url() + path)
                                        .accept(type)
                                        .get()
                                        .is(200, expected.header("Content-Type"))
                                        .bytes())
                                .as("%s as %s in round %d", path, type, round)
                                .isEqualTo(expected.bytes());
                    }
                }
                Thread.sleep(2100);
            }
            assertThat(server.count("http.server.requests", "status", "304")).isGreaterThanOrEqualTo(6);
        }
    }

    record Name(String name) {}

    record Price(int priceInCents) {}

    /** The callers come in every order, so each finds the others' answers in the cache. */
    @ParameterizedTest
    @MethodSource("pairs")
    void oneCallerNeverGetsAnothersProjection(Stack stack, ReverseProxy.Kind kind, @TempDir Path folder)
            throws Exception {
        Map<Class<?>, String> readers = Map.of(
                Name[].class, "products",
                Price[].class, "products",
                Map[].class, "products",
                dev.avrohttp.fixture.v1.Order[].class, "orders",
                dev.avrohttp.fixture.v2.Order[].class, "orders");
        try (App server = Catalog.start(stack);
                ReverseProxy cache = ReverseProxy.start(kind, server, folder);
                App projecting = App.start(
                        null, List.of(), "avro.http.automatic.enabled=true", "avro.http.projection.enabled=true");
                App plain = App.start(null, List.of(), "avro.http.automatic.enabled=true")) {
            RestClient referee =
                    plain.bean(RestClient.Builder.class).baseUrl(server.url()).build();
            List<Runnable> calls = new ArrayList<>();
            AtomicInteger page = new AtomicInteger();
            for (App caller : List.of(projecting, plain)) {
                RestClient client = caller.bean(RestClient.Builder.class)
                        .baseUrl(cache.url())
                        .build();
                readers.forEach((type, path) -> {
                    String template = "/as/200/" + path + "?header=Cache-Control:max-age=60&page={page}";
                    Object expected = referee.get().uri(template, 0).retrieve().body(type);
                    calls.add(() -> assertThat(client.get()
                                    .uri(template, page.get())
                                    .retrieve()
                                    .body(type))
                            .isEqualTo(expected));
                });
            }
            Random random = new Random(31);
            for (int round = 0; round < 40; round++) {
                page.set(round / 2);
                Collections.shuffle(calls, random);
                calls.forEach(Runnable::run);
            }

            assertThat(server.count("http.server.requests", "status", "200")).isLessThan(40.0 * calls.size() / 2);
            assertThat(server.bean(AvroHttpContext.class).report().describe())
                    .filteredOn(row -> row.containsKey("projectedCalls"))
                    .hasSize(2);
        }
    }

    /** nginx refuses a request with two Authorization headers, which a careless retry would send. */
    @Test
    void theRetryPassesThroughNginx(@TempDir Path folder) throws Exception {

        try (App server = App.start(Stack.MVC, List.of(MvcShop.class, WireLog.class));
                ReverseProxy nginx = ReverseProxy.start(ReverseProxy.Kind.NGINX, server, folder);
                App caller = App.start(
                        null,
                        List.of(SpringCloudTest.Clients.class),
                        "spring.cloud.discovery.client.simple.instances.shop[0].uri=" + nginx.url(),
                        "avro.http.compression.enabled=true")) {

            RestClient rest = caller.bean(RestClient.Builder.class)
                    .baseUrl("http://shop")
                    .requestInterceptor((request, body, next) -> {
                        request.getHeaders().add("Authorization", "Bearer token");
                        return next.execute(request, body);
                    })
                    .build();
            WebClient web = caller.bean(WebClient.Builder.class)
                    .baseUrl("http://shop")
                    .filter((request, next) -> next.exchange(ClientRequest.from(request)
                            .header("Authorization", "Bearer token")
                            .build()))
                    .build();
            for (SetUpContract.Calls client : List.of(
                    SpringCloudTest.calls(caller.bean(SpringCloudTest.ShopClient.class)),
                    SetUpContract.of(rest),
                    SetUpContract.of(web))) {
                server.bean(WireLog.class).take();
                SetUpContract.assertVersionsResolve(client, server);
                assertThat(server.bean(WireLog.class).take()).anyMatch(line -> line.contains("415"));
            }
        }
    }
}
