package dev.avrohttp.web;

import static dev.avrohttp.support.Fixtures.ORDER_JSON;
import static dev.avrohttp.support.Fixtures.order;
import static dev.avrohttp.support.Wire.AVRO;
import static dev.avrohttp.support.Wire.AVRO_JSON;
import static dev.avrohttp.support.Wire.CONTAINER;
import static dev.avrohttp.support.Wire.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Ping;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import java.io.IOException;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What a server does on the wire, as seen by a client that knows nothing of the starter. */
@ParameterizedClass
@EnumSource(Stack.class)
class ServerContractTest {
    private static final String ID = Fixtures.id(Order.SCHEMA$);
    private static final String BARE = AVRO + ";schema=" + ID;
    private static final byte[] DATUM = Stock.binary(order("a"));

    private static App app;

    @Parameter
    Stack stack;

    @BeforeParameterizedClassInvocation
    static void start(Stack stack) {
        app = App.start(stack, "avro.http.limits.max-body-size=1MB", "avro.http.compression.enabled=true");
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
    }

    @Test
    void aWildcardIsAnsweredInTheRequestsFormatOrElseAsJson() {
        Curl.Answer binary = app.curl("/echo").accept("*/*").post(AVRO, DATUM).is(200, BARE);
        assertThat(binary.bytes()).isEqualTo(DATUM);
        assertThat(binary.header("Vary")).contains("Accept");
        assertThat(app.curl("/echo")
                        .post(AVRO_JSON, ORDER_JSON)
                        .is(200, AVRO_JSON)
                        .text())
                .isEqualTo(ORDER_JSON);
        assertThat(app.curl("/echo").post(JSON, ORDER_JSON).is(200, JSON).text())
                .isEqualTo(ORDER_JSON);
        assertThat(app.curl("/order").get().is(200, JSON).text()).isEqualTo(ORDER_JSON);
    }

    @Test
    void anEmptyOptionalIsNullInJsonAndNoBodyInBinary() {
        byte[] none = Stock.binary(order("none"));
        assertThat(app.curl("/find").post(AVRO, DATUM).is(200, BARE).bytes()).isEqualTo(DATUM);
        assertThat(app.curl("/find").post(AVRO, none).is(200, "").bytes()).isEmpty();
        assertThat(app.curl("/find").accept(JSON).post(AVRO, none).is(200, JSON).text())
                .isEqualTo("null");
        assertThat(app.curl("/find-note")
                        .accept(AVRO + ", */*")
                        .post(AVRO, DATUM)
                        .is(200, JSON)
                        .text())
                .isEqualTo(Notation.json("{'text':'n'}"));
        app.curl("/find").post(JSON, "null").isProblem(400, "$", "null");
    }

    @Test
    void aBodyThatNamesNoSchemaAndIsTooShortMayBeOfAnotherVersion() {
        app.curl("/echo").post(AVRO, Notation.hex("02 61")).isProblem(400, "$.status", "more bytes", "another version");
    }

    @Test
    void acceptChoosesFormatAndFraming() {
        Map.of(
                        "application/avro;q=0.5, application/json",
                        JSON,
                        "application/json;q=0, */*",
                        BARE,
                        "avro/binary",
                        "avro/binary;schema=" + ID,
                        "avro/json",
                        "avro/json",
                        "application/avro;framing=single-object",
                        "application/avro;framing=single-object",
                        "application/avro;framing=confluent, application/json;q=0.1",
                        JSON,
                        "application/avro;known=x." + ID,
                        BARE,
                        "application/avro;known=none",
                        CONTAINER,
                        "application/avro;charset=UTF-8",
                        BARE)
                .forEach((accept, type) ->
                        app.curl("/order").accept(accept).get().is(200, type));
        assertThat(Stock.records(app.curl("/order")
                        .accept(CONTAINER)
                        .get()
                        .is(200, CONTAINER)
                        .bytes()))
                .hasToString("[" + order("a") + "]");
        app.curl("/framed").accept("application/avro;known=" + ID).get().is(200, CONTAINER);
        for (String refused : List.of("text/csv", "application/avro;framing=zip", "application/avro;q=0")) {
            assertThat(app.curl("/order").accept(refused).get().status())
                    .as(refused)
                    .isEqualTo(406);
        }
    }

