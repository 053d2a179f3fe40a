package dev.avrohttp.codec;

import static dev.avrohttp.support.Notation.named;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.binary.Compilation;
import dev.avrohttp.internal.codec.binary.RecordReader;
import dev.avrohttp.internal.codec.binary.RecordWriter;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.RecordStreamEncoder;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.Projector;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Containers that other people's libraries write, and schemas that are not one record. */
class ForeignContainerTest {
    private static final Schema UNION =
            Notation.schema("[" + named("A", "v:int") + "," + named("B", "v:int") + ",'string']");

    private final Wire wire = Wire.create();

    private static byte[] container(String schema, String datum) {
        return FuzzTargets.container(Notation.utf8(schema), Notation.hex(datum));
    }

    private List<?> generic(String type, byte[] body) {
        return (List<?>) wire.read(Wire.listOf(null), type, body);
    }

    @ParameterizedTest
    @ValueSource(strings = {"com.my-company", "example.Outer$", "9 lives", "a\\r\\nb", "q\\\"uote"})
    void anyNameIsReadAndStaysText(String name) {
        byte[] body = container(
                "{'type':'record','name':'R','namespace':'" + name + "','fields':[{'name':'" + name
                        + "','type':{'type':'enum','name':'an-enum','symbols':['" + name + "']}}]}",
                "00");
        List<?> records = generic(Wire.AVRO, body);
        assertThat(Stock.records(wire.write(records, Wire.CONTAINER))).isEqualTo(Stock.records(body));
        assertThat(new String(wire.write(records, Wire.JSON), UTF_8))
                .isEqualTo("[{\"" + name + "\":\"" + name + "\"}]");
        Wire.assertRefused(() -> wire.read(Item.class, Wire.AVRO, body), 422, ".R");

        Schema schema = Stock.records(body).get(0).getSchema();
        assertThat(wire.types()
                        .catalog()
                        .find(SchemaNormalization.parsingFingerprint64(schema))
                        .id())
                .isEqualTo(Fixtures.id(schema));
    }

    @Test
    void aNameThatUtf8CannotHoldIsRefused() {
        Wire.assertRefused(() -> generic(Wire.AVRO, container(named("a\\ud800"), "")), 400, "surrogate");
        Wire.assertRefused(() -> generic(Wire.AVRO, container(named(""), "")), 400, "no name");
    }

    @Test
    void aUnionOfRecordsComesBackInEveryFormat() {
        byte[] body = Stock.container(
                UNION, "null", List.of(Notation.hex("00 02"), Notation.hex("02 04"), Notation.hex("00 06")));
        List<GenericRecord> sent = Stock.records(body);
        List<?> records = generic(Wire.AVRO, body);
        assertThat(records).isEqualTo(sent);
        assertThat(Stock.records(wire.write(records, Wire.CONTAINER))).isEqualTo(sent);
        assertThat(wire.show(records)).isEqualTo("[{'A':{'v':1}},{'B':{'v':2}},{'A':{'v':3}}]");
        assertThat(wire.show(records.get(1))).isEqualTo("{'v':2}");
        for (String type : List.of(Wire.AVRO, Wire.JSON, Wire.AVRO_JSON)) {
            List<?> again =
                    generic(type + ";schema=" + Fixtures.id(Schema.createArray(UNION)), wire.write(records, type));
            assertThat(Stock.records(wire.write(again, Wire.CONTAINER)))
                    .as(type)
                    .isEqualTo(sent);
        }

        RecordStreamEncoder stream =
                wire.bodies().binary().containerEncoder(BodyType.of(null), false, Projector.NONE, MemoryAccount.NONE);
        records.forEach(stream::add);
        assertThat(Stock.records(stream.take(true).toArray())).isEqualTo(sent);
    }

    @Test
    void aValueThatIsNoRecordIsRefusedByItsType() {
        Wire.assertRefused(() -> generic(Wire.AVRO, container("'int'", "02")), 422, "Expected a record", "found int");
        Wire.assertRefused(() -> generic(Wire.AVRO, container(UNION.toString(), "04 00")), 422, "found string");
        String id = Fixtures.id(Notation.schema("'int'"));
        Wire.assertRefused(
                () -> wire.read(GenericRecord.class, Wire.JSON + ";schema=" + id, Notation.utf8("1")),
                422,
                "found int");
    }

    @Test
    void anEmptyListIsReadWhateverItsItemsAre() {
        Schema other = Notation.schema(named("Item", "sku:string"));
        assertThat(wire.read(Wire.listOf(Item.class), Wire.AVRO, Stock.container(other, "null", List.of())))
                .isEqualTo(List.of());
        assertThat(wire.read(
                        Wire.listOf(Item.class),
                        Wire.AVRO + ";schema=" + Fixtures.id(Schema.createArray(other)),
                        new byte[1]))
                .isEqualTo(List.of());
        Wire.assertRefused(
                () -> wire.read(
                        Wire.listOf(Item.class), Wire.AVRO, Stock.container(other, "null", List.of(new byte[1]))),
                422,
                "$.quantity");
    }

    @Test
    void aSchemaOfAnyTypeCanBeBoundReadAndWritten() {
        Binding events = BindingFactory.union(List.of(BindingFactory.of(Item.class), BindingFactory.of(Order.class)));
        Map<Binding, Object> values = new IdentityHashMap<>();
        values.put(events, Fixtures.order("a"));
        values.put(BindingFactory.array(events), List.of(new Item("k", 1), Fixtures.order("b")));
        values.put(BindingFactory.generic(Notation.schema("'string'")), "key");
        values.put(BindingFactory.generic(Notation.schema("['null','long']")), null);
        Compilation compilation = new Compilation(true, name -> {});
        values.forEach((binding, value) -> {
            BinaryOutput out = new BinaryOutput(8, Limits.DEFAULT);
            new RecordWriter(binding, compilation).write(value, out, 10);
            byte[] bytes = out.bytes().toArray();
            assertThat(bytes).isEqualTo(Stock.binary(binding.schema(), value));
            RecordReader reader = new RecordReader(
                    new KnownSchema(binding.schema(), KnownSchema.Origin.REGISTRY),
                    binding,
                    Limits.DEFAULT,
                    compilation);
            assertThat(reader.read(new BinaryInput(bytes, 0, bytes.length, Limits.DEFAULT), 10))
                    .isEqualTo(value);
        });
    }

    @Test
    void anXzBlockWithTheLargestDictionaryIsReadIfItFitsTheBudget() throws IOException {
        byte[] body = getClass().getResourceAsStream("/xz-preset9.avro").readAllBytes();
        assertThat(readWithin(100 << 20, body)).isEqualTo(Stock.records(body));
        Wire.assertRefused(() -> readWithin(32 << 20, body), 413, "avro.http.limits.max-memory");
    }

    private static Object readWithin(long memory, byte[] body) {
        DefaultAvroCodec codec =
                DefaultAvroCodec.of(AvroCodec.builder().maxMemory(memory).build());
        try (MemoryAccount account = codec.budget().open()) {
            return codec.binary()
                    .read(Bytes.of(body), Wire.listOf(null), Framing.CONTAINER, null, SchemaMemory.NONE, account);
        }
    }
}
