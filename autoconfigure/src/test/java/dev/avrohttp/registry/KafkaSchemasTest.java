package dev.avrohttp.registry;

import static dev.avrohttp.registry.Clients.deserializer;
import static dev.avrohttp.registry.Clients.serializer;
import static dev.avrohttp.support.Notation.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.autoconfigure.AvroHttpAutoConfiguration;
import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Ping;
import dev.avrohttp.fixture.v1.Status;
import dev.avrohttp.internal.codec.schema.SchemaText;
import dev.avrohttp.kafka.AvroKafkaSerde;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.web.Curl;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.kafka.autoconfigure.KafkaAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.kafka.annotation.EnableKafkaStreams;
import org.springframework.kafka.config.StreamsBuilderFactoryBean;
import org.springframework.kafka.core.ProducerFactory;

/** The kinds of schema that topics have, and the settings that choose one, against a real registry. */
@Tag("registry")
@Timeout(240)
class KafkaSchemasTest {
    private static final String REGISTER = "auto.register.schemas=true";
    private static final String SPECIFIC = "specific.avro.reader=true";
    private static final String LATEST = "use.latest.version=true";
    private static final String STRATEGY = "value.subject.name.strategy=io.confluent.kafka.serializers.subject.";
    private static final String ORDER = "dev.avrohttp.fixture.v1.Order";

    private static Map<String, Object> with(String... settings) {
        return Clients.config(Apicurio.url(), settings);
    }