    @Test
    void synonymsAndCharsetsAreReadAsAvro() {
        for (String type : List.of(
                "application/avro;charset=UTF-8",
                "Application/Avro",
                "avro/binary",
                "application/avro-binary",
                "application/x-avro-binary",
                AVRO + ";Schema=\"" + ID + "\"")) {
            assertThat(app.curl("/echo").post(type, DATUM).is(200, BARE).bytes())
                    .isEqualTo(DATUM);
        }
    }

    @Test
    void anUnknownIdIsRefusedBeforeTheHandlerAndLearnedFromAContainer() {
        GenericRecord sent = Stock.read(
                Notation.schema(Notation.named("Order", "fresh:int", "id:string")), Notation.hex("02 02 61"));
        String type = AVRO + ";schema=" + Fixtures.id(sent.getSchema());
        int before = app.bean(Shop.class).handled.get();
        assertThat(app.curl("/echo")
                        .post(type, Stock.binary(sent))
                        .isProblem(415, "$", "is not known here")
                        .header("Accept"))
                .isEqualTo(CONTAINER);
        assertThat(app.bean(Shop.class).handled).hasValue(before);
        app.curl("/strict").post(CONTAINER, Stock.container(sent)).is(201, BARE);
        assertThat(app.curl("/echo").accept(JSON).post(type, Stock.binary(sent)).text())
                .isEqualTo(Notation.json("{'id':'a','status':'NEW','items':[]}"));
    }

    @Test
    void recordsInsideMapsAndOrdinaryClassesArePlainJson() {
        Map.of(
                        "/map",
                        "{'k':" + ORDER_JSON + "}",
                        "/parcel",
                        "{'label':'x','orders':[" + ORDER_JSON + "]}",
                        "/list",
                        "[" + ORDER_JSON + "]")
                .forEach((path, body) -> assertThat(
                                app.curl(path).post(JSON, body).is(200, JSON).text())
                        .isEqualTo(Notation.json(body)));
        app.curl("/parcel").post(JSON, "{'orders':[{'id':'a'},{'id':1}]}").isProblem(400, "$.orders[1].id", "a string");
    }

    @Test
    void aBrowserGetsJsonWhateverTheHandlerDeclares() {
        for (String path : List.of("/order", "/untyped?records=true", "/untyped?records=false")) {
            app.curl(path)
                    .accept("text/html,application/xml;q=0.9,*/*;q=0.8")
                    .get()
                    .is(200, JSON);
        }
    }

    @Test
    void faultsAreProblemsWhateverIsAccepted() {
        for (String accept : List.of(AVRO, AVRO_JSON, "text/html", "*/*")) {
            app.curl("/echo")
                    .accept(accept.equals("text/html") ? accept + ", */*;q=0.1" : accept)
                    .post(AVRO, Arrays.copyOf(DATUM, 5))
                    .isProblem(400, "$.items[0].sku", "Expected");
        }
        app.curl("/echo").post(AVRO, new byte[0]).isProblem(400, "$.id", "the end of the body");
        app.curl("/echo")
                .post(JSON, "{'id':'a','items':[{'sku':'k'}]}")
                .isProblem(400, "$.items[0].quantity", "required");
        app.curl("/echo").post(CONTAINER, Stock.container(new Ping())).isProblem(422, "$", "Order", "Ping");
        app.curl("/broken").accept(AVRO).get().isProblem(500, "$.items[0].sku", "null");
        for (String framing : List.of("zip", "confluent")) {
            assertThat(app.curl("/echo")
                            .post(AVRO + ";framing=" + framing, DATUM)
                            .isProblem(415, "$", framing)
                            .header("Accept"))
                    .isEqualTo("application/avro, application/avro+json, application/json");
        }
    }

    @Test
    void theBodyLimitHoldsForChunkedAndCompressedBodies() {
        byte[] large = Stock.binary(order("x".repeat((1 << 20) + 1)));
        app.curl("/echo").postChunked(AVRO, large).isProblem(413, "$", "1048576", "avro.http.limits.max-body-size");
        app.curl("/echo")
                .header("Content-Encoding", "gzip")
                .post(AVRO, Stock.gzip(large))
                .isProblem(413, "$", "after decompression");
        app.curl("/count")
                .post(CONTAINER, Stock.container(order("x".repeat(1 << 20))))
                .isProblem(413, "$", "a block of");
    }

