package dev.avrohttp.registry;

import static dev.avrohttp.registry.Clients.config;
import static dev.avrohttp.registry.Clients.deserializer;
import static dev.avrohttp.registry.Clients.serializer;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.autoconfigure.AvroHttpAutoConfiguration;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.kafka.AvroKafkaDeserializer;
import dev.avrohttp.kafka.AvroKafkaSerializer;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Forked;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.Peer;
import java.io.IOException;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.kafka.autoconfigure.KafkaAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.support.serializer.ErrorHandlingDeserializer;
import tools.jackson.databind.json.JsonMapper;

/** Confluent's settings, and what Apicurio lacks: contexts, rules, GUIDs, logins and faults. */
@Timeout(60)
class KafkaSettingsTest {
    private static final String CONFLUENT = "application/avro;framing=confluent";
    private static final String GUID = "00000000-0000-0001-0000-000000000002";
    private static final Map<String, Object> ENTRY = Map.of("id", 7, "guid", GUID, "schema", Order.SCHEMA$.toString());
    private static final byte[] DATUM = Stock.binary(Fixtures.order("a"));
    private static final byte[] MESSAGE = Apicurio.framed(7, DATUM);
    private static final String TEXT = Fixtures.order("a").toString();

    /** By method and URI; {@code *} answers the rest. */
    private final Map<String, Object> answers = new ConcurrentHashMap<>(Map.of("*", ENTRY));

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final AtomicInteger failures = new AtomicInteger();
    private volatile int failure = 503;
    private volatile Headers headers;
    private Peer registry;