    private static ApplicationContextRunner boot(String... properties) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AvroHttpAutoConfiguration.class))
                .withPropertyValues("avro.http.registry.url=" + Apicurio.url(), "avro.http.registry.timeout=20s")
                .withPropertyValues(properties);
    }

    @Test
    void eventsOfAUnionAreWrittenUnderItsIdAndReadAsTheirClasses() {
        Schema union = Schema.createUnion(Notation.schema(named("x.Other", "n:int")), Order.SCHEMA$, Ping.SCHEMA$);
        Apicurio.register("dev.avrohttp.fixture.v1.Ping", Ping.SCHEMA$.toString());
        int id = Apicurio.register(
                "events-value",
                "[" + named("x.Other", "n:int") + "," + Order.SCHEMA$ + ",'dev.avrohttp.fixture.v1.Ping']",
                "dev.avrohttp.fixture.v1.Ping/1");
        for (String setting : List.of(LATEST, "use.schema.id=" + id, "auto.register.schemas=false", REGISTER)) {
            for (Object event : List.of(Fixtures.order("a"), new Ping())) {
                byte[] message = serializer(with(setting)).serialize("events", event);
                assertThat(message).as(setting).isEqualTo(Apicurio.framed(id, Stock.binary(union, event)));
                assertThat(deserializer(with(SPECIFIC)).deserialize("events", message))
                        .isEqualTo(event);
                assertThat(deserializer(with()).deserialize("events", message))
                        .isInstanceOf(GenericData.Record.class)
                        .hasToString(event.toString());
            }
        }
        assertThat(Apicurio.versions("events-value")).isEqualTo("[1]");
        byte[] other = Apicurio.framed(id, new byte[] {0, 6});
        assertThat(deserializer(with(SPECIFIC)).deserialize("events", other)).hasToString("{\"n\": 3}");
        assertThatThrownBy(() ->
                        deserializer(with("specific.avro.value.type=" + ORDER)).deserialize("events", other))
                .hasMessageContaining("x.Other");
        assertThatThrownBy(() -> deserializer(with()).deserialize("events", Apicurio.framed(id, new byte[] {6})))
                .hasMessageContaining("3 branches");
        assertThatThrownBy(() -> serializer(with(LATEST)).serialize("events", new Item("k", 1)))
                .hasMessageContaining("Item cannot be written");
        boot("avro.http.registry.check-subjects.events-value=" + ORDER)
                .run(context -> assertThat(context).hasNotFailed());
        boot("avro.http.registry.check-subjects.events-value=" + ORDER + "," + Item.class.getName())
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("Item under the subject events-value"));
    }

    @Test
    void primitivesArraysMapsAndEnumsGoBothWays() {
        Map<Object, String> types = Map.of(
                "é",
                "string",
                5L,
                "long",
                6,
                "int",
                1.5,
                "double",
                2.5f,
                "float",
                true,
                "boolean",
                List.of("a", "b"),
                "string[]",
                Map.of("k", 1L),
                "long{}",
                List.of(Fixtures.order("a"), Fixtures.order("b")),
                Order.SCHEMA$ + "[]",
                Status.PAID,
                Status.SCHEMA$.toString());
        types.forEach((value, type) -> {
            String topic = "plain" + type.hashCode();
            Schema schema = Notation.schema(Notation.type(type));
            int id = Apicurio.register(topic + "-value", schema.toString());
            byte[] message = serializer(with()).serialize(topic, value);
            assertThat(message).as(type).isEqualTo(Apicurio.framed(id, Stock.binary(schema, value)));
            assertThat(deserializer(with(SPECIFIC)).deserialize(topic, message)).isEqualTo(value);
        });
        byte[] raw = serializer(with(REGISTER)).serialize("raw", new byte[] {9, 8});
        assertThat(raw).isEqualTo(Apicurio.framed(Apicurio.register("raw-value", "'bytes'"), new byte[] {9, 8}));
        assertThat(deserializer(with()).deserialize("raw", raw)).isEqualTo(new byte[] {9, 8});
        assertThatThrownBy(() ->
                        deserializer(with("avro.http.value.type=" + ORDER)).deserialize("raw", raw))
                .hasMessageContainingAll(ORDER, "bytes");
        String strings = "plain" + "string[]".hashCode();
        assertThatThrownBy(() -> serializer(with()).serialize(strings, List.of()))
                .hasMessageContaining("empty list");
        assertThat(deserializer(with())
                        .deserialize(strings, serializer(with(LATEST)).serialize(strings, List.of())))
                .isEqualTo(List.of());
    }

    @Test
    void theStrategyNamesTheSubjectAndNothingIsRegisteredAgainstTheSettings() {
        serializer(with(REGISTER, STRATEGY + "RecordNameStrategy")).serialize("named", new Item("k", 1));
        byte[] message =
                serializer(with(REGISTER, STRATEGY + "TopicRecordNameStrategy")).serialize("named", new Item("k", 1));
        assertThat(List.of(Item.class.getName(), "named-" + Item.class.getName()))
                .map(Apicurio::versions)
                .containsOnly("[1]");
        assertThat(deserializer(with(SPECIFIC, STRATEGY + "TopicRecordNameStrategy"))
                        .deserialize("named", message))
                .isEqualTo(new Item("k", 1));
        assertThatThrownBy(() -> serializer(with(REGISTER, STRATEGY + "RecordNameStrategy"))
                        .serialize("named", "text"))
                .hasMessageContaining("has no name");
        boot("avro.http.registry.register=true", "spring.kafka.properties.auto.register.schemas=false")
                .withConfiguration(AutoConfigurations.of(KafkaAutoConfiguration.class))
                .run(context -> {
                    ProducerFactory<?, ?> producers = context.getBean(ProducerFactory.class);
                    assertThatThrownBy(() -> serializer(producers.getConfigurationProperties())
                                    .serialize("named", new Item("k", 1)))
                            .hasMessageContaining("not registered under the subject named-value");
                });
        assertThat(Apicurio.versions("named-value")).contains("40401");
    }

    @Test
    void theLatestVersionIsWrittenByNameAndLosesNoFieldUnasked() {
        int older = Apicurio.register("latest-value", Order.SCHEMA$.toString());
        int newer = Apicurio.register("latest-value", dev.avrohttp.fixture.v2.Order.SCHEMA$.toString());
        assertThat(serializer(with(LATEST)).serialize("latest", Fixtures.order("a")))
                .isEqualTo(Apicurio.framed(newer, Stock.binary(Fixtures.newerStripped("a"))));
        byte[] old = Apicurio.framed(older, Stock.binary(Fixtures.order("a")));
        assertThat(deserializer(with(LATEST)).deserialize("latest", old))
                .hasToString(Fixtures.newerStripped("a").toString());
        assertThatThrownBy(() -> serializer(with("use.schema.id=" + older)).serialize("latest", Fixtures.newer("a")))
                .hasMessageContaining("no field Order.note");
        assertThat(serializer(with("use.schema.id=" + older, "id.compatibility.strict=false"))
                        .serialize("latest", Fixtures.newer("a")))
                .isEqualTo(old);
        assertThatThrownBy(() -> serializer(with(LATEST)).serialize("absent", Fixtures.order("a")))
                .hasMessageContaining("absent-value has no version");
        assertThatThrownBy(() -> deserializer(with()).deserialize("latest", Apicurio.framed(999_999, new byte[0])))
                .hasMessageContaining("no schema with the id 999999");
    }

    @Test
    void stringHintsStayOnlyWhenAsked() {
        serializer(with(REGISTER)).serialize("bare", Fixtures.order("a"));
        serializer(with(REGISTER, "avro.remove.java.properties=false")).serialize("hinted", Fixtures.order("a"));
        assertThat(List.of("bare", "hinted"))
                .map(topic -> new Curl(Apicurio.url() + "/subjects/" + topic + "-value/versions/1")
                        .get()
                        .text()
                        .contains("avro.java.string"))
                .containsExactly(false, true);
    }

    @Test
    void ofTwinsTheOneWithTheExactTextIsChosen() {
        String exact = Order.SCHEMA$.toString();
        int hinted = Apicurio.register("twins-value", exact);
        int bare = Apicurio.register("twins-value", SchemaText.withoutStringHints(Order.SCHEMA$));
        int documented = Apicurio.register("twins-value", exact.replaceFirst("\\{", "{\"doc\":\"Newer\","));
        assertThat(List.of(hinted, bare, documented)).doesNotHaveDuplicates();
        Map.of("max.retries=3", hinted, REGISTER, hinted, "avro.remove.java.properties=true", bare)
                .forEach((setting, id) -> assertThat(serializer(with(setting)).serialize("twins", Fixtures.order("a")))
                        .as(setting)
                        .isEqualTo(Apicurio.framed(id, Stock.binary(Fixtures.order("a")))));

        // This is the text that release 0.2.0 registers.
        int earlier = Apicurio.register("earlier-value", SchemaText.withoutStringHints(Order.SCHEMA$));
        assertThat(serializer(with(REGISTER)).serialize("earlier", Fixtures.order("a")))
                .isEqualTo(Apicurio.framed(earlier, Stock.binary(Fixtures.order("a"))));
        assertThat(List.of("twins-value", "earlier-value"))
                .map(Apicurio::versions)
                .containsExactly("[1,2,3]", "[1]");
    }

    @Test
    void logicalTypesAreConvertedWhenAsked() {
        GenericRecord record =
                new GenericData.Record(Notation.schema(named("x.Paid", "at:timestamp-millis?", "sums:decimal(4,2)[]")));
        record.put("at", Instant.ofEpochMilli(5));
        record.put("sums", List.of(new BigDecimal("12.34")));
        byte[] message = serializer(with(REGISTER)).serialize("paid", record);
        GenericRecord converted = (GenericRecord)
                deserializer(with("avro.use.logical.type.converters=true")).deserialize("paid", message);
        assertThat(List.of(converted.get("at"), converted.get("sums")))
                .containsExactly(record.get("at"), record.get("sums"));
        assertThat(((GenericRecord) deserializer(with()).deserialize("paid", message)).get("at"))
                .isEqualTo(5L);
        assertThatThrownBy(() -> deserializer(with(SPECIFIC)).deserialize("paid", message))
                .hasMessageContaining("no generated class for x.Paid");
    }

    @Test
    void ofATypeReferencedAtTwoVersionsTheFirstIsTaken() {
        Apicurio.register("y.Money", named("y.Money", "cents:int"));
        Apicurio.register("y.Money", named("y.Money", "cents:int", "currency:string=''"));
        Apicurio.register("y.Net", named("y.Net", "m:y.Money"), "y.Money/1");
        Apicurio.register("y.Tax", named("y.Tax", "m:y.Money"), "y.Money/2");
        int id = Apicurio.register("bills-value", named("y.Bill", "net:y.Net", "tax:y.Tax"), "y.Net/1", "y.Tax/1");
        assertThat(deserializer(with()).deserialize("bills", Apicurio.framed(id, new byte[] {2, 4})))
                .hasToString(Notation.json("{'net': {'m': {'cents': 1}}, 'tax': {'m': {'cents': 2}}}"));
    }

    @EnableKafkaStreams
    static class Streams {
        void take(Order order) {}
    }

    @Test
    void theSerdeRunsATopologyWithAStoreAndTakesBootsRegistry() {
        boot(
                        "avro.http.registry.register=true",
                        "avro.http.registry.subject=streams-{record}",
                        "spring.kafka.streams.application-id=totals",
                        "spring.kafka.streams.auto-startup=false",
                        "spring.kafka.streams.state-dir=target/streams",
                        "spring.kafka.streams.properties.default.key.serde=" + AvroKafkaSerde.class.getName(),
                        "spring.kafka.streams.properties.default.value.serde=" + AvroKafkaSerde.class.getName())
                .withConfiguration(AutoConfigurations.of(KafkaAutoConfiguration.class))
                .withUserConfiguration(Streams.class)
                .run(context -> {
                    StreamsBuilder builder = new StreamsBuilder();
                    builder.<String, Order>stream("in")
                            .groupByKey()
                            .reduce(
                                    (first, next) -> Fixtures.order(first.getId() + next.getId()),
                                    Materialized.as(Stores.inMemoryKeyValueStore("joined")))
                            .toStream()
                            .to("out");
                    Serde<Order> orders = new AvroKafkaSerde<>(Order.class);
                    orders.configure(with(REGISTER), false);
                    Serde<String> keys = new AvroKafkaSerde<>();
                    keys.configure(with(REGISTER), true);
                    try (TopologyTestDriver driver = new TopologyTestDriver(
                            builder.build(),
                            context.getBean(StreamsBuilderFactoryBean.class).getStreamsConfiguration())) {
                        List.of("a", "b")
                                .forEach(id -> driver.createInputTopic("in", keys.serializer(), orders.serializer())
                                        .pipeInput("k", Fixtures.order(id)));
                        assertThat(driver.createOutputTopic("out", keys.deserializer(), orders.deserializer())
                                        .readKeyValuesToMap())
                                .isEqualTo(Map.of("k", Fixtures.order("ab")));
                    }
                });
    }
}
