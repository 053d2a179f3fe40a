package dev.avrohttp.registry;

import static dev.avrohttp.registry.Clients.config;
import static dev.avrohttp.registry.Clients.deserializer;
import static dev.avrohttp.registry.Clients.serializer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.autoconfigure.AvroHttpAutoConfiguration;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.Peer;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.common.errors.InterruptException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.json.JsonMapper;

/** A record is skipped only when it is bad. The registry is a mock, since Apicurio has neither rules nor such faults. */
@Timeout(60)
@ExtendWith(OutputCaptureExtension.class)
class KafkaSkippingTest {
    private static final Map<String, Object> ENTRY = Map.of("id", 7, "schema", Order.SCHEMA$.toString());
    private static final byte[] MESSAGE = Apicurio.framed(7, Stock.binary(Fixtures.order("a")));
    private static final String TEXT = Fixtures.order("a").toString();

    /** By method and path; {@code *} answers the rest. A number is a status, with a gateway's body. */
    private final Map<String, Object> answers = new ConcurrentHashMap<>();

    /** These go before {@link #answers}, once each. */
    private final Map<String, Object> firstAnswers = new ConcurrentHashMap<>();

    private CapturedOutput output;
    private Peer registry;

    @BeforeEach
    void start(CapturedOutput captured) throws IOException {
        output = captured;
        registry = new Peer(this::serve);
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    private void serve(HttpExchange exchange) throws IOException {
        String request =
                exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath();
        Object answer = firstAnswers.containsKey(request)
                ? firstAnswers.remove(request)
                : answers.getOrDefault(request, answers.get("*"));
        Map<?, ?> absent = Map.of("error_code", 40403);
        Object body =
                answer == null ? absent : answer instanceof Integer status ? Map.of("error_code", status) : answer;
        int status = answer instanceof Integer given ? Math.min(given, 404) : answer == null ? 404 : 200;
        Peer.answer(exchange, status, Wire.JSON, JsonMapper.shared().writeValueAsBytes(body));
    }

    private Object read(byte[] message, String... settings) {
        return deserializer(config(registry.url(), settings)).deserialize("t", message);
    }

    private byte[] write(String... settings) {
        return serializer(config(registry.url(), settings)).serialize("t", Fixtures.order("a"));
    }

    /** The deserializer says why, and neither returns nor throws until its thread is interrupted. */
    private void assertStops(String reason, byte[] message, String... settings) {
        int before = output.length();
        CompletableFuture<Throwable> thrown = new CompletableFuture<>();
        Thread consumer = new Thread(() -> thrown.complete(catchThrowable(() -> read(message, settings))));
        consumer.start();
        await().until(() -> thrown.isDone() || output.getAll().substring(before).contains("has stopped at a record"));
        consumer.interrupt();
        assertThat(thrown.join()).isInstanceOf(InterruptException.class);
        assertThat(output.getAll().substring(before)).contains(reason);
    }

    private static Map<String, Object> withRule(int id, String kind, String mode, String enableAt) {
        Map<String, Object> entry = new HashMap<>(ENTRY);
        Map<String, Object> rule =
                Map.of("name", "pii", "type", "ENCRYPT", "mode", mode, "disabled", enableAt.equals("disabled"));
        entry.putAll(Map.of(
                "id", id, "ruleSet", Map.of(kind, List.of(rule), "enableAt", enableAt.replace("disabled", "ALL"))));
        return entry;
    }

    @ParameterizedTest
    @CsvSource({
        "domainRules,WRITEREAD,ALL,false,false",
        "encodingRules,WRITEREAD,CLIENT,false,false",
        "domainRules,READ,ALL,false,true",
        "domainRules,WRITE,ALL,true,false",
        "migrationRules,UPGRADE,ALL,true,true",
        "domainRules,WRITEREAD,NONE,true,true",
        "domainRules,WRITEREAD,disabled,true,true"
    })
    void aRuleStopsOnlyThoseWhoWouldHaveToRunIt(
            String kind, String mode, String enableAt, boolean reads, boolean writes) {
        answers.put("*", withRule(7, kind, mode, enableAt));
        if (reads) {
            assertThat(read(MESSAGE)).hasToString(TEXT);
        } else {
            assertStops("the rule \"pii\" of the type \"ENCRYPT\"", MESSAGE);
        }
        for (String setting : List.of("auto.register.schemas=false", "use.latest.version=true", "use.schema.id=7")) {
            if (writes) {
                assertThat(write(setting)).isEqualTo(MESSAGE);
            } else {
                assertThatThrownBy(() -> write(setting)).hasMessageContaining("does not run rules");
            }
        }
    }

    @Test
    void httpBodiesAreRefusedForRulesToo() {
        answers.put("*", withRule(7, "domainRules", "WRITEREAD", "ALL"));
        String type = "application/avro;framing=confluent";
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AvroHttpAutoConfiguration.class))
                .withPropertyValues("avro.http.registry.url=" + registry.url(), "avro.http.registry.timeout=20s")
                .run(context -> {
                    Wire wire = new Wire(context.getBean(AvroCodec.class));
                    Wire.assertRefused(() -> wire.read(Order.class, type, MESSAGE), 415, "does not run rules");
                    Wire.assertRefused(() -> wire.write(Fixtures.order("a"), type), 500, "does not run rules");
                });
    }

    @Test
    void aMigrationOnTheWayToTheLatestVersionStopsTheConsumer() {
        Map<String, Object> latest = Map.of("id", 9, "schema", Order.SCHEMA$.toString());
        answers.putAll(Map.of(
                "*", ENTRY,
                "GET /subjects/t-value/versions", List.of(1, 2, 3),
                "GET /subjects/t-value/versions/2", withRule(8, "migrationRules", "UPGRADE", "ALL"),
                "GET /subjects/t-value/versions/3", latest,
                "GET /subjects/t-value/versions/latest", latest));
        assertStops("does not run rules", MESSAGE, "use.latest.version=true");
        answers.put("GET /schemas/ids/8", withRule(8, "migrationRules", "UPGRADE", "ALL"));
        assertThat(read(Apicurio.framed(8, Stock.binary(Fixtures.order("a"))), "use.latest.version=true"))
                .hasToString(TEXT);
    }

    @ParameterizedTest
    @CsvSource({
        "2,DOWNGRADE,false",
        "3,DOWNGRADE,false",
        "3,UPDOWN,false",
        "3,UPGRADE,true",
        "1,DOWNGRADE,true",
        "4,UPDOWN,true"
    })
    void soDoesOneOnTheWayBackToAVersionThatTheConsumerStillTakesForTheLatest(int ruled, String mode, boolean reads) {
        answers.putAll(Map.of("*", ENTRY, "GET /subjects/t-value/versions", List.of(1, 2, 3, 4)));
        for (int version = 1; version <= 4; version++) {
            answers.put(
                    "GET /subjects/t-value/versions/" + version,
                    withRule(6 + version, "migrationRules", mode, version == ruled ? "ALL" : "NONE"));
        }
        answers.put("GET /subjects/t-value/versions/latest", answers.get("GET /subjects/t-value/versions/1"));
        answers.put("GET /schemas/ids/9", answers.get("GET /subjects/t-value/versions/3"));
        byte[] third = Apicurio.framed(9, Stock.binary(Fixtures.order("a")));

        if (reads) {
            assertThat(read(third, "use.latest.version=true")).hasToString(TEXT);
        } else {
            assertStops("does not run rules", third, "use.latest.version=true");
        }
    }

    @Test
    void aRegisteringProducerMeetsTheRulesThatTheRegistryHasGained() {
        answers.putAll(Map.of(
                "*", ENTRY,
                "POST /subjects/t-value/versions", Map.of("id", 8),
                "GET /schemas/ids/8", withRule(8, "domainRules", "WRITEREAD", "ALL")));
        assertThatThrownBy(() -> write("auto.register.schemas=true")).hasMessageContaining("does not run rules");
    }

    @Test
    void aRegistrationThatAFollowerDoesNotShowYetIsRetried() {
        answers.put("*", ENTRY);
        firstAnswers.put("GET /schemas/ids/7", 40403);
        assertThat(write("auto.register.schemas=true")).isEqualTo(MESSAGE);
        assertThat(firstAnswers).isEmpty();
    }

    @Test
    void aGatewaysNotFoundIsAnOutageAndManyReferencesAreRead() {
        List<Map<String, Object>> references = IntStream.range(0, 101)
                .mapToObj(n -> Map.<String, Object>of("name", "P" + n, "subject", "p" + n, "version", 1))
                .toList();
        references.forEach(reference -> answers.put(
                "GET /subjects/" + reference.get("subject") + "/versions/1",
                Map.of("schema", Notation.json(Notation.named((String) reference.get("name"), "n:int")))));
        answers.put(
                "GET /schemas/ids/7", Map.of("schema", Notation.json(Notation.r("a:P100")), "references", references));
        answers.put("GET /schemas/types", List.of("AVRO"));
        firstAnswers.putAll(Map.of("GET /schemas/ids/7", 404, "GET /subjects/p5/versions/1", 404));
        byte[] message = Apicurio.framed(7, new byte[] {2});
        assertThat(read(message)).hasToString(Notation.json("{'a': {'n': 1}}"));

        answers.remove("GET /subjects/p5/versions/1");
        assertStops("which the registry does not have", message);
    }

    @Test
    void aUrlThatIsNoRegistryIsPassedOverAndARedirectIsNamed() throws IOException {
        answers.put("*", ENTRY);
        AtomicInteger asked = new AtomicInteger();
        try (Peer gateway = new Peer(exchange -> {
            asked.incrementAndGet();
            Peer.answer(exchange, 404, Wire.JSON, Notation.utf8("{'message':'no route'}"));
        })) {
            assertThat(deserializer(config(gateway.url() + "," + registry.url()))
                            .deserialize("t", MESSAGE))
                    .hasToString(TEXT);
            assertThat(asked).hasValue(1);
        }
        answers.put("*", 307);
        assertStops("That is a redirect", MESSAGE);
    }

    @Test
    void limitsAndABrokenRegistryStopTheConsumer() {
        answers.put("*", ENTRY);
        assertStops("max-body-size", Apicurio.framed(7, Stock.binary(Fixtures.order("x".repeat(17 << 20)))));
        answers.put("*", Map.of("id", 7, "schema", "{"));
        assertStops("does not parse", MESSAGE);
        answers.clear();
        answers.put("GET /schemas/ids/7", ENTRY);
        assertStops("use.latest.version needs one", MESSAGE, "use.latest.version=true");
    }

    @Test
    void trailingBytesFailARecordOnlyWhenAsked() {
        answers.put("*", ENTRY);
        byte[] longer = Notation.concat(MESSAGE, new byte[1]);
        assertThat(read(longer)).hasToString(TEXT);
        assertThatThrownBy(() -> read(longer, "avro.fail.on.trailing.data=true"))
                .hasMessageContaining("1 byte left over");
    }
}
