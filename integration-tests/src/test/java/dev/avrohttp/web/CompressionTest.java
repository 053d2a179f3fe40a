package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.newer;
import static dev.avrohttp.support.Fixtures.newerStripped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import com.github.luben.zstd.Zstd;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.spring.AvroHttpSetup;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.tools.TrainDictionary;
import dev.avrohttp.web.SetUpContract.Calls;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.JettyClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.client.reactive.HttpComponentsClientHttpConnector;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.http.client.reactive.JettyClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.http.client.support.HttpRequestWrapper;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

/** The choice of a content coding, with each HTTP library that Spring can use. */
class CompressionTest {

    private static final String TEXT = "The parcel goes to the back door of the third house on the left, number ";

    @TempDir
    static Path folder;

    private static App both;
    private static App first;
    private static App none;

    @BeforeAll
    static void start() throws IOException {
        for (String name : List.of("1", "2")) {
            Path records = Files.write(
                    folder.resolve(name + ".avro"),
                    Stock.container(
                            Fixtures.order("").getSchema(),
                            "null",
                            IntStream.range(0, 500)
                                    .mapToObj(index -> Fixtures.order(TEXT.repeat(3) + name + index))
                                    .toList()));
            TrainDictionary.main(new String[] {
                records.toString(), folder.resolve(name + ".zdict").toString(), "--size=2048"
            });
        }
        both = server("*");
        first = server("1");
        none = server("none*");
    }

    private static String[] properties(String dictionaries) {
        return new String[] {
            "avro.http.compression.enabled=true",
            "avro.http.compression.dictionaries=" + folder.toUri() + dictionaries + ".zdict"
        };
    }

    private static App server(String dictionaries) {
        return App.start(Stack.MVC, List.of(MvcShop.class, WireLog.class), properties(dictionaries));
    }

    @AfterAll
    static void stop() {
        List.of(both, first, none).forEach(App::close);
    }

    private static AvroCodec codec(String... dictionaries) {
        AvroCodec.Builder builder = AvroCodec.builder().compression(true);
        Stream.of(dictionaries)
                .forEach(name ->
                        builder.dictionary(Stock.unchecked(() -> Files.readAllBytes(folder.resolve(name + ".zdict")))));
        return builder.build();
    }

    static Stream<Named<BiFunction<AvroCodec, String, Calls>>> clients() {
        return Stream.concat(
                Stream.of(
                                new JdkClientHttpRequestFactory(),
                                new SimpleClientHttpRequestFactory(),
                                new ReactorClientHttpRequestFactory(),
                                new HttpComponentsClientHttpRequestFactory(),
                                new JettyClientHttpRequestFactory())
                        .flatMap(factory -> Stream.of(false, true)
                                .map(intercepted ->
                                        named(factory.getClass().getSimpleName() + " " + intercepted, (codec, url) -> {
                                            RestClient.Builder builder = AvroHttpSetup.restClient(
                                                            RestClient.builder(), codec)
                                                    .requestFactory(factory)
                                                    .baseUrl(url);
                                            return SetUpContract.of((intercepted
                                                            ? builder.requestInterceptor((request, body, next) ->
                                                                    next.execute(request, body))
                                                            : builder)
                                                    .build());
                                        }))),
                Stream.of(
                                new JdkClientHttpConnector(),
                                new ReactorClientHttpConnector(),
                                new HttpComponentsClientHttpConnector(),
                                new JettyClientHttpConnector())
                        .map(connector -> named(
                                connector.getClass().getSimpleName(),
                                (codec, url) -> SetUpContract.of(AvroHttpSetup.webClient(WebClient.builder(), codec)
                                        .clientConnector(connector)
                                        .baseUrl(url)
                                        .build()))));
    }

    private static List<String> steadyState(Calls client, App server, String id) {
        for (int call = 0; call < 3; call++) {
            server.bean(WireLog.class).take();
            assertThat(client.post("/echo", newer(id))).isEqualTo(newerStripped(id));
        }
        return server.bean(WireLog.class).take();
    }

