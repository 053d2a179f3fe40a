package dev.avrohttp.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Ping;
import dev.avrohttp.kafka.AvroKafkaDeserializer;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Curl;
import dev.avrohttp.web.Peer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.kafka.annotation.KafkaHandler;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.support.serializer.ErrorHandlingDeserializer;
import org.springframework.kafka.test.EmbeddedKafkaBroker;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;

/** A real broker, Spring Kafka's usual error handling, and a real registry behind a port that closes for a while. */
@Tag("registry")
@ExtendWith(OutputCaptureExtension.class)
class KafkaOutageTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final int POLL_INTERVAL = 6000;
    private static final List<String> ALL =
            IntStream.range(0, 1000).mapToObj(n -> "order " + n).toList();
    private static EmbeddedKafkaBroker broker;

    private final AtomicInteger lookups = new AtomicInteger();
    private volatile int closeAfter = Integer.MAX_VALUE;
    private HttpServer door;
    private int port;

    @KafkaListener(topics = "${topic}")
    static class Listener {
        private final List<String> heard = new CopyOnWriteArrayList<>();

        @KafkaHandler
        void hear(Order order) {
            heard.add(order.getId());
        }

        @KafkaHandler
        void hear(Ping ping) {
            heard.add("ping");
        }
    }

    /** Three partitions, with a new schema for every ten records, and one record that is really bad. */
    @BeforeAll
    static void fillTopics() {
        broker = new EmbeddedKafkaKraftBroker(1, 3, "replay", "mixed");
        broker.brokerProperties(Map.of("offsets.topic.num.partitions", "1"));
        broker.afterPropertiesSet();
        try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.getBrokersAsString()),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>("replay", 0, null, new byte[] {7}));
            for (int version = 0; version < 100; version++) {
                int id = Apicurio.register(
                        "replay-value",
                        Notation.named(Order.class.getName(), "id:string", "extra" + version + ":null"));
                for (int n = 10 * version; n < 10 * version + 10; n++) {
                    producer.send(new ProducerRecord<>(
                            "replay",
                            n % 3,
                            null,
                            Apicurio.framed(id, Stock.binary(Schema.create(Schema.Type.STRING), ALL.get(n)))));
                }
            }
            Schema union = Schema.createUnion(Ping.SCHEMA$, Order.SCHEMA$);
            int id = Apicurio.register("mixed-value", union.toString());
            List.of(Fixtures.order("a"), new Ping(), Fixtures.order("b"))
                    .forEach(event -> producer.send(
                            new ProducerRecord<>("mixed", 0, null, Apicurio.framed(id, Stock.binary(union, event)))));
        }
    }

    @AfterAll
    static void stopBroker() {
        broker.destroy();
    }

    /** From look-up {@code closeAfter} on it answers 503, so that the test can close it at a known point. */
    @BeforeEach
    void open() throws IOException {
        door = HttpServer.create(new InetSocketAddress("127.0.0.1", port), 0);
        port = door.getAddress().getPort();
        door.createContext("/", exchange -> {
            Curl.Answer answer = new Curl(Apicurio.url() + exchange.getRequestURI()).get();
            int count = lookups.incrementAndGet();
            Peer.answer(
                    exchange, count > closeAfter || count % 25 == 0 ? 503 : answer.status(), Wire.JSON, answer.bytes());
        });
        door.start();
    }

    @AfterEach
    void close() {
        door.stop(0);
    }

    private App consumer(String topic, String group, Class<?>... beans) {
        List<Class<?>> all = new ArrayList<>(List.of(beans));
        all.add(Listener.class);
        return App.start(
                null,
                all,
                "topic=" + topic,
                "avro.http.registry.url=http://127.0.0.1:" + port,
                "spring.kafka.bootstrap-servers=" + broker.getBrokersAsString(),
                "spring.kafka.consumer.group-id=" + group,
                "spring.kafka.consumer.auto-offset-reset=earliest",
                "spring.kafka.consumer.properties.max.poll.interval.ms=" + POLL_INTERVAL,
                "spring.kafka.consumer.value-deserializer=" + ErrorHandlingDeserializer.class.getName(),
                "spring.kafka.consumer.properties.spring.deserializer.value.delegate.class="
                        + AvroKafkaDeserializer.class.getName());
    }

    private List<String> throughAnOutage(App app) throws Exception {
        List<String> heard = app.bean(Listener.class).heard;
        await().atMost(PATIENCE).until(() -> lookups.get() > closeAfter);
        close();
        Thread.sleep(POLL_INTERVAL + 4000);
        assertThat(heard).hasSizeLessThan(ALL.size());
        closeAfter = Integer.MAX_VALUE;
        open();
        await().atMost(PATIENCE).until(() -> Set.copyOf(heard).size() >= ALL.size());
        return heard;
    }

    @Test
    void everyRecordArrivesOnceAndInOrderThroughAnOutageLongerThanThePollInterval(CapturedOutput output)
            throws Exception {
        closeAfter = 60;
        try (App app = consumer("replay", "guarded")) {
            List<String> heard = throughAnOutage(app);
            assertThat(heard).containsExactlyInAnyOrderElementsOf(ALL);
            assertThat(heard.stream().map(ALL::indexOf).filter(n -> n % 3 == 1).toList())
                    .isSorted();
        }
        assertThat(output.getAll()
                        .lines()
                        .filter(line -> line.contains("has stopped at a record"))
                        .count())
                .isBetween(1L, 3L);
    }

    /** Stands for a consumer that Spring did not make. */
    static class Unguarded {
        Unguarded(ConsumerFactory<Object, Object> consumers) {
            assertThat(consumers.removePostProcessor(
                            consumers.getPostProcessors().get(0)))
                    .isTrue();
        }
    }

    @Test
    void theDeserializerAloneLosesNothingEither() throws Exception {
        closeAfter = 60;
        try (App app = consumer("replay", "unguarded", Unguarded.class)) {
            assertThat(throughAnOutage(app)).containsAll(ALL);
        }
    }

    @Test
    void aConsumerStopsDuringAnOutageAndItsSuccessorHearsEachEventAsItsClass() {
        closeAfter = 0;
        try (App app = consumer("mixed", "restarted")) {
            await().atMost(PATIENCE).until(() -> lookups.get() > 2);
            AtomicInteger stopped = new AtomicInteger();
            app.bean(KafkaListenerEndpointRegistry.class).stop(stopped::incrementAndGet);
            await().atMost(PATIENCE).until(() -> stopped.get() == 1);
            assertThat(app.bean(Listener.class).heard).isEmpty();
        }
        closeAfter = Integer.MAX_VALUE;
        try (App app = consumer("mixed", "restarted")) {
            await().atMost(PATIENCE)
                    .untilAsserted(
                            () -> assertThat(app.bean(Listener.class).heard).containsExactly("a", "ping", "b"));
        }
    }
}
