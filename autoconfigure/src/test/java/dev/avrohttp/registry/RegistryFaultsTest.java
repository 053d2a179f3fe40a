package dev.avrohttp.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.autoconfigure.AvroHttpAutoConfiguration;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.registry.RegistryApi;
import dev.avrohttp.internal.registry.RegistrySettings;
import dev.avrohttp.spring.AvroHttpMessageReader;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Forked;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Peer;
import dev.avrohttp.web.Stack;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.jks.JksSslStoreBundle;
import org.springframework.boot.ssl.jks.JksSslStoreDetails;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.mock.http.client.reactive.MockClientHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Outages, slowness, logins and counted look-ups, which the real registry cannot be made to show. */
@ExtendWith(OutputCaptureExtension.class)
class RegistryFaultsTest {
    private static final String CONFLUENT = "application/avro;framing=confluent";

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private volatile int status = 200;
    private volatile CountDownLatch gate = new CountDownLatch(0);

    private void serve(HttpExchange exchange) throws IOException {
        requests.add(
                exchange.getRequestURI() + " " + exchange.getRequestHeaders().getFirst("Authorization"));
        Stock.unchecked(() -> gate.await(30, TimeUnit.SECONDS));
        Peer.answer(
                exchange,
                status,
                Wire.JSON,
                JsonMapper.shared()
                        .writeValueAsBytes(Map.of(
                                "schema",
                                Order.SCHEMA$.toString(),
                                "message",
                                String.valueOf(requests),
                                "error_code",
                                40403,
                                "is_compatible",
                                false,
                                "messages",
                                List.of("a reason"))));
    }

    private static byte[] message(int id) {
        return Apicurio.framed(id, Stock.binary(Fixtures.order("a")));
    }