    @ParameterizedTest
    @MethodSource("clients")
    void eachPairGetsTheBestCodingThatBothHave(BiFunction<AvroCodec, String, Calls> client) {
        assertThat(steadyState(client.apply(codec("1"), both.url()), both, TEXT.repeat(3)))
                .containsExactly("bare zstd-dict -> 200 bare zstd-dict");
        assertThat(steadyState(client.apply(codec("1", "2"), first.url()), first, TEXT.repeat(3)))
                .containsExactly("bare zstd-dict -> 200 bare zstd-dict");
        assertThat(steadyState(client.apply(codec("2"), first.url()), first, TEXT.repeat(30)))
                .containsExactly("bare zstd -> 200 bare zstd");
        assertThat(steadyState(client.apply(codec("1"), both.url()), both, "a")).containsExactly("bare -> 200 bare");
    }

    @EnableFeignClients(clients = SpringCloudTest.ShopClient.class)
    static class Feign {}

    @Test
    void feignAndWebFluxNegotiateToo() {
        try (App reactive = App.start(Stack.WEBFLUX, properties("*"));
                App caller = App.start(
                        null,
                        List.of(Feign.class),
                        properties("2")[0],
                        properties("2")[1],
                        "spring.cloud.openfeign.client.config.shop.url=" + reactive.url())) {
            for (int call = 0; call < 3; call++) {
                assertThat(caller.bean(SpringCloudTest.ShopClient.class).echo(newer(TEXT.repeat(3))))
                        .isEqualTo(newerStripped(TEXT.repeat(3)));
            }
            for (App app : List.of(reactive, caller)) {
                for (String direction : List.of("request", "response")) {
                    assertThat(app.count("avro.http.payload.size", "encoding", "zstd-dict", "direction", direction))
                            .isGreaterThanOrEqualTo(2);
                }
            }
        }
    }

    @Test
    void aFleetInTheMiddleOfADeployLosesNoCallAndRunsNoneTwice() throws IOException {
        List<App> fleet = List.of(both, both, both, both, first, none, first, both, none);
        AtomicInteger turn = new AtomicInteger();
        RestClient balanced = AvroHttpSetup.restClient(RestClient.builder(), codec("1", "2"))
                .baseUrl("http://shop")
                .requestInterceptor((request, body, next) -> next.execute(
                        new HttpRequestWrapper(request) {
                            private final URI uri = URI.create(fleet.get(turn.getAndIncrement() % fleet.size())
                                            .url() + "/echo");

                            @Override
                            public URI getURI() {
                                return uri;
                            }
                        },
                        body))
                .build();
        IntSupplier handled = () -> Stream.of(both, first, none)
                .mapToInt(app -> app.bean(Shop.class).handled.get())
                .sum();
        int before = handled.getAsInt();
        for (int call = 0; call < 40; call++) {
            String id = TEXT.repeat(20) + call;
            assertThat(SetUpContract.of(balanced).post("/echo", newer(id))).isEqualTo(newerStripped(id));
        }
        assertThat(handled.getAsInt()).isEqualTo(before + 40);
        assertThat(first.bean(WireLog.class).take()).contains("bare zstd-dict -> 415 json");
    }

    @Test
    void aBodyIsAnOrdinaryZstdFrameAndAWrongDictionaryGivesNoValue() throws IOException {
        byte[] dictionary = Files.readAllBytes(folder.resolve("1.zdict"));
        String coding = "zstd-dict-" + Bytes.of(dictionary).sha256().substring(0, 16);
        byte[] datum = Stock.binary(Fixtures.order(TEXT.repeat(3)));
        Curl.Answer answer =
                both.curl("/echo").header("Accept-Encoding", coding).post(Wire.AVRO, datum);
        assertThat(answer.header("Content-Encoding")).isEqualTo(coding);
        assertThat(Zstd.decompress(answer.bytes(), dictionary, datum.length)).isEqualTo(datum);
        none.curl("/echo")
                .header("Content-Encoding", coding)
                .post(Wire.AVRO, answer.bytes())
                .isProblem(415, "$", coding);
        byte[] other = Zstd.compressUsingDict(datum, Files.readAllBytes(folder.resolve("2.zdict")), 3);
        both.curl("/echo")
                .header("Content-Encoding", coding)
                .post(Wire.AVRO, other)
                .isProblem(400, "$", "zstandard");
    }
}