    @Test
    void compressedRequestsAreReadInEveryFormat() {
        Map.of(AVRO, DATUM, AVRO_JSON, Notation.utf8(ORDER_JSON), JSON, Notation.utf8(ORDER_JSON))
                .forEach((type, body) -> {
                    assertThat(app.curl("/echo")
                                    .header("Content-Encoding", "gzip")
                                    .post(type, Stock.gzip(body))
                                    .bytes())
                            .isEqualTo(body);
                    assertThat(app.curl("/echo")
                                    .header("Content-Encoding", "zstd")
                                    .post(type, Zstd.compress(body))
                                    .bytes())
                            .isEqualTo(body);
                    app.curl("/echo")
                            .header("Content-Encoding", "gzip")
                            .post(type, Arrays.copyOf(Stock.gzip(body), 20))
                            .isProblem(400, "$", "cut short");
                    app.curl("/echo")
                            .header("Content-Encoding", "br")
                            .post(type, body)
                            .isProblem(415, "$", "\"br\"");
                });
        byte[] file = Stock.container(order("a"), order("b"));
        assertThat(app.curl("/count")
                        .header("Content-Encoding", "gzip")
                        .post(AVRO, Stock.gzip(file))
                        .text())
                .isEqualTo("2");
        assertThat(app.curl("/count")
                        .header("Content-Encoding", "zstd")
                        .post(AVRO, Zstd.compress(file))
                        .text())
                .isEqualTo("2");
        for (byte[] whole : List.of(Stock.gzip(file), Zstd.compress(file))) {
            app.curl("/count")
                    .header("Content-Encoding", whole[0] == 0x1F ? "gzip" : "zstd")
                    .post(AVRO, Arrays.copyOf(whole, whole.length - 4))
                    .isProblem(400, "$", whole[0] == 0x1F ? "The gzip data was cut short." : "The zstandard data");
        }
        app.curl("/count").header("Content-Encoding", "zstd").post(AVRO, file).isProblem(400, "$", "zstandard");
    }

    @Test
    void onlyLargeResponsesAreCompressedAndOnlyIfAccepted() {
        byte[] large = Stock.binary(order("x".repeat(2000)));
        Curl.Answer zipped =
                app.curl("/echo").header("Accept-Encoding", "gzip, zstd;q=0").post(AVRO, large);
        assertThat(Stock.gunzip(zipped.bytes())).isEqualTo(large);
        assertThat(zipped.header("Content-Encoding") + " " + zipped.header("Vary"))
                .isEqualTo("gzip Accept, Accept-Encoding");
        assertThat(app.curl("/echo")
                        .header("Accept-Encoding", "gzip, zstd")
                        .post(AVRO, large)
                        .header("Content-Encoding"))
                .isEqualTo("zstd");
        assertThat(app.curl("/echo").post(AVRO, large).bytes()).isEqualTo(large);
        assertThat(app.curl("/echo")
                        .header("Accept-Encoding", "gzip")
                        .post(AVRO, DATUM)
                        .bytes())
                .isEqualTo(DATUM);
    }

    @Test
    void nothingButAvroDataGetsAnAvroLabel() {
        for (String accept : List.of(AVRO, AVRO_JSON)) {
            for (String path : List.of("/note", "/untyped?records=false")) {
                assertThat(app.curl(path).accept(accept).get().status())
                        .as(path)
                        .isEqualTo(406);
                assertThat(app.curl(path)
                                .accept(accept + ", */*;q=0.8")
                                .get()
                                .is(200, JSON)
                                .text())
                        .contains("\"text\":\"n\"");
            }
            assertThat(app.curl("/text").accept(accept).post(AVRO, DATUM).status())
                    .isEqualTo(406);
            assertThat(app.curl("/text")
                            .accept(accept + ", */*;q=0.8")
                            .post(AVRO, DATUM)
                            .is(200, "text/plain;charset=UTF-8")
                            .text())
                    .isEqualTo("thanks for a");
        }
        assertThat(app.curl("/own-bytes").get().is(200, AVRO).bytes()).isEqualTo(DATUM);
        assertThat(Stock.records(app.curl("/untyped?records=true")
                        .accept(CONTAINER)
                        .get()
                        .is(200, CONTAINER)
                        .bytes()))
                .hasSize(1);
        assertThat(app.curl("/untyped?records=true").get().is(200, JSON).text()).isEqualTo("[" + ORDER_JSON + "]");
    }

