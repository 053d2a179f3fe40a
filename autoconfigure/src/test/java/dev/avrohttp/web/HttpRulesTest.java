package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.ORDER_JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Ping;
import dev.avrohttp.spring.AvroHttpSetup;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** RFC 9110's rules, and bodies whose declared type says little, on both stacks. */
@ParameterizedClass
@EnumSource(Stack.class)
class HttpRulesTest {

    private static final byte[] DATUM = Stock.binary(Fixtures.order("a"));

    private static App app;

    @Parameter
    Stack stack;

    abstract static class Base<T> {
        @PostMapping("/base")
        T echo(@RequestBody T body) {
            return body;
        }
    }

    @RestController
    static class Extras extends Base<Ping> {
        @GetMapping("/mixed")
        List<SpecificRecord> mixed() {
            return List.of(new Item("k", 2), new Ping());
        }

        @GetMapping("/mixed-flux")
        Flux<SpecificRecord> mixedFlux() {
            return Flux.fromIterable(mixed());
        }

        @GetMapping("/anonymous")
        Item anonymous() {
            return new Item() {
                {
                    setSku("k");
                    setQuantity(2);
                }
            };
        }

        @PostMapping("/publisher")
        Mono<String> publisher(@RequestBody Flux<Order> orders) {
            return orders.count().map(String::valueOf);
        }

        @GetMapping("/large")
        Order large() {
            return Fixtures.order("x".repeat(5000));
        }
    }

    static class Routes {
        @Bean
        org.springframework.web.reactive.function.server.RouterFunction<?> route() {
            return org.springframework.web.reactive.function.server.RouterFunctions.route()
                    .GET(
                            "/route",
                            request -> org.springframework.web.reactive.function.server.ServerResponse.ok()
                                    .bodyValue(List.of(Fixtures.order("a"))))
                    .build();
        }
    }

