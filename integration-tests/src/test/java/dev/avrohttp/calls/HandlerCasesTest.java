package dev.avrohttp.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Forked;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Curl;
import dev.avrohttp.web.Peer;
import dev.avrohttp.web.Stack;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** No answer invites a caller to send again once a handler has run. */
class HandlerCasesTest {

    @RestController
    static class Orders {
        final AtomicInteger handled = new AtomicInteger();

        @RequestMapping("/order")
        Order order() {
            handled.incrementAndGet();
            return Fixtures.order("a");
        }

        @PostMapping("/forwarded")
        ResponseEntity<Void> forwarded(@RequestBody Order order) {
            return ResponseEntity.status(415)
                    .header("Accept", Wire.CONTAINER, Wire.JSON)
                    .header("Accept-Encoding", "identity")
                    .build();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aHandlers415AsksForNoOtherForm(Stack stack) {
        try (App app = App.start(stack, List.of(Orders.class, Quotes.class))) {
            byte[] quote = app.curl("/1/a/200").accept(Wire.CONTAINER).get().bytes();
            for (Curl.Answer answer : List.of(
                    app.curl("/forwarded").post(Wire.AVRO, Stock.binary(Fixtures.order("a"))),
                    app.curl("/1/a/415").post(Wire.CONTAINER, quote),
                    app.curl("/1/a/415-thrown").post(Wire.CONTAINER, quote),
                    app.curl("/1/a/415-listed").post(Wire.CONTAINER, quote))) {
                assertThat(answer.status() + " " + answer.header("Accept") + answer.header("Accept-Encoding"))
                        .isEqualTo("415 application/avro");
            }
        }
    }

    /** Release 0.3.0 signs the bytes on the wire. */
    @ParameterizedTest
    @EnumSource
    void aFilterThatRefusesTheJsonOfAnExactRequestHasTheClientSendJson(Stack stack) {
        Class<?> onlookers = stack == Stack.MVC ? ServletOnlookers.class : ReactiveOnlookers.class;
        try (App app = App.start(stack, List.of(Quotes.class, onlookers))) {
            byte[] exact = app.curl("/1/a/200")
                    .header("Avro-Offer", "json answer")
                    .accept(Wire.AVRO + ", */*")
                    .get()
                    .bytes();
            BiFunction<String, String, Curl.Answer> post = (status, signed) -> app.curl("/1/a/" + status)
                    .header("Onlookers", "LOG,SIGN,NONE")
                    .header("Signature", Onlooker.signatureOf(signed))
                    .post("application/avro-exact", exact);
            AtomicInteger handled = app.bean(Quotes.class).handled;
            handled.set(0);
            Curl.Answer refused = post.apply("200", Onlooker.text(exact)).isProblem(415, "$", "Send the body as JSON");
            assertThat(refused.header("Avro-Request") + handled).isEqualTo("json0");
            Curl.Answer own = post.apply("403", "{\"text\":\"found\",\"amount\":1,\"tags\":[\"a\"]}");
            assertThat(own.status() + own.header("Avro-Request") + handled).isEqualTo("403read1");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRegistryOutageAfterTheHandlerIsA503OnlyForASafeRequest(Stack stack) throws IOException {
        String confluent = Wire.AVRO + ";framing=confluent";
        try (Peer registry = new Peer(exchange -> Peer.answer(exchange, 500, Wire.JSON, new byte[0]));
                App app = App.start(stack, List.of(Orders.class), "avro.http.registry.url=" + registry.url())) {
            RestClient apache = RestClient.builder()
                    .requestFactory(new HttpComponentsClientHttpRequestFactory())
                    .build();
            assertThatThrownBy(() -> apache.post()
                            .uri(app.url() + "/order")
                            .header("Accept", confluent)
                            .retrieve()
                            .body(byte[].class))
                    .hasMessageStartingWith("500")
                    .hasMessageContainingAll("The handler has run", "registry");
            assertThat(app.bean(Orders.class).handled).hasValue(1);
            app.curl("/order").accept(confluent).get().isProblem(503, "$", "registry");
        }
    }

    /** Like most blocking clients, this one sends all of its body before it looks for an answer. */
    @ParameterizedTest
    @EnumSource
    void aBodyOneByteOverTheLimitGetsA413(Stack stack) throws IOException {
        byte[] body = new byte[(16 << 20) + 1];
        try (App app = App.start(stack, List.of(Orders.class));
                Socket socket = new Socket("127.0.0.1", app.port())) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream()
                    .write(Notation.utf8(
                            "POST /forwarded HTTP/1.1\r\nHost: shop\r\nConnection: close\r\nContent-Type: application/avro\r\nContent-Length: "
                                    + body.length + "\r\n\r\n"));
            socket.getOutputStream().write(body);
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 413")
                    .contains("max-body-size");
        }
    }

    @Test
    void zstdIsNotOfferedIfItsNativeLibraryCannotBeUnpacked() throws Exception {
        assertThat(Forked.run(
                        Forked.classPath(jar -> true),
                        Duration.ofMinutes(2),
                        "-DZstdTempFolder=target/no/such/folder",
                        HandlerCasesTest.class.getName()))
                .contains("answered gzip, offered nothing");
    }

    public static void main(String[] arguments) {
        try (App app = App.start(Stack.MVC, List.of(Quotes.class), "avro.http.compression.enabled=true")) {
            byte[] quote = app.curl("/1/a/200")
                    .accept(Wire.CONTAINER)
                    .post(Wire.JSON, "{'amount':1,'text':'" + "x".repeat(3000) + "'}")
                    .bytes();
            Curl.Answer answer = app.curl("/1/a/200")
                    .accept(Wire.AVRO)
                    .header("Content-Encoding", "gzip")
                    .header("Accept-Encoding", "zstd, gzip")
                    .post(Wire.CONTAINER, Stock.gzip(quote));
            System.out.println("answered " + answer.header("Content-Encoding") + ", offered "
                    + (answer.header("Accept-Encoding").isEmpty() ? "nothing" : "more"));
        }
        System.exit(0);
    }
}
