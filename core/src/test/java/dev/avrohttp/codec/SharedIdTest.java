package dev.avrohttp.codec;

import static dev.avrohttp.support.Notation.named;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.Lossless;
import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;

/** Callers whose schemas differ only in what an id leaves out. */
class SharedIdTest {
    private static final BodyType LOSSLESS = new BodyType.Generated(BodyType.Kind.RECORD, Order.class, true);
    private static final byte[] DATUM = Notation.hex("02 61 00");

    private final Wire wire = Wire.create();

    private static Schema caller(String name, String colour) {
        return Notation.schema("{'doc':'" + name + "-doc','owner':'" + name + "-team','aliases':['" + name + "_alias'],"
                + named(
                                "Order",
                                "id!:{'type':'string','note':'" + name + "-note'}",
                                "items:" + named("Item", "sku:string", "quantity:int", colour) + "[]")
                        .substring(1));
    }

    private static Schema caller(String name) {
        return caller(name, "colour:string='" + name + "-default'");
    }

    private Object send(BodyType target, Schema schema) {
        return wire.read(target, Wire.CONTAINER, Stock.container(schema, "null", List.of(DATUM)));
    }

    private Object sendId(BodyType target, Schema schema) {
        return wire.read(target, Wire.AVRO + ";schema=" + Fixtures.id(schema), DATUM);
    }

    private String echo(Object body) {
        return new String(wire.write(body, Wire.CONTAINER), UTF_8);
    }

    private String withNewItem(Object body) {
        ((Order) ((Lossless<?>) body).get()).getItems().add(new Item("k", 1));
        return wire.show(body);
    }

    @Test
    void anEchoHasNothingOfAnotherCallersText() {
        assertThat(echo(send(BodyType.of(null), caller("alice")))).contains("alice-doc", "alice-default");
        assertThat(echo(sendId(BodyType.of(null), caller("bob"))))
                .doesNotContain("alice")
                .contains("\"sensitive\":true");
        assertThat(echo(send(BodyType.of(null), caller("bob"))))
                .doesNotContain("alice")
                .contains("bob-doc", "bob-default");
        assertThat(echo(sendId(BodyType.of(null), caller("alice")))).doesNotContain("bob");

        byte[] single = wire.write(Stock.read(caller("carol"), DATUM), Wire.AVRO + ";framing=single-object");
        assertThat(echo(wire.read(GenericRecord.class, Wire.AVRO, single))).doesNotContain("alice", "bob");
    }

    @Test
    void aSchemaThatTheServiceWroteIsNotPassedOnEither() {
        wire.write(Stock.read(caller("alice"), DATUM), Wire.AVRO);
        assertThat(echo(sendId(BodyType.of(null), caller("bob")))).doesNotContain("alice");
    }

    @Test
    void aNewItemGetsItsOwnCallersDefault() {
        assertThat(withNewItem(send(LOSSLESS, caller("alice")))).contains("alice-default");
        assertThat(withNewItem(send(LOSSLESS, caller("bob")))).contains("bob-default");
        KnownSchema byId =
                wire.types().catalog().find(Fixtures.id(caller("bob"))).item();
        Wire.assertRefused(() -> wire.types().requireDefaults(LOSSLESS, byId), 415, "needs the defaults");

        byte[] single = wire.write(Stock.read(caller("bob"), DATUM), Wire.AVRO + ";framing=single-object");
        Wire.assertRefused(
                () -> withNewItem(wire.read(LOSSLESS, Wire.AVRO, single)),
                500,
                "$.items[0].colour",
                "no default is known");
    }

    @Test
    void aDefaultOfNullNeedsNoContainerUntilCallersDisagree() {
        Schema optional = caller("alice", "colour:string?");
        send(LOSSLESS, optional);
        wire.types()
                .requireDefaults(
                        LOSSLESS,
                        wire.types().catalog().find(Fixtures.id(optional)).item());
        assertThat(withNewItem(sendId(LOSSLESS, optional))).contains("'colour':null");

        send(LOSSLESS, caller("bob", "colour:string?='blue'"));
        Wire.assertRefused(
                () -> wire.types()
                        .requireDefaults(
                                LOSSLESS,
                                wire.types()
                                        .catalog()
                                        .find(Fixtures.id(optional))
                                        .item()),
                415,
                "defaults");
    }

    @Test
    void jsonThatLeavesAFieldOutDoesNotGetAnotherCallersDefault() {
        Schema alice = caller("alice", "colour:['string','null']='alice-default'");
        send(BodyType.of(null), alice);
        Wire.assertRefused(
                () -> wire.read(
                        GenericRecord.class,
                        Wire.JSON + ";schema=" + Fixtures.id(alice),
                        Notation.utf8("{'id':'a','items':[{'sku':'k','quantity':1}]}")),
                400,
                "The field $.items[0].colour is missing.",
                "carries no defaults");
    }
}