    @BeforeParameterizedClassInvocation
    static void start(Stack stack) {
        app = App.start(
                stack,
                List.of(stack == Stack.MVC ? MvcShop.class : FluxShop.class, Extras.class, Routes.class),
                "server.compression.enabled=true");
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"gzip;q=0.1, identity|''", "zstd;q=0.1, gzip|gzip", "gzip, zstd|zstd", "*|gzip", "br|''"})
    void qualityValuesChooseTheCodingThatTheServersOwnSwitchTurnsOn(String accepted, String coding) {
        assertThat(app.curl("/large")
                        .accept(Wire.AVRO)
                        .header("Accept-Encoding", accepted)
                        .get()
                        .header("Content-Encoding"))
                .isEqualTo(coding);
    }

    @Test
    void a415ListsTheTypesThatTheHandlerReads() {
        Assumptions.assumeTrue(stack == Stack.MVC, "Boot's reactive error handler drops the header");
        for (String path : List.of("/echo", "/list")) {
            assertThat(app.curl(path).post("text/csv", "a").header("Accept"))
                    .contains(Wire.JSON, Wire.AVRO)
                    .doesNotContain("known");
        }
    }

    @Test
    void aRangeAtQualityZeroRefusesItsTypes() {
        assertThat(app.curl("/order").accept("application/*;q=0, */*").get().status())
                .isEqualTo(406);
        app.curl("/order")
                .accept("application/*;q=0, application/avro;q=0.1")
                .get()
                .is(200, Wire.AVRO + ";schema=" + Fixtures.id(Order.SCHEMA$));
    }

    @Test
    void aListOfCodingsIsReadAndAnUnknownOneIsToldWhatIs() {
        assertThat(app.curl("/echo")
                        .header("Content-Encoding", "gzip, identity")
                        .post(Wire.AVRO, Stock.gzip(DATUM))
                        .bytes())
                .isEqualTo(DATUM);
        for (String coding : List.of("br", "zstd-dict-0123456789abcdef", "gzip, gzip")) {
            assertThat(app.curl("/echo")
                            .header("Content-Encoding", coding)
                            .post(Wire.AVRO, DATUM)
                            .isProblem(415, "$", coding)
                            .header("Accept-Encoding"))
                    .isEqualTo("zstd, gzip");
        }
    }

    @Test
    void aZstdWindowPastEightMegabytesIsRefused() throws IOException {
        for (String path : List.of("/list", "/count")) {
            ByteArrayOutputStream body = new ByteArrayOutputStream();
            try (OutputStream out = new com.github.luben.zstd.ZstdOutputStream(body).setLong(27)) {
                out.write(Stock.container(Fixtures.order("a")));
                out.flush();
            }
            app.curl(path)
                    .header("Content-Encoding", "zstd")
                    .post(Wire.CONTAINER, body.toByteArray())
                    .isProblem(413, "$", "window", "8 MB");
        }
    }

    @Test
    void aStreamMayHaveARecordOnEachLine() {
        String lines = app.curl("/stream?count=2")
                .accept("application/x-ndjson")
                .get()
                .is(200, "application/x-ndjson")
                .text();
        assertThat(lines)
                .isEqualTo(ORDER_JSON.replace("\"a\"", "\"o0\"") + "\n" + ORDER_JSON.replace("\"a\"", "\"o1\"") + "\n");
        assertThat(app.curl("/count").post("application/x-ndjson", lines).text())
                .isEqualTo("2");
    }

    @Test
    void recordsOfSeveralTypesAreAJsonArray() {
        for (String path : List.of("/mixed", "/mixed-flux")) {
            assertThat(app.curl(path).get().is(200, Wire.JSON).text())
                    .isEqualTo(Notation.json("[{'sku':'k','quantity':2},{}]"));
        }
    }

    @Test
    void anAnonymousSubclassAndAnEmptyRecordBehindATypeVariablePass() {
        assertThat(app.curl("/anonymous").accept(Wire.AVRO).get().bytes()).isEqualTo(Notation.hex("02 6B 04"));
        assertThat(app.curl("/base")
                        .accept(Wire.JSON)
                        .post(Wire.AVRO, new byte[0])
                        .is(200, Wire.JSON)
                        .text())
                .isEqualTo("{}");
    }

    @Test
    void aPublisherIsARequestBodyOnEitherStackAndARoutesListIsAvro() {
        assertThat(app.curl("/publisher")
                        .post(Wire.CONTAINER, Stock.container(Fixtures.newer("a"), Fixtures.newer("b")))
                        .text())
                .isEqualTo("2");
        if (stack == Stack.WEBFLUX) {
            assertThat(Stock.records(app.curl("/route")
                            .accept(Wire.CONTAINER)
                            .get()
                            .is(200, Wire.CONTAINER)
                            .bytes()))
                    .hasSize(1);
        }
    }

    @Test
    void noHandlerRunsBeforeAnAnswerThatAsksForTheSchema() {
        GenericRecord order = SetUpContract.unseen("a");
        byte[] single = Stock.unchecked(() -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            new BinaryMessageEncoder<GenericRecord>(GenericData.get(), order.getSchema()).encode(order, out);
            return out.toByteArray();
        });
        AtomicInteger handled = app.bean(Shop.class).handled;
        int before = handled.get();
        String type = Wire.AVRO + ";framing=single-object";
        assertThat(app.curl("/echo")
                        .postChunked(type, single)
                        .isProblem(415, "$", "known")
                        .header("Accept"))
                .isEqualTo(Wire.CONTAINER);
        app.curl("/echo")
                .header("Content-Encoding", "gzip")
                .post(type, Stock.gzip(single))
                .isProblem(415, "$", "known");
        assertThat(handled).hasValue(before);
        assertThat(AvroHttpSetup.webClient(WebClient.builder())
                        .build()
                        .post()
                        .uri(app.url() + "/echo")
                        .header("Content-Type", type)
                        .bodyValue(order)
                        .retrieve()
                        .bodyToMono(Order.class)
                        .block()
                        .getId())
                .isEqualTo("a");
        assertThat(handled).hasValue(before + 1);
    }

    @Test
    void nothingIsAppendedToAStreamThatBreaksOff() throws IOException {
        for (String type : List.of(Wire.AVRO, Wire.JSON)) {
            try (Socket socket = new Socket("127.0.0.1", app.port())) {
                socket.setSoTimeout(30_000);
                socket.getOutputStream()
                        .write(("GET /stream?count=30000&failAt=20000 HTTP/1.1\r\nHost: shop\r\nAccept: " + type
                                        + "\r\n\r\n")
                                .getBytes(UTF_8));
                assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                        .startsWith("HTTP/1.1 200")
                        .doesNotContain("timestamp", "\"error\"")
                        .doesNotEndWith("\r\n0\r\n\r\n");
            }
        }
    }
}
