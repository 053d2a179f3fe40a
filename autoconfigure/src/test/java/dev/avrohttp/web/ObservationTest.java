package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.fixture.all.Everything;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Payment;
import dev.avrohttp.internal.openapi.RecordModels;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@ExtendWith(OutputCaptureExtension.class)
class ObservationTest {
    private static final String ID = Fixtures.id(Order.SCHEMA$);

    private static App app;

    @BeforeAll
    static void start() {
        app = App.start(
                Stack.MVC,
                "avro.http.metrics.baseline-rate=1",
                "management.endpoints.web.exposure.include=avro",
                "logging.level.dev.avrohttp.bodies=debug",
                "avro.http.logging.max-length=80");
    }

    @AfterAll
    static void stop() {
        app.bean(LoggingSystem.class).setLogLevel("dev.avrohttp.bodies", null);
        app.close();
    }

    @BeforeEach
    void requireTheLog() {
        app.bean(LoggingSystem.class).setLogLevel("dev.avrohttp.bodies", LogLevel.DEBUG);
    }

    private static JsonNode decode(byte[] body, String schema) {
        return app.curl("/actuator/avro")
                .post(
                        Wire.JSON,
                        "{'body':'" + Base64.getEncoder().encodeToString(body) + "'"
                                + (schema == null ? "" : ",'schema':'" + schema + "'") + "}")
                .json();
    }

    @Test
    void metersCountTheWireBytesAndTheBaselines() {
        Order order = Fixtures.order("x".repeat(500));
        byte[] sent = Stock.gzip(Stock.binary(order));
        byte[] json = Stock.json(order);
        app.curl("/echo").header("Content-Encoding", "gzip").post(Wire.AVRO, sent);
        app.curl("/echo").header("Content-Encoding", "gzip").post(Wire.AVRO, Stock.gzip(new byte[1]));
        MeterRegistry meters = app.bean(MeterRegistry.class);
        Tags tags = Tags.of(
                "side",
                "server",
                "direction",
                "request",
                "format",
                "avro",
                "encoding",
                "gzip",
                "record",
                "dev.avrohttp.fixture.v1.Order");
        assertThat(meters.get("avro.http.payload.size").tags(tags).summary().totalAmount())
                .isEqualTo(sent.length);
        assertThat(meters.get("avro.http.codec").tags(tags).timer().count()).isEqualTo(1);
        assertThat(meters.get("avro.http.failures")
                        .tags(tags.and("cause", "malformed"))
                        .counter()
                        .count())
                .isEqualTo(1);
        Map.of("actual", sent.length, "json", json.length, "json-gzip", Stock.gzip(json).length)
                .forEach((as, size) -> assertThat(meters.get("avro.http.payload.baseline")
                                .tags(tags.and("as", as))
                                .summary()
                                .totalAmount())
                        .isEqualTo((double) size));
    }

    @Test
    void noTagTakesAPeersText() {
        app.curl("/generic")
                .post(Wire.AVRO, Stock.container(Stock.read(Notation.schema(Notation.named("Chosen")), new byte[0])));
        assertThat(app.count("avro.http.payload.size", "record", "generic")).isPositive();
        assertThat(app.bean(MeterRegistry.class).getMeters())
                .noneMatch(meter -> meter.getId().toString().contains("Chosen"));
    }

    @Test
    void theLogShowsBodiesCutShortWithSensitiveFieldsMasked(CapturedOutput output) {
        app.curl("/payment")
                .post(Wire.AVRO, Stock.binary(new Payment("two\nlines\u2028", "4111-1111", new BigDecimal("12.34"))));
        app.curl("/payment")
                .post(Wire.JSON, "{'payer':'p','card':'4111-1111','amount':98.765}")
                .isProblem(400, "$.amount", "a masked value");
        app.curl("/echo").post(Wire.AVRO, Stock.binary(Fixtures.order("y".repeat(500))));
        assertThat(output)
                .contains(
                        Notation.json("{'payer':'two\\nlines\\u2028','card':'***','amount':'***'}"),
                        "y".repeat(73) + "...")
                .doesNotContain("4111-", "12.34,", "98.765", "y".repeat(74));
    }

