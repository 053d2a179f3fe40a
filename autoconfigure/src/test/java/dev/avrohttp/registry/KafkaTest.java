package dev.avrohttp.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.Lossless;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.kafka.AvroKafkaDeserializer;
import dev.avrohttp.kafka.AvroKafkaSerializer;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Curl;
import dev.avrohttp.web.Stack;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.avro.generic.GenericData;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.test.EmbeddedKafkaBroker;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;
import org.springframework.kafka.test.utils.KafkaTestUtils;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@Tag("registry")
class KafkaTest {
    @RestController
    static class Bridge {
        private final BlockingQueue<Optional<Object>> heard = new LinkedBlockingQueue<>();

        @Autowired
        private KafkaTemplate<String, Object> kafka;

        @PostMapping("/")
        void publish(@RequestBody Lossless<Order> order) {
            kafka.send("orders", "k", order).join();
        }

        @KafkaListener(topics = "orders", groupId = "listener")
        void hear(ConsumerRecord<String, Order> record) {
            heard.add(Optional.ofNullable(((ConsumerRecord<String, ?>) record).value()));
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void aRecordFromHttpReachesATopicInConfluentsFormat() throws Exception {
        EmbeddedKafkaBroker broker = new EmbeddedKafkaKraftBroker(1, 1, "orders");
        broker.afterPropertiesSet();
        try (App app = App.start(
                Stack.MVC,
                List.of(Bridge.class),
                "spring.kafka.bootstrap-servers=" + broker.getBrokersAsString(),
                "spring.kafka.consumer.auto-offset-reset=earliest",
                "spring.kafka.producer.value-serializer=" + AvroKafkaSerializer.class.getName(),
                "spring.kafka.consumer.value-deserializer=" + AvroKafkaDeserializer.class.getName(),
                "avro.http.registry.url=" + Apicurio.url(),
                "avro.http.registry.timeout=20s",
                "avro.http.registry.register=true",
                "avro.http.registry.subject=kafka-{record}")) {
            Bridge bridge = app.bean(Bridge.class);
            bridge.kafka.send("orders", "k", Fixtures.order("a")).join();
            bridge.kafka.send("orders", "k", null).join();
            assertThat(app.curl("/")
                            .post(
                                    Wire.AVRO,
                                    Stock.container(Stock.read(
                                            Notation.schema(Notation.named(
                                                    "dev.avrohttp.fixture.v1.Order", "id:string", "extra:int")),
                                            Notation.hex("02 62 0E"))))
                            .status())
                    .isEqualTo(200);
            assertThat(bridge.heard.poll(60, TimeUnit.SECONDS)).contains(Fixtures.order("a"));
            assertThat(bridge.heard.poll(60, TimeUnit.SECONDS)).isEmpty();
            assertThat(bridge.heard.poll(60, TimeUnit.SECONDS))
                    .contains(Order.newBuilder().setId("b").build());
            Properties raw = new Properties();
            raw.put("value.deserializer", ByteArrayDeserializer.class.getName());
            try (Consumer<String, byte[]> consumer =
                    app.bean(ConsumerFactory.class).createConsumer("raw", null, null, raw)) {
                consumer.subscribe(List.of("orders"));
                assertThat(KafkaTestUtils.getRecords(consumer, Duration.ofSeconds(60), 3))
                        .extracting(ConsumerRecord::value)
                        .containsExactly(
                                Apicurio.framed(idOf(1), Stock.binary(Fixtures.order("a"))),
                                null,
                                Apicurio.framed(idOf(2), Notation.hex("02 62 0E")));
            }
        } finally {
            broker.destroy();
        }
    }

    private static int idOf(int version) {
        return new Curl(Apicurio.url() + "/subjects/orders-value/versions/" + version)
                .get()
                .json()
                .path("id")
                .asInt();
    }

    @Test
    void withoutSpringTheyTakeConfluentsSettings() {
        Map<String, Object> config = Map.of(
                "schema.registry.url",
                Apicurio.url(),
                "auto.register.schemas",
                true,
                "avro.http.key.subject",
                "{topic}.{record}",
                "avro.http.value.type",
                Order.class.getName());
        try (AvroKafkaSerializer<Object> keys = new AvroKafkaSerializer<>();
                AvroKafkaDeserializer<Object> typed = new AvroKafkaDeserializer<>();
                AvroKafkaDeserializer<Object> untyped = new AvroKafkaDeserializer<>()) {
            keys.configure(config, true);
            typed.configure(config, false);
            untyped.configure(config, true);
            byte[] message = keys.serialize("t", Fixtures.newer("a"));
            assertThat(Apicurio.versions("t.dev.avrohttp.fixture.v2.Order")).isEqualTo("[1]");
            assertThat(typed.deserialize("t", message)).isEqualTo(Fixtures.order("a"));
            assertThat(untyped.deserialize("t", message))
                    .isInstanceOf(GenericData.Record.class)
                    .hasToString(Fixtures.newer("a").toString());
            assertThatThrownBy(() -> typed.deserialize("t", Arrays.copyOf(message, 8)))
                    .isInstanceOf(SerializationException.class)
                    .hasMessageContaining("$.note");
        }
    }
}