    private static void withRegistry(String url, Consumer<Wire> test, String... properties) {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AvroHttpAutoConfiguration.class, SslAutoConfiguration.class))
                .withPropertyValues("avro.http.registry.url=" + url, "avro.http.registry.timeout=20s")
                .withPropertyValues(properties)
                .run(context -> test.accept(new Wire(context.getBean(AvroCodec.class))));
    }

    @ParameterizedTest
    @EnumSource(Stack.class)
    void inAnOutageCachedIdsWorkAndTheServiceStaysInRotation(Stack stack) throws IOException {
        try (Peer registry = new Peer(this::serve);
                App app = App.start(
                        stack,
                        "avro.http.registry.url=" + registry.url(),
                        "management.endpoint.health.show-details=always")) {
            app.curl("/echo").accept(Wire.JSON).post(CONFLUENT, message(1)).is(200, Wire.JSON);
            status = 500;
            app.curl("/echo").accept(Wire.JSON).post(CONFLUENT, message(1)).is(200, Wire.JSON);
            app.curl("/echo").post(CONFLUENT, message(2)).isProblem(503, "$", "status 500");
            JsonNode health = app.curl("/actuator/health").get().json();
            assertThat(health.path("status").asString() + " "
                            + health.at("/components/avroRegistry/status").asString())
                    .isEqualTo("UP UNKNOWN");
            status = 200;
            app.curl("/echo").accept(Wire.JSON).post(CONFLUENT, message(2)).is(200, Wire.JSON);
        }
    }

    @Test
    void aSilentRegistryTimesOut() throws IOException {
        gate = new CountDownLatch(1);
        try (Peer registry = new Peer(this::serve)) {
            withRegistry(
                    registry.url(),
                    wire -> Wire.assertRefused(
                            () -> wire.read(Order.class, CONFLUENT, message(1)), 503, "schema registry"),
                    "avro.http.registry.timeout=200ms");
        }
    }

    @Test
    void manyThreadsShareOneLookUpAndNoneWaitsOnAnEventLoop() throws IOException {
        gate = new CountDownLatch(1);
        try (Peer registry = new Peer(this::serve)) {
            withRegistry(registry.url(), wire -> {
                MockClientHttpResponse response = new MockClientHttpResponse(200);
                response.getHeaders().set("Content-Type", CONFLUENT);
                response.setBody(Mono.fromSupplier(() -> DefaultDataBufferFactory.sharedInstance.wrap(message(1))));
                Scheduler loop = Schedulers.newSingle("loop");
                CompletableFuture<List<Object>> all = Flux.range(0, 12)
                        .flatMap(call -> new AvroHttpMessageReader(wire.codec())
                                .readMono(ResolvableType.forClass(Order.class), response, Map.of())
                                .subscribeOn(loop))
                        .collectList()
                        .toFuture();
                await().until(() -> !requests.isEmpty());
                assertThat(Mono.fromSupplier(() -> "free").subscribeOn(loop).block(Duration.ofSeconds(10)))
                        .isEqualTo("free");
                gate.countDown();
                assertThat(all.join()).hasSize(12).containsOnly(Fixtures.order("a"));
                assertThat(requests).hasSize(1);
                loop.dispose();
            });
        }
    }

    @Test
    void aFloodOfUnknownIdsIsLookedUpAtABoundedRate() throws IOException {
        status = 404;
        try (Peer registry = new Peer(this::serve)) {
            withRegistry(registry.url(), wire -> {
                long start = System.nanoTime();
                assertThat(IntStream.range(0, 2000)
                                .mapToObj(id -> catchThrowableOfType(
                                                Fault.class, () -> wire.read(Order.class, CONFLUENT, message(id)))
                                        .getReason()
                                        .status()))
                        .containsOnly(415, 503);
                assertThat((long) requests.size())
                        .isBetween(20L, 22 + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) / 50);
            });
        }
    }

    @Test
    void credentialsAreSentAndNeverShown(CapturedOutput output) throws IOException {
        status = 401;
        Consumer<Wire> refused = wire -> assertThatThrownBy(() -> wire.read(Order.class, CONFLUENT, message(7)))
                .hasMessageContaining("Check the credentials")
                .hasMessageNotContainingAny("s3cret", "Basic")
                .hasNoCause();
        try (Peer registry = new Peer(this::serve)) {
            withRegistry(
                    registry.url() + "/base/path/",
                    refused,
                    "avro.http.registry.username=u",
                    "avro.http.registry.password=s3cret");
            withRegistry(registry.url().replace("//", "//u:s3cret@"), refused);
            withRegistry(registry.url(), refused, "avro.http.registry.token=s3cret");
        }
        assertThat(requests)
                .containsExactly(
                        "/base/path/schemas/ids/7 Basic dTpzM2NyZXQ=",
                        "/schemas/ids/7 Basic dTpzM2NyZXQ=",
                        "/schemas/ids/7 Bearer s3cret");
        assertThatThrownBy(() -> withRegistry("http://u:s3cret@bad host", wire -> {}))
                .hasStackTraceContaining("one http or https URL")
                .satisfies(ex -> assertThat(Throwables.getStackTrace(ex)).doesNotContain("s3cret"));
        assertThat(output).doesNotContain("s3cret", "dTpzM2NyZXQ");
    }

    @Test
    void confluentsReasonsAreInMessages() throws IOException {
        try (Peer registry = new Peer(this::serve)) {
            RegistryApi api = new RegistryApi(
                    new RegistrySettings(
                            RegistrySettings.parseUrls(registry.url()),
                            null,
                            null,
                            Map.of(),
                            client -> {},
                            Duration.ofSeconds(20)),
                    Limits.DEFAULT);
            assertThat(api.objection(Order.SCHEMA$, "a/b")).contains("a reason");
            assertThat(requests).containsExactly("/compatibility/subjects/a%2Fb/versions?verbose=true null");
        }
    }

    @Test
    void anSslBundleMakesTheRegistrysCertificateTrusted(@TempDir Path folder) throws Exception {
        String store = folder.resolve("registry.p12").toString();
        assertThat(new ProcessBuilder(
                                Path.of(Forked.JAVA).resolveSibling("keytool").toString(),
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-keystore",
                                store,
                                "-storepass",
                                "password",
                                "-dname",
                                "CN=registry",
                                "-ext",
                                "san=ip:127.0.0.1")
                        .start()
                        .waitFor())
                .isZero();
        HttpsServer https = HttpsServer.create();
        https.setHttpsConfigurator(new HttpsConfigurator(SslBundle.of(
                        new JksSslStoreBundle(
                                JksSslStoreDetails.forLocation(store).withPassword("password"), null),
                        SslBundleKey.of("password"))
                .createSslContext()));
        try (Peer registry = new Peer(https, this::serve)) {
            String url = registry.url().replace("http", "https");
            withRegistry(
                    url,
                    wire -> Wire.assertRefused(
                            () -> wire.read(Order.class, CONFLUENT, message(1)), 503, "SSLHandshakeException"));
            withRegistry(
                    url,
                    wire -> assertThat(wire.read(Order.class, CONFLUENT, message(1)))
                            .isEqualTo(Fixtures.order("a")),
                    "avro.http.registry.ssl-bundle=own",
                    "spring.ssl.bundle.jks.own.truststore.location=" + store,
                    "spring.ssl.bundle.jks.own.truststore.password=password");
            Map<String, Object> kafka = Map.of(
                    "schema.registry.url",
                    url,
                    "schema.registry.ssl.truststore.location",
                    store,
                    "schema.registry.ssl.truststore.password",
                    "password",
                    "schema.registry.ssl.truststore.type",
                    "PKCS12");
            assertThat(Clients.deserializer(kafka).deserialize("t", message(1)))
                    .hasToString(Fixtures.order("a").toString());
            assertThatThrownBy(() -> Clients.serializer(Map.of("schema.registry.url", url, "max.retries", 0))
                            .serialize("t", "text"))
                    .hasMessageContaining("SSLHandshakeException");
        }
    }
}
