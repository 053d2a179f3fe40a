package dev.avrohttp.registry;

import static dev.avrohttp.support.Notation.named;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.autoconfigure.AvroHttpAutoConfiguration;
import dev.avrohttp.compatibility.IncompatibleSchemaException;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import dev.avrohttp.web.App;
import dev.avrohttp.web.Client;
import dev.avrohttp.web.Curl;
import dev.avrohttp.web.Stack;
import java.net.URI;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.ParameterizedTypeReference;

@Tag("registry")
class RealRegistryTest {
    private static final String CONFLUENT = "application/avro;framing=confluent";

    /** The schema as it stands in a source file, without the generator's marks on its strings. */
    private static final String SOURCE =
            Order.SCHEMA$.toString().replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"");

    static class Service {
        void take(Order order) {}
    }

    private static ApplicationContextRunner app(String subject) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AvroHttpAutoConfiguration.class))
                .withBean(Service.class)
                .withPropertyValues(
                        "avro.http.registry.url=" + Apicurio.url() + "/",
                        "avro.http.registry.subject=" + subject,
                        "avro.http.registry.timeout=20s");
    }

    @ParameterizedTest
    @EnumSource(Stack.class)
    void confluentFramingIsReadAndWrittenOnBothStacks(Stack stack) {
        int own = Apicurio.register("dev.avrohttp.fixture.v1.Order", SOURCE);
        int newer = Apicurio.register("newer", dev.avrohttp.fixture.v2.Order.SCHEMA$.toString());
        try (App app = App.start(
                stack,
                "avro.http.registry.url=" + Apicurio.url(),
                "avro.http.registry.timeout=20s",
                "avro.http.registry.subjects[dev.avrohttp.fixture.v2.Order]=newer",
                "management.endpoint.health.show-details=always")) {
            Curl.Answer answer = app.curl("/echo")
                    .accept(CONFLUENT)
                    .post(CONFLUENT, Apicurio.framed(newer, Stock.binary(Fixtures.newer("a"))));
            assertThat(answer.is(200, CONFLUENT).bytes())
                    .isEqualTo(Apicurio.framed(own, Stock.binary(Fixtures.order("a"))));
            for (Client.Kind kind : Client.Kind.values()) {
                assertThat(Client.of(kind, app, app.url())
                                .post(
                                        "/echo",
                                        CONFLUENT,
                                        Fixtures.newer("b"),
                                        ParameterizedTypeReference.<Order>forType(Order.class)))
                        .isEqualTo(Fixtures.order("b"));
            }
            app.curl("/echo")
                    .post(CONFLUENT, Apicurio.framed(999_999, new byte[3]))
                    .isProblem(415, "$", "999999");
            assertThat(app.curl("/actuator/health")
                            .get()
                            .json()
                            .at("/components/avroRegistry/status")
                            .asString())
                    .isEqualTo("UP");
        }
    }

    @Test
    void aSchemaRegisteredFromItsSourceKeepsItsIdAndGetsNoNewVersion() {
        assertThat(SOURCE).isNotEqualTo(Order.SCHEMA$.toString());
        int id = Apicurio.register("source", SOURCE);
        app("source")
                .withPropertyValues("avro.http.registry.register=true")
                .run(context -> assertThat(
                                new Wire(context.getBean(AvroCodec.class)).write(Fixtures.order("a"), CONFLUENT))
                        .startsWith(Apicurio.framed(id, new byte[0])));
        assertThat(Apicurio.versions("source")).isEqualTo("[1]");
    }

    @Test
    void nothingIsRegisteredUnlessThePropertySaysSo() {
        app("fresh-{record}")
                .run(context -> Wire.assertRefused(
                        () -> new Wire(context.getBean(AvroCodec.class)).write(Fixtures.order("a"), CONFLUENT),
                        500,
                        "avro.http.registry.register"));
        assertThat(Apicurio.versions("fresh-dev.avrohttp.fixture.v1.Order")).contains("40401");
        app("fresh-{record}")
                .withPropertyValues("avro.http.registry.register=true", "avro.http.registry.check-compatibility=true")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(Apicurio.versions("fresh-dev.avrohttp.fixture.v1.Order")).isEqualTo("[1]");
    }

    @Test
    void referencesResolveAtTheVersionsStatedAndASharedOneOnce() {
        Apicurio.register("x.Money", named("x.Money", "cents:int"));
        Apicurio.register("x.Money", named("x.Money", "currency:string=''", "cents:int"));
        Apicurio.register("x.Net", named("x.Net", "m:x.Money"), "x.Money/1");
        Apicurio.register("x.Tax", named("x.Tax", "m:x.Money"), "x.Money/1");
        int id = Apicurio.register("x.Bill", named("x.Bill", "net:x.Net", "tax:x.Tax"), "x.Net/1", "x.Tax/1");
        app("{record}").run(context -> {
            Wire wire = new Wire(context.getBean(AvroCodec.class));
            GenericRecord bill = wire.read(GenericRecord.class, CONFLUENT, Apicurio.framed(id, new byte[] {2, 4}));
            assertThat(wire.show(bill)).isEqualTo("{'net':{'m':{'cents':1}},'tax':{'m':{'cents':2}}}");
            assertThat(wire.write(bill, CONFLUENT)).isEqualTo(Apicurio.framed(id, new byte[] {2, 4}));
        });
    }

    @Test
    void anIncompatibleSchemaStopsStartUpWithTheRegistrysReason() {
        Apicurio.register("strict", named("dev.avrohttp.fixture.v1.Order", "id:int"));
        Stock.unchecked(() -> java.net.http.HttpClient.newHttpClient()
                .send(
                        java.net.http.HttpRequest.newBuilder(URI.create(Apicurio.url() + "/config/strict"))
                                .header("Content-Type", Wire.JSON)
                                .PUT(java.net.http.HttpRequest.BodyPublishers.ofString(
                                        "{\"compatibility\":\"BACKWARD\"}"))
                                .build(),
                        java.net.http.HttpResponse.BodyHandlers.discarding()));
        app("strict")
                .withPropertyValues("avro.http.registry.check-compatibility=true")
                .run(context -> assertThat(context)
                        .getFailure()
                        .isInstanceOf(IncompatibleSchemaException.class)
                        .hasMessageContainingAll("subject strict", "STRING", "INT"));
        app("unchecked")
                .withPropertyValues("avro.http.registry.check-subjects.strict=" + Order.class.getName())
                .run(context ->
                        assertThat(context).getFailure().hasMessageContainingAll("subject strict", "STRING", "INT"));
        app("strict")
                .withPropertyValues("avro.http.registry.register=true")
                .run(context -> assertThat(context).getFailure().hasMessageContaining("the registry refuses it"));
    }
}
