package dev.avrohttp.support;

import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Status;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;

/** Records of the two versions of the test schemas. */
public final class Fixtures {
    public static final String ORDER_JSON =
            Notation.json("{'id':'a','status':'PAID','items':[{'sku':'k','quantity':2}]}");

    private Fixtures() {}

    public static Order order(String id) {
        return new Order(id, Status.PAID, new ArrayList<>(List.of(new Item("k", 2))));
    }

    /** An old service sees this as {@link #order}. */
    public static dev.avrohttp.fixture.v2.Order newer(String id) {
        return newer(id, "gift", "red");
    }

    /** What {@link #newer} is after an old service has had it. */
    public static dev.avrohttp.fixture.v2.Order newerStripped(String id) {
        return newer(id, "", null);
    }

    private static dev.avrohttp.fixture.v2.Order newer(String id, String note, String colour) {
        return new dev.avrohttp.fixture.v2.Order(
                note,
                id,
                dev.avrohttp.fixture.v2.Status.PAID,
                new ArrayList<>(List.of(new dev.avrohttp.fixture.v2.Item(colour, "k", 2))));
    }

    public static String id(Schema schema) {
        return WriterSchema.of(schema, KnownSchema.Origin.PEER).id();
    }
}
