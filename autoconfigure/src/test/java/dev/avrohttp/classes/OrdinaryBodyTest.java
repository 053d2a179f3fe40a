package dev.avrohttp.classes;

import static dev.avrohttp.classes.Bookings.newer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.classes.Bookings.NewerBooking;
import dev.avrohttp.classes.Bookings.Payment;
import dev.avrohttp.classes.Bookings.PlainBooking;
import dev.avrohttp.classes.Bookings.Slice;
import dev.avrohttp.spring.AvroHttpMessageConverter;
import dev.avrohttp.spring.AvroHttpSetup;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Client;
import dev.avrohttp.web.Curl;
import dev.avrohttp.web.Stack;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.MediaType;
import org.springframework.http.client.MultipartBodyBuilder;
import org.springframework.http.codec.json.JacksonJsonEncoder;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

/** Marked classes between real applications. */
class OrdinaryBodyTest extends BookingApps {
    private static final String PREFERS_AVRO = Wire.CONTAINER + ", */*";

    @ParameterizedTest
    @MethodSource("pairs")
    void twoVersionsExchangeBinaryFromTheFirstCall(Stack stack, Client.Kind kind) {
        App server = SERVERS.get(stack);
        Client client = client(kind, server);
        double before = avroResponses(server);
        assertThat(client.post("/echo/" + kind, newer("a", "quiet"), NewerBooking.class))
                .isEqualTo(newer("a", null));
        assertThat(avroResponses(server)).isEqualTo(before + 1);
        assertThat(requestTypes(server)).allMatch(type -> type.startsWith("avro"));

        for (int call = 0; call < 2; call++) {
            assertThat(client.post("/echo/" + kind, newer("b", "quiet"), NewerBooking.class))
                    .isEqualTo(newer("b", null));
        }
        assertThat(requestTypes(server)).containsExactly("avro-exact", "avro-exact");
        assertThat(avroResponses(server)).isEqualTo(before + 3);
        assertThat(server.count("avro.http.payload.baseline", "as", "json")).isPositive();
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void anAnswerThatIsReadAsAnUnmarkedClassStaysJson(Stack stack, Client.Kind kind) {
        Client client = client(kind, SERVERS.get(stack));
        for (int call = 0; call < 2; call++) {
            assertThat(client.post("/echo/plain", newer("a", null), PlainBooking.class))
                    .isEqualTo(new PlainBooking("a"));
        }
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void aServerThatReadsOnlyJsonIsSentJsonFromItsRefusalOn(Stack stack, Client.Kind kind) {
        Map.of(
                        "/echo/",
                        WITHOUT_STARTER.get(stack),
                        "/unmarked/",
                        SERVERS.get(stack),
                        "/only-json/",
                        SERVERS.get(stack))
                .forEach((path, server) -> {
                    server.bean(BookingController.class).handled.set(0);
                    for (int call = 0; call < 2; call++) {
                        assertThat(client(kind, server)
                                        .post(path + kind, newer("a", null), NewerBooking.class)
                                        .guestName())
                                .isEqualTo("a");
                    }
                    assertThat(requestTypes(server))
                            .as(path)
                            .containsExactly("avro", "json", path.equals("/only-json/") ? "avro-exact" : "json");
                    assertThat(server.bean(BookingController.class).handled).hasValue(2);
                });
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void aHandlersOwn415IsNotFollowed(Stack stack, Client.Kind kind) {
        App server = SERVERS.get(stack);
        for (String path : List.of("/refuse", "/throw")) {
            assertThatThrownBy(() -> client(kind, server).post(path, Bookings.booking("a"), String.class))
                    .hasMessageContaining("415");
        }
        assertThat(server.bean(BookingController.class).handled).hasValue(2);
    }

    @Test
    void theJsonAfterARefusalIsThatOfTheClientsOwnMapper() {
        JsonMapper snakeCase = JsonMapper.builder()
                .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .build();
        String url = WITHOUT_STARTER.get(Stack.MVC).url() + "/echo";
        RestClient blocking = AvroHttpSetup.restClient(RestClient.builder()
                        .configureMessageConverters(converters -> converters
                                .registerDefaults()
                                .withJsonConverter(new JacksonJsonHttpMessageConverter(snakeCase))))
                .build();
        WebClient reactive = AvroHttpSetup.webClient(WebClient.builder())
                .codecs(codecs -> codecs.defaultCodecs().jacksonJsonEncoder(new JacksonJsonEncoder(snakeCase)))
                .build();

        assertThat(blocking.post().uri(url).body(newer("a", null)).retrieve().body(NewerBooking.class))
                .isEqualTo(newer("a", null));
        assertThat(reactive.post()
                        .uri(url)
                        .bodyValue(newer("a", null))
                        .retrieve()
                        .bodyToMono(String.class)
                        .block())
                .contains("\"guest_name\":\"a\"");
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void aCompressedBodyIsSentAgainAsPlainJson(Stack stack, Client.Kind kind) {
        App server = WITHOUT_STARTER.get(stack);
        AvroCodec codec = AvroCodec.builder().compression(true).build();
        Client client = kind == Client.Kind.BLOCKING
                ? new Client.Blocking(AvroHttpSetup.restClient(RestClient.builder(), codec)
                        .baseUrl(server.url())
                        .build())
                : new Client.Reactive(AvroHttpSetup.webClient(WebClient.builder(), codec)
                        .baseUrl(server.url())
                        .build());

        assertThat(client.post("/role", Bookings.booking("a".repeat(5000)), String.class))
                .isEqualTo("null null");
        assertThat(requestTypes(server)).containsExactly("avro", "json");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void theBodyLogShowsOnlyWhatJsonShows(CapturedOutput log) {
        LoggingSystem logging = caller.bean(LoggingSystem.class);
        logging.setLogLevel("dev.avrohttp.bodies", LogLevel.DEBUG);
        try {
            client(Client.Kind.BLOCKING, SERVERS.get(Stack.MVC)).post("/role", Bookings.booking("a"), String.class);
        } finally {
            logging.setLogLevel("dev.avrohttp.bodies", null);
        }
        assertThat(log.getAll())
                .containsPattern("client request .*Booking as avro.*\"guest_name\":\"a\"")
                .containsPattern("server request .*Booking as avro.*\"guest_name\":\"a\"")
                .doesNotContain("secret");
    }

    @Test
    void aClientWithNoHandshakeSendsJsonUnlessItIsToldToSendAvro() {
        App server = SERVERS.get(Stack.MVC);
        RestClient client = RestClient.builder()
                .configureMessageConverters(converters -> converters
                        .registerDefaults()
                        .addCustomConverter(new AvroHttpMessageConverter(caller.bean(AvroCodec.class))))
                .baseUrl(server.url() + "/echo")
                .build();

        assertThat(client.post().body(newer("a", null)).retrieve().body(String.class))
                .contains("\"guest_name\":\"a\"");
        assertThat(client.post()
                        .contentType(MediaType.valueOf(Wire.AVRO))
                        .body(newer("a", "quiet"))
                        .retrieve()
                        .body(NewerBooking.class))
                .isEqualTo(newer("a", null));
        assertThat(requestTypes(server)).containsExactly("json", "avro;container");
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void listsAndSealedTypesTravelInEachFormat(Stack stack, Client.Kind kind) {
        App server = SERVERS.get(stack);
        for (String type : List.of(Wire.AVRO, Wire.AVRO_JSON, Wire.JSON)) {
            assertThat(client(kind, server)
                            .post(
                                    "/list",
                                    type,
                                    List.of(newer("a", "quiet")),
                                    new ParameterizedTypeReference<List<NewerBooking>>() {}))
                    .containsExactly(newer("a", null));
            assertThat(client(kind, server)
                            .post(
                                    "/payment",
                                    type,
                                    new Bookings.Card("42"),
                                    new ParameterizedTypeReference<List<Payment>>() {}))
                    .containsExactly(new Bookings.Card("42"), new Bookings.Cash(1));
            assertThat(requestTypes(server)).allMatch(sent -> sent.startsWith(type.substring("application/".length())));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aGenericWrapperNeedsItsTypeToTravelAsAvro(Stack stack) {
        App server = SERVERS.get(stack);
        RestClient client = caller.bean(RestClient.Builder.class)
                .baseUrl(server.url() + "/slice")
                .defaultHeader("Accept", Wire.AVRO)
                .build();
        ParameterizedTypeReference<Slice<NewerBooking>> type = new ParameterizedTypeReference<>() {};
        Slice<NewerBooking> slice = new Slice<>(9, List.of(newer("a", null)));

        assertThat(client.post().body(slice).retrieve().body(type)).isEqualTo(slice);
        assertThat(client.post().body(slice, type).retrieve().body(type)).isEqualTo(slice);
        assertThat(client.post().body(slice, type).retrieve().body(type)).isEqualTo(slice);
        // The first body in the exact form shows the class of its items, and so is JSON.
        assertThat(requestTypes(server)).startsWith("json", "avro").endsWith("avro-exact");
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void streamsAreReadInEachFormatAndAreUploadedAsJsonByDefault(Stack stack, Client.Kind kind) {
        App server = SERVERS.get(stack);
        for (String type : List.of(Wire.AVRO, Wire.AVRO_JSON, Wire.JSON, MediaType.APPLICATION_NDJSON_VALUE)) {
            List<NewerBooking> read = new ArrayList<>();
            client(kind, server).stream("/stream", type, NewerBooking.class, 9, read::add);
            assertThat(read).as(type).containsExactly(newer("a", null), newer("b", null), newer("c", null));
        }
        requestTypes(server);
        Client avro = kind == Client.Kind.BLOCKING
                ? new Client.Blocking(caller.bean(RestClient.Builder.class)
                        .baseUrl(server.url())
                        .defaultHeader("Content-Type", Wire.AVRO)
                        .build())
                : new Client.Reactive(caller.bean(WebClient.Builder.class)
                        .baseUrl(server.url())
                        .defaultHeader("Content-Type", Wire.AVRO)
                        .build());
        for (Client client : List.of(client(kind, server), avro)) {
            assertThat(client.upload("/names", Stream.of(newer("a", null), newer("b", null)), NewerBooking.class))
                    .isEqualTo("ab");
        }
        assertThat(requestTypes(server)).containsExactly("json", "avro;container");
    }

    @ParameterizedTest
    @EnumSource
    void aPartIsJsonUnlessItNamesAvro(Stack stack) {
        for (App server : List.of(WITHOUT_STARTER.get(stack), SERVERS.get(stack))) {
            MultipartBodyBuilder parts = new MultipartBodyBuilder();
            parts.part(
                    "booking",
                    newer("a", null),
                    server.equals(SERVERS.get(stack)) ? MediaType.valueOf(Wire.AVRO) : null);
            for (Client.Kind kind : Client.Kind.values()) {
                assertThat(client(kind, server).post("/part", parts.build(), String.class))
                        .isEqualTo("a");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void jsonIsTheSameByteForByteWithAndWithoutTheStarter(Stack stack) {
        for (String accept : List.of("*/*", Wire.JSON, "text/html,*/*;q=0.8", "application/json, application/avro")) {
            for (String path : List.of(
                    "/booking",
                    "/untyped",
                    "/map",
                    "/suite",
                    "/conflict",
                    "/stream",
                    "/functional",
                    "/optional",
                    "/array",
                    "/later",
                    "/flux")) {
                assertSame(
                        SERVERS.get(stack).curl(path).accept(accept).get(),
                        WITHOUT_STARTER.get(stack).curl(path).accept(accept).get());
            }
        }
        for (String accept : List.of(MediaType.TEXT_EVENT_STREAM_VALUE, MediaType.APPLICATION_NDJSON_VALUE)) {
            assertSame(
                    SERVERS.get(stack).curl("/flux").accept(accept).get(),
                    WITHOUT_STARTER.get(stack).curl("/flux").accept(accept).get());
        }
        Map.of(
                        "/echo",
                        "{\"guest_name\":\"é\",\"total\":1.50,\"other\":1}",
                        "/payment",
                        "{\"@type\":\"Card\"}",
                        "/slice",
                        "{\"total\":1,\"items\":[{}]}")
                .forEach((path, json) -> assertSame(
                        SERVERS.get(stack).curl(path).post(Wire.JSON, json).is(200, Wire.JSON),
                        WITHOUT_STARTER.get(stack).curl(path).post(Wire.JSON, json)));
    }

    private static void assertSame(Curl.Answer actual, Curl.Answer expected) {
        assertThat(actual.is(expected.status(), expected.header("Content-Type")).text())
                .isEqualTo(expected.text());
    }

    @ParameterizedTest
    @EnumSource
    void stockAvroReadsAnswersThatHaveOnlyWhatJsonShows(Stack stack) {
        for (String path :
                List.of("/booking", "/untyped", "/stream", "/functional", "/optional", "/array", "/later", "/flux")) {
            Curl.Answer answer =
                    SERVERS.get(stack).curl(path).accept(PREFERS_AVRO).get().is(200, Wire.CONTAINER);
            GenericRecord first = Stock.records(answer.bytes()).get(0);
            assertThat(first.getSchema().getFields())
                    .extracting(Schema.Field::name)
                    .containsExactly("guest_name", "total", "placed_at", "role");
            assertThat(first.get("guest_name")).hasToString("a");
            assertThat(answer.text()).doesNotContain("secret");
        }
    }

    @ParameterizedTest
    @EnumSource
    void whatAvroCannotHoldAndErrorsAreAnsweredInJson(Stack stack) {
        App server = SERVERS.get(stack);
        assertThat(server.curl("/suite")
                        .accept(PREFERS_AVRO)
                        .get()
                        .is(200, Wire.JSON)
                        .text())
                .contains("\"beds\":2");

        assertThat(server.curl("/conflict")
                        .accept(Wire.AVRO)
                        .get()
                        .is(409, Wire.JSON)
                        .text())
                .contains("guest_name");
    }

    @ParameterizedTest
    @EnumSource
    void aBodyFromStockAvroSetsOnlyWhatJsonCanSet(Stack stack) {
        Schema schema = SchemaBuilder.record("Booking")
                .fields()
                .requiredString("role")
                .requiredString("card_number")
                .endRecord();
        byte[] body = Stock.container(new GenericRecordBuilder(schema)
                .set("role", "admin")
                .set("card_number", "1")
                .build());

        assertThat(SERVERS.get(stack).curl("/role").post(Wire.CONTAINER, body).text())
                .isEqualTo("null null");
    }

    @ParameterizedTest
    @EnumSource
    void validationAndTheConstructorsChecksGiveA400(Stack stack) {
        App server = SERVERS.get(stack);
        assertThatThrownBy(() -> client(Client.Kind.BLOCKING, server).post("/echo", newer(" ", null), String.class))
                .hasMessageStartingWith("400");
        assertThatThrownBy(() -> client(Client.Kind.BLOCKING, server)
                        .post("/echo", new NewerBooking("a", BigDecimal.ONE.negate(), null, null), String.class))
                .hasMessageStartingWith("400");
        assertThat(requestTypes(server)).allMatch(type -> type.startsWith("avro"));
        assertThat(server.bean(BookingController.class).handled).hasValue(0);
    }

    @Test
    void theEndpointShowsTheSchemaOfEachHandlersBody() {
        App server = SERVERS.get(Stack.MVC);
        JsonNode room = server.curl("/actuator/avro")
                .get()
                .json()
                .path("schemas")
                .valueStream()
                .filter(schema -> schema.path("name").asString().endsWith(".Room"))
                .findFirst()
                .orElseThrow();

        assertThat(room.path("compiled").asBoolean()).isTrue();
        assertThat(new Schema.Parser()
                        .parse(server.curl("/actuator/avro/" + room.path("id").asString())
                                .get()
                                .json()
                                .path("schema")
                                .toString()))
                .isEqualTo(server.bean(AvroCodec.class)
                        .adapter(Bookings.Room.class)
                        .schema());
    }
}