    @BeforeEach
    void start() throws IOException {
        registry = new Peer(this::serve);
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    private void serve(HttpExchange exchange) throws IOException {
        String request = exchange.getRequestMethod() + " "
                + URLDecoder.decode(exchange.getRequestURI().toString(), UTF_8);
        requests.add(request);
        headers = exchange.getRequestHeaders();
        Object answer = answers.getOrDefault(request, answers.get("*"));
        if (failures.getAndDecrement() > 0) {
            Peer.answer(exchange, failure, Wire.JSON, Notation.utf8("{'message':'no route'}"));
        } else {
            Peer.answer(
                    exchange,
                    answer == null ? 404 : 200,
                    Wire.JSON,
                    JsonMapper.shared().writeValueAsBytes(answer == null ? Map.of("error_code", 40403) : answer));
        }
    }

    private Map<String, Object> with(String... settings) {
        return config(registry.url(), settings);
    }

    private static ApplicationContextRunner boot(String... properties) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AvroHttpAutoConfiguration.class, KafkaAutoConfiguration.class))
                .withPropertyValues(properties);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "auto.register.schemas=yes",
                "avro.fail.on.trailing.data=maybe",
                "avro.reflection.allow.null=true",
                "avro.trusted.packages=x",
                "basic.auth.credentials.source=SASL_INHERIT",
                "basic.auth.credentials.source=USER_INFO",
                "bearer.auth.client.secret=s3cret",
                "bearer.auth.credentials.source=OAUTHBEARER",
                "context.name.strategy=x.Own",
                "latest.cache.size=5",
                "max.retries=many",
                "missing.id.cache.ttl.sec=5",
                "propagate.schema.tags=true",
                "proxy.host=localhost",
                "request.header.Host=s3cret",
                "rule.executors._default_.param.secret=s3cret",
                "schema.format=x",
                "schema.reflection=true",
                "schema.registry.ssl.endpoint.identification.algorithm=",
                "schema.registry.ssl.engine.factory.class=x.Own",
                "schema.registry.unheard.of=1",
                "schema.registry.url=mock://scope",
                "specific.avro.value.type=java.lang.Runnable",
                "use.latest.with.metadata=a=b",
                "use.schema.guid=x",
                "validation.rules.execution=AFTER_DOMAIN_RULES",
                "value.schema.id.deserializer=x.Own",
                "value.subject.name.strategy=x.RecordNameStrategy"
            })
    void aSettingThatIsNotHonouredIsRefusedByName(String setting) {
        String name = setting.split("=")[0];
        assertThatThrownBy(() -> serializer(with(setting)))
                .hasMessageContaining(name)
                .hasMessageNotContaining("s3cret");
        assertThatThrownBy(() -> deserializer(with(setting))).hasMessageContaining(name);
    }

    @Test
    void bootRefusesItAtStartUpButLeavesOtherClientsAlone() {
        ApplicationContextRunner app = boot("spring.kafka.properties.rule.executors=x");
        app.withPropertyValues("spring.kafka.producer.value-serializer=" + AvroKafkaSerializer.class.getName())
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("rule.executors"));
        app.withPropertyValues("spring.kafka.consumer.properties.spring.deserializer.key.delegate.class="
                        + AvroKafkaDeserializer.class.getName())
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("rule.executors"));
        app.run(context -> {
            ConsumerFactory<?, ?> consumers = context.getBean(ConsumerFactory.class);
            assertThat(consumers.getPostProcessors()).isEmpty();
            assertThat(consumers.getConfigurationProperties().keySet()).noneMatch(name -> name.startsWith("avro."));
        });
    }

    @Test
    void loginsAndHeadersAreSent() {
        for (String name : List.of("basic.auth.user.info", "schema.registry.basic.auth.user.info")) {
            deserializer(with(name + "=u:s3cret", "basic.auth.credentials.source=USER_INFO"))
                    .deserialize("t", MESSAGE);
            assertThat(headers.getFirst("Authorization")).isEqualTo("Basic dTpzM2NyZXQ=");
        }
        deserializer(config(
                        registry.url().replace("//", "//a:b,c@"),
                        "basic.auth.user.info=u:s3cret",
                        "basic.auth.credentials.source=URL"))
                .deserialize("t", MESSAGE);
        assertThat(headers.getFirst("Authorization")).isEqualTo("Basic YTpiLGM=");
        deserializer(with(
                        "bearer.auth.credentials.source=STATIC_TOKEN",
                        "bearer.auth.token=t",
                        "bearer.auth.logical.cluster=c",
                        "bearer.auth.identity.pool.id=p",
                        "request.header.X-Team=x"))
                .deserialize("t", MESSAGE);
        assertThat(List.of("Authorization", "target-sr-cluster", "Confluent-Identity-Pool-Id", "X-Team"))
                .map(headers::getFirst)
                .containsExactly("Bearer t", "c", "p", "x");
    }

    @Test
    void aProxyIsUsed() throws IOException {
        try (Peer behind = new Peer(exchange -> Peer.answer(exchange, 500, Wire.JSON, new byte[0]))) {
            serializer(config(
                            behind.url(),
                            "proxy.host=127.0.0.1",
                            "proxy.port=" + registry.url().split(":")[2],
                            "normalize.schemas=true"))
                    .serialize("t", Fixtures.order("a"));
            assertThat(requests).containsExactly("POST " + behind.url() + "/subjects/t-value?normalize=true");
        }
    }

    @Test
    void aConsumerUnderBootUsesItsOwnRegistryWithoutTheApplicationsLogin() {
        String[] app = {"avro.http.registry.url=" + registry.url() + "/app", "avro.http.registry.token=s3cret"};
        for (String path : List.of("/own", "/app/")) {
            boot(app)
                    .withPropertyValues("spring.kafka.consumer.properties.schema.registry.url=" + registry.url() + path)
                    .run(context -> {
                        ConsumerFactory<?, ?> consumers = context.getBean(ConsumerFactory.class);
                        deserializer(consumers.getConfigurationProperties()).deserialize("t", MESSAGE);
                        requests.add(String.valueOf(headers.getFirst("Authorization")));
                    });
        }
        assertThat(requests)
                .containsExactly(
                        "GET /own/schemas/ids/7?subject=t-value",
                        "null",
                        "GET /app/schemas/ids/7?subject=t-value",
                        "Bearer s3cret");
    }

    @Test
    void theNextUrlTakesOverAndAnUnderscoreIsNamed() throws IOException {
        AtomicInteger asked = new AtomicInteger();
        try (Peer down = new Peer(exchange -> {
            asked.incrementAndGet();
            Peer.answer(exchange, 502, Wire.JSON, new byte[0]);
        })) {
            Serializer<Object> serializer = serializer(config(down.url() + ", " + registry.url(), "max.retries=0"));
            assertThat(serializer.serialize("a", Fixtures.order("a"))).isEqualTo(MESSAGE);
            assertThat(serializer.serialize("b", Fixtures.order("a"))).isEqualTo(MESSAGE);
            assertThat(asked).hasValue(1);
        }
        assertThatThrownBy(() -> serializer(config("http://schema_registry:8081")))
                .hasMessageContaining("underscore");
    }

    @Test
    void oneIdInTwoContextsIsTwoSchemas() {
        answers.clear();
        answers.put(
                "GET /schemas/ids/7?subject=one-value", Map.of("schema", Notation.json(Notation.r("a:int", "b:int"))));
        answers.put(
                "GET /schemas/ids/7?subject=two-value",
                Map.of(
                        "subject",
                        ":.two:two-value",
                        "schema",
                        Notation.json(Notation.r("b:int", "a:P")),
                        "references",
                        List.of(Map.of("name", "P", "subject", "p", "version", 1))));
        answers.put(
                "GET /subjects/:.two:p/versions/1?deleted=true",
                Map.of("schema", Notation.json(Notation.named("P", "n:int"))));
        Deserializer<Object> deserializer = deserializer(with());
        byte[] message = Apicurio.framed(7, new byte[] {2, 4});
        assertThat(deserializer.deserialize("one", message)).hasToString(Notation.json("{'a': 1, 'b': 2}"));
        assertThat(deserializer.deserialize("two", message)).hasToString(Notation.json("{'b': 1, 'a': {'n': 2}}"));
        answers.put("GET /schemas/ids/7?subject=:.web:", ENTRY);
        boot(
                        "avro.http.registry.url=" + registry.url(),
                        "avro.http.registry.timeout=20s",
                        "avro.http.registry.subject=:.web:{record}")
                .run(context -> assertThat(
                                new Wire(context.getBean(AvroCodec.class)).read(Order.class, CONFLUENT, MESSAGE))
                        .isEqualTo(Fixtures.order("a")));
    }

    @Test
    void aGuidInAHeaderIsWrittenAndReadAndAStaleOneRemoved() {
        RecordHeaders record = new RecordHeaders();
        assertThat(serializer(
                                with(
                                        "value.schema.id.serializer=io.confluent.kafka.serializers.schema.id.HeaderSchemaIdSerializer"))
                        .serialize("t", record, Fixtures.order("a")))
                .isEqualTo(DATUM);
        assertThat(record.lastHeader("__value_schema_id").value())
                .isEqualTo(Notation.hex("01 0000000000000001 0000000000000002"));
        assertThat(deserializer(with()).deserialize("t", record, DATUM)).hasToString(TEXT);
        assertThat(requests).endsWith("GET /schemas/guids/" + GUID);
        assertThat(serializer(with()).serialize("t", record, Fixtures.order("a")))
                .isEqualTo(MESSAGE);
        assertThat(record).isEmpty();
    }

    @Test
    void aSerializerRetriesAsOftenAsItIsTold() {
        failures.set(2);
        assertThat(serializer(with("max.retries=2", "retries.wait.ms=1")).serialize("t", Fixtures.order("a")))
                .isEqualTo(MESSAGE);
        failures.set(2);
        assertThatThrownBy(() ->
                        serializer(with("max.retries=1", "retries.wait.ms=1")).serialize("t", Fixtures.order("a")))
                .hasMessage("The schema registry answered with status 503. Try again later.");
    }

    @Test
    void theLatestVersionIsKeptForItsTimeToLive() {
        Serializer<Object> keeping = serializer(with("use.latest.version=true"));
        Serializer<Object> asking = serializer(with("use.latest.version=true", "latest.cache.ttl.sec=0"));
        List.of(keeping, asking).forEach(serializer -> serializer.serialize("t", Fixtures.order("a")));
        answers.put("*", Map.of("id", 8, "schema", Order.SCHEMA$.toString()));
        assertThat(keeping.serialize("t", Fixtures.order("a"))).isEqualTo(MESSAGE);
        assertThat(asking.serialize("t", Fixtures.order("a"))).isEqualTo(Apicurio.framed(8, DATUM));
    }

    @ParameterizedTest
    @ValueSource(ints = {401, 404, 429, 503})
    void aDeserializerOutlastsAFaultThatIsNotTheRecords(int status) {
        failure = status;
        failures.set(6);
        assertThat(deserializer(with("retries.max.wait.ms=10")).deserialize("t", MESSAGE))
                .hasToString(TEXT);
    }

    @Test
    void anIdThatTheRegistryLacksIsTheRecordsFault() {
        answers.clear();
        assertThatThrownBy(() -> deserializer(with()).deserialize("t", MESSAGE))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("no schema with the id 7");
    }

    @Test
    void anInterruptedWaitIsNotTakenForABadRecord() throws Exception {
        failures.set(Integer.MAX_VALUE);
        Deserializer<Object> handling = new ErrorHandlingDeserializer<>(deserializer(with()));
        CompletableFuture<Throwable> thrown = new CompletableFuture<>();
        Thread consumer = new Thread(
                () -> thrown.complete(catchThrowable(() -> handling.deserialize("t", new RecordHeaders(), MESSAGE))));
        consumer.start();
        await().until(() -> requests.size() > 1);
        consumer.interrupt();
        assertThat(thrown.get(30, TimeUnit.SECONDS)).hasMessageContaining("interrupted");
    }

    @Test
    void httpCallersCannotUseUpKafkasLookUps() {
        boot("avro.http.registry.url=" + registry.url(), "avro.http.registry.timeout=20s")
                .run(context -> {
                    Wire wire = new Wire(context.getBean(AvroCodec.class));
                    ConsumerFactory<?, ?> consumers = context.getBean(ConsumerFactory.class);
                    Deserializer<Object> deserializer = deserializer(consumers.getConfigurationProperties());
                    for (int id = 0; id < 60; id++) {
                        byte[] message = Apicurio.framed(id, DATUM);
                        catchThrowable(() -> wire.read(Order.class, CONFLUENT, message));
                        assertThat(deserializer.deserialize("t", message)).hasToString(TEXT);
                    }
                    assertThat(requests)
                            .filteredOn(request -> request.endsWith("t-value"))
                            .hasSize(60);
                });
    }

    @Test
    void theyNeedNoSpring() throws Exception {
        assertThat(Forked.run(
                        Forked.classPath(
                                entry -> !entry.matches(".*/(springframework|projectreactor|micrometer|logback)/.*")),
                        Duration.ofSeconds(55),
                        Standalone.class.getName(),
                        registry.url()))
                .contains(TEXT);
    }

    static final class Standalone {
        public static void main(String[] url) {
            Map<String, Object> config = config(url[0], "specific.avro.value.type=" + Order.class.getName());
            System.out.println((Order)
                    deserializer(config).deserialize("t", serializer(config).serialize("t", Fixtures.order("a"))));
        }
    }
}