    @Test
    void theEndpointListsSchemasWithTheirOrigins() {
        GenericRecord stranger =
                Stock.read(Notation.schema(Notation.named("Order", "id:string")), Notation.hex("02 61"));
        app.curl("/echo").post(Wire.AVRO, Stock.container(stranger));
        assertThat(app.curl("/actuator/avro").get().json().path("schemas"))
                .extracting(schema -> schema.path("id").asString() + " "
                        + schema.path("origin").asString() + " " + schema.path("compiled"))
                .contains(
                        ID + " class true",
                        Fixtures.id(Payment.SCHEMA$) + " class true",
                        Fixtures.id(stranger.getSchema()) + " peer false");
        assertThat(new Schema.Parser()
                        .parse(app.curl("/actuator/avro/" + ID)
                                .get()
                                .json()
                                .path("schema")
                                .toString()))
                .isEqualTo(Order.SCHEMA$);
        assertThat(app.curl("/actuator/avro/0").get().status()).isEqualTo(404);
    }

    @Test
    void theEndpointDecodesCapturedBytesAsFarAsTheyGo() {
        byte[] datum = Stock.binary(Fixtures.order("a"));
        assertThat(decode(Stock.gzip(datum), ID).path("value")).hasToString(Fixtures.ORDER_JSON);
        JsonNode broken = decode(Arrays.copyOf(datum, 6), ID);
        assertThat(broken.path("value")).hasToString(Notation.json("{'id':'a','status':'PAID','items':[{'sku':'k'}]}"));
        assertThat(broken.path("bytesRead") + " " + broken.at("/error/path").asString())
                .isEqualTo("6 $.items[0].quantity");
        Payment payment = new Payment("p", "4111", new BigDecimal("1.00"));
        byte[] file = Stock.container(payment, payment);
        JsonNode cut = decode(Arrays.copyOf(file, file.length - 1), null);
        assertThat(cut.path("value")).hasToString(Notation.json("[{'payer':'p','card':'***','amount':'***'}]"));
        assertThat(cut.at("/error/detail").asString()).contains("container's block");
        assertThat(decode(datum, null).at("/error/detail").asString()).contains("Give the id");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void openApiShowsThePlainJsonShape(boolean openApi31) {
        io.swagger.v3.core.converter.ModelConverters converters =
                new io.swagger.v3.core.converter.ModelConverters(openApi31);
        converters.addConverter(new RecordModels(openApi31));
        Object models = converters.readAll(Everything.class);
        JsonNode all = JsonMapper.shared()
                .readTree(
                        openApi31
                                ? io.swagger.v3.core.util.Json31.pretty(models)
                                : io.swagger.v3.core.util.Json.pretty(models));
        assertThat(all.propertyNames()).containsExactlyInAnyOrder("Everything", "Card", "Bank");
        assertThat(all.at("/Everything/required").values())
                .extracting(JsonNode::asString)
                .containsExactlyInAnyOrder("big", "text", "colour", "price");
        JsonNode fields = all.at("/Everything/properties");
        assertThat(fields.propertyNames())
                .containsExactlyElementsOf(Everything.SCHEMA$.getFields().stream()
                        .map(Schema.Field::name)
                        .toList());
        Map.of(
                        "flag",
                        "{'type':'boolean','description':'Whether it is on.','default':true}",
                        "colour",
                        "{'type':'string','enum':['RED','GREEN']}",
                        "day",
                        "{'type':'string','format':'date','default':'1970-01-01'}",
                        "at",
                        openApi31
                                ? "{'type':['string','null'],'format':'date-time'}"
                                : "{'type':'string','nullable':true,'format':'date-time'}",
                        "next",
                        openApi31
                                ? "{'anyOf':[{'$ref':'#/components/schemas/Everything'},{'type':'null'}]}"
                                : "{'nullable':true,'anyOf':[{'$ref':'#/components/schemas/Everything'}]}")
                .forEach((name, model) -> assertThat(fields.path(name))
                        .isEqualTo(JsonMapper.shared().readTree(Notation.json(model))));
    }
}
