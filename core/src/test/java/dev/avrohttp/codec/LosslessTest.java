package dev.avrohttp.codec;

import static dev.avrohttp.support.Notation.named;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.Lossless;
import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Status;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;

class LosslessTest {
    private static final BodyType TYPE = new BodyType.Generated(BodyType.Kind.RECORD, Order.class, true);
    private static final String NEWER =
            "{'note':'gift','id':'a','status':'SHIPPED','items':[{'colour':'red','sku':'k','quantity':1},{'colour':'blue','sku':'k','quantity':1},{'colour':'green','sku':'m','quantity':3}]}";

    private final Wire wire = Wire.create();
    private final Lossless<Order> body = read(dev.avrohttp.fixture.v2.Order.SCHEMA$, NEWER);

    @SuppressWarnings("unchecked")
    private Lossless<Order> read(Schema writer, String json) {
        GenericRecord sent =
                wire.read(GenericRecord.class, wire.know(writer).replace(Wire.AVRO, Wire.JSON), Notation.utf8(json));
        return (Lossless<Order>) wire.read(TYPE, Wire.CONTAINER, Stock.container(sent));
    }

    private String written(Lossless<Order> changed) {
        return wire.show(Stock.records(wire.write(changed, Wire.CONTAINER)).get(0));
    }

    @Test
    void unknownFieldsAndSymbolsSurviveAChange() {
        assertThat(body.get().getStatus()).isEqualTo(Status.NEW);
        body.get().setId("b");
        body.get().getItems().get(1).setQuantity(9);
        assertThat(written(body))
                .isEqualTo(NEWER.replace("'a'", "'b'")
                        .replace("'blue','sku':'k','quantity':1", "'blue','sku':'k','quantity':9"));
    }

    @Test
    void aChangedSymbolReplacesTheUnknownOne() {
        body.get().setStatus(Status.PAID);
        assertThat(written(body)).isEqualTo(NEWER.replace("SHIPPED", "PAID"));
    }

    @Test
    void itemsKeepTheirFieldsWhenReorderedRemovedOrAdded() {
        List<Item> items = body.get().getItems();
        items.remove(0);
        Collections.reverse(items);
        items.add(items.get(0));
        assertThat(written(body))
                .endsWith(
                        "[{'colour':'green','sku':'m','quantity':3},{'colour':'blue','sku':'k','quantity':1},{'colour':'green','sku':'m','quantity':3}]}");
    }

    @Test
    void aDeepCopyKeepsThemToo() {
        List<Item> copies = body.get().getItems().stream()
                .map(item -> new Item(item.getSku(), item.getQuantity()))
                .collect(Collectors.toList());
        copies.add(new Item("new", 1));
        assertThat(written(body.with(new Order("a", Status.NEW, copies))))
                .isEqualTo(NEWER.replace("]}", ",{'colour':null,'sku':'new','quantity':1}]}"));
    }

    @Test
    void anItemThatCannotBeTracedFailsWithItsField() {
        body.get().getItems().set(2, new Item("m", 4));
        Wire.assertRefused(() -> written(body), 500, "$.items", "would be lost");
    }

    @Test
    void aFieldThatTheWriterLacksMustKeepItsDefault() {
        Lossless<Order> older = read(Notation.schema(named("Order", "id:string")), "{'id':'a'}");
        assertThat(written(older)).isEqualTo("{'id':'a'}");
        older.get().setStatus(Status.PAID);
        Wire.assertRefused(() -> written(older), 500, "$.status", "no such field");
    }

    @Test
    void aNewItemFailsIfTheWriterRequiresAFieldThatTheClassLacks() {
        Lossless<Order> strict = read(
                Notation.schema(named(
                        "Order",
                        "id:string",
                        "items:" + named("Item", "sku:string", "quantity:int", "size:int") + "[]")),
                "{'id':'a','items':[]}");
        strict.get().getItems().add(new Item("k", 1));
        Wire.assertRefused(() -> written(strict), 500, "$.items[0].size");
    }

    @Test
    void jsonWithAnUnknownFieldIsRefusedSinceItBringsNoSchema() {
        Wire.assertRefused(() -> wire.read(TYPE, Wire.JSON, Notation.utf8(NEWER)), 400, "$.note", "unknown");
    }
}