    @Test
    void errorsKeepTheirStatusAndAReadableBodyWhenOnlyAvroIsAccepted() {
        for (String accept : List.of(AVRO, AVRO_JSON)) {
            assertThat(app.curl("/nowhere")
                            .accept(accept)
                            .get()
                            .is(404, JSON)
                            .json()
                            .path("path")
                            .asString())
                    .isEqualTo("/nowhere");
            assertThat(app.curl("/throws")
                            .accept(accept)
                            .get()
                            .is(500, JSON)
                            .json()
                            .path("status")
                            .asInt())
                    .isEqualTo(500);
            assertThat(app.curl("/conflict").accept(accept).get().is(409, JSON).text())
                    .contains("taken");
        }
        assertThat(app.curl("/declared-conflict")
                        .accept(AVRO)
                        .get()
                        .is(409, JSON)
                        .text())
                .contains("taken");
    }

    @Test
    void anEmptyBodyIsARecordOfNoBytesOrElseNoBody() {
        assertThat(app.curl("/ping")
                        .accept(JSON)
                        .post(AVRO, new byte[0])
                        .is(200, JSON)
                        .text())
                .isEqualTo("{}");
        assertThat(app.curl("/optional").post(AVRO, new byte[0]).text()).isEqualTo("true");
    }

    @Test
    void aStreamIsAContainerOrAJsonArray() {
        assertThat(Stock.records(app.curl("/stream?count=20000")
                        .accept(AVRO)
                        .get()
                        .is(200, CONTAINER)
                        .bytes()))
                .hasSize(20_000)
                .last()
                .hasToString(order("o19999").toString());
        assertThat(Stock.records(app.curl("/stream?count=0")
                        .accept(AVRO)
                        .get()
                        .is(200, CONTAINER)
                        .bytes()))
                .isEmpty();
        assertThat(app.curl("/stream?count=20000").get().is(200, JSON).json()).hasSize(20_000);
        assertThat(app.curl("/stream?count=0").get().text()).isEqualTo("[]");
        assertThat(app.curl("/count")
                        .post(JSON, "[" + ORDER_JSON + "," + ORDER_JSON + "]")
                        .text())
                .isEqualTo("2");
        assertThat(app.curl("/count")
                        .post(AVRO, Notation.concat(new byte[] {2}, DATUM, new byte[1]))
                        .text())
                .isEqualTo("1");
    }

    @Test
    void anEmptyContainerIsAStreamOfNoRecords() {
        assertThat(app.curl("/count")
                        .post(AVRO, Stock.container(Order.SCHEMA$, "null", List.of()))
                        .text())
                .isEqualTo("0");
    }

    @Test
    void aSourceThatFailsAbortsTheConnectionOrIsA500() {
        for (String accept : List.of(AVRO, JSON)) {
            assertThatThrownBy(() -> app.curl("/stream?count=90000&failAt=80000")
                            .accept(accept)
                            .get())
                    .hasCauseInstanceOf(IOException.class);
            app.curl("/stream?count=9&failAt=0").accept(accept).get().is(500, JSON);
        }
    }

    @Test
    void anUploadThatIsCutOffBetweenBlocksIsAnErrorInTheHandler() throws Exception {
        byte[] file = Stock.container(order("a"), order("b"));
        for (String length : List.of(
                "Content-Length: 9999\r\n\r\n",
                "Transfer-Encoding: chunked\r\n\r\n" + Integer.toHexString(file.length) + "\r\n")) {
            app.bean(Shop.class).uploads.clear();
            try (Socket socket = new Socket("127.0.0.1", app.port())) {
                socket.getOutputStream()
                        .write(Notation.concat(
                                ("POST /count HTTP/1.1\r\nHost: x\r\nContent-Type: application/avro\r\n" + length)
                                        .getBytes(UTF_8),
                                file));
                assertThat(app.bean(Shop.class).uploads.poll(300, TimeUnit.MILLISECONDS))
                        .isNull();
            }
            assertThat(app.bean(Shop.class).uploads.poll(20, TimeUnit.SECONDS)).isEqualTo("failed");
        }
    }
}
