package dev.avrohttp.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.binary.Compilation;
import dev.avrohttp.internal.codec.binary.Planner;
import dev.avrohttp.internal.codec.binary.RecordReader;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.binding.GeneratedClasses;
import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Generator;
import dev.avrohttp.support.Masked;
import dev.avrohttp.support.RandomAvro;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;

/** The interpreter and the compiler agree with stock Avro, over random schemas and values. */
class AgreementProperties {
    private static final List<Class<?>> CLASSES = new ArrayList<>();
    private static final Map<Class<?>, Schema> EARLIER = new LinkedHashMap<>();
    private static final Wire COMPILED = Wire.create();
    private static final Wire INTERPRETED = Wire.create(false, Limits.DEFAULT);

    @BeforeContainer
    static void generate() {
        List<Schema> schemas = new ArrayList<>(List.of(new RandomAvro(300, "wide", true).record(300, 1)));
        IntStream.range(0, 24).forEach(seed -> schemas.add(new RandomAvro(seed, "p" + seed, true).record(1 + seed, 3)));
        CLASSES.addAll(Generator.USUAL.classes(schemas));
        CLASSES.addAll(Generator.DEFAULTS.classes(schemas));
        Map<Schema, Schema> writers = new LinkedHashMap<>();
        for (int seed = 0; seed < 30; seed++) {
            RandomAvro random = new RandomAvro(seed, "e" + seed, false);
            Schema writer = random.record(2 + seed, 3);
            writers.put(random.evolve(writer), writer);
        }
        Iterator<Schema> earlier = writers.values().iterator();
        Generator.USUAL.classes(List.copyOf(writers.keySet())).forEach(type -> EARLIER.put(type, earlier.next()));
    }

    @Property(tries = 600, seed = "1")
    void genericRecordsAgreeInEveryFormat(@ForAll long seed) {
        RandomAvro random = new RandomAvro(seed, "g", true);
        GenericRecord value = random.value(random.record(6, 3));
        Wire wire = Wire.create();
        agree(wire, BodyType.of(null), wire.know(value.getSchema()).substring(Wire.AVRO.length()), value);
    }

    @Property(tries = 25, seed = "2")
    void generatedClassesAgreeOnBothPaths(@ForAll long seed) {
        for (Class<?> type : CLASSES) {
            GenericRecord value = new RandomAvro(seed, "", true).value(GeneratedClasses.schemaOf(type));
            agree(COMPILED, BodyType.of(type), "", value);
            agree(INTERPRETED, BodyType.of(type), "", value);
            // The compiled code alone: behind it, the interpreter would cover for a failure.
            byte[] bytes = Stock.binary(value);
            BinaryOutput out = new BinaryOutput(1, Limits.DEFAULT);
            COMPILED.types()
                    .of(type)
                    .writer()
                    .compiled()
                    .write(compiledRead(COMPILED.types().of(type).reader(), bytes), out, 200);
            assertThat(out.bytes().toArray()).isEqualTo(bytes);
        }
    }

    private static Object compiledRead(RecordReader reader, byte[] bytes) {
        BinaryInput in = new BinaryInput(bytes, 0, bytes.length, Limits.DEFAULT);
        Object record = reader.compiled().read(in, 200);
        in.requireEnd();
        return record;
    }

    private static void agree(Wire wire, BodyType target, String id, GenericRecord value) {
        Schema schema = value.getSchema();
        byte[] bytes = Stock.binary(value);
        Object read = wire.read(target, Wire.AVRO + id, bytes);
        assertThat(Stock.binary(schema, read))
                .as("our values, written by stock Avro")
                .isEqualTo(bytes);
        assertThat(wire.write(read, Wire.AVRO)).as("our bytes").isEqualTo(bytes);
        assertThat(wire.write(value, Wire.AVRO))
                .as("stock Avro's values, written by us")
                .isEqualTo(bytes);
        assertThat(wire.write(wire.read(target, Wire.AVRO_JSON + id, Stock.json(value)), Wire.AVRO))
                .as("stock Avro's JSON")
                .isEqualTo(bytes);
        assertThat(Stock.readJson(schema, wire.write(read, Wire.AVRO_JSON)))
                .as("our Avro JSON")
                .isEqualTo(Stock.read(schema, bytes));
        assertThat(wire.write(wire.read(target, Wire.JSON + id, wire.write(read, Wire.JSON)), Wire.AVRO))
                .as(() -> wire.show(read) + " of " + schema)
                .isEqualTo(bytes);
    }

    @Property(tries = 600, seed = "3")
    void evolvedSchemasResolveAsInStockAvro(@ForAll long seed) {
        RandomAvro random = new RandomAvro(seed, "g", false);
        Schema writer = random.record(6, 3);
        Schema reader = random.evolve(writer);
        byte[] bytes = Stock.binary(random.value(writer));
        Object read = new RecordReader(
                        new KnownSchema(writer, KnownSchema.Origin.PEER),
                        BindingFactory.generic(reader),
                        Limits.DEFAULT,
                        new Compilation(false, name -> {}))
                .read(new BinaryInput(bytes, 0, bytes.length, Limits.DEFAULT), 200);
        assertResolved(read, writer, reader, bytes);
        assertThat(Planner.breaks(writer, reader)).isEmpty();
    }

    @Property(tries = 25, seed = "4")
    void evolvedClassesResolveAsInStockAvroOnBothPaths(@ForAll long seed) {
        EARLIER.forEach((type, writer) -> {
            byte[] bytes = Stock.binary(new RandomAvro(seed, "", false).value(writer));
            Schema reader = GeneratedClasses.schemaOf(type);
            COMPILED.know(writer);
            assertResolved(
                    compiledRead(
                            COMPILED.types()
                                    .of(type)
                                    .reader(COMPILED.types()
                                            .catalog()
                                            .find(Fixtures.id(writer))
                                            .item()),
                            bytes),
                    writer,
                    reader,
                    bytes);
            assertResolved(INTERPRETED.read(type, INTERPRETED.know(writer), bytes), writer, reader, bytes);
        });
    }

    @Property(tries = 600, seed = "7")
    void aProjectedRecordResolvesAsTheWholeOneDoesInStockAvro(@ForAll long seed) {
        RandomAvro random = new RandomAvro(seed, "g", false);
        Schema writer = random.record(6, 3);
        Schema reader = random.evolve(writer);
        GenericRecord value = random.value(writer);
        Wire wire = Wire.create();
        FieldMask mask = wire.types()
                .generic(reader)
                .useOf(new KnownSchema(writer, KnownSchema.Origin.PEER))
                .mask();
        KnownSchema projected = mask.project();
        byte[] bytes = new Masked(mask.text()).write(wire, value);

        assertResolved(
                wire.types()
                        .generic(reader)
                        .reader(projected)
                        .read(new BinaryInput(bytes, 0, bytes.length, Limits.DEFAULT), 200),
                writer,
                reader,
                Stock.binary(value));
        assertThat(wire.types().generic(reader).useOf(projected).mask().keepsAll())
                .as("nothing is sent that is not read")
                .isTrue();
    }

    /** Stock Avro resolves the whole record to the projected schema, and writes what is left. */
    @Property(tries = 4, seed = "8")
    void anyMaskLeavesTheBytesThatStockAvroWritesOnBothPaths(@ForAll long seed) {
        Random random = new Random(seed);
        for (Class<?> type : CLASSES) {
            Schema whole = GeneratedClasses.schemaOf(type);
            byte[] bytes = Stock.binary(new RandomAvro(seed, "", true).value(whole));
            FieldMask mask = new FieldMask(
                    COMPILED.types().of(type).fields(),
                    BitSet.valueOf(random.longs(20).toArray()));
            Schema projected = mask.project().schema();
            GenericRecord expected = Stock.read(whole, projected, bytes);

            for (Wire wire : List.of(COMPILED, INTERPRETED)) {
                byte[] written = new Masked(mask.text()).write(wire, wire.read(type, Wire.AVRO, bytes));
                assertThat(Stock.read(projected, written)).isEqualTo(expected);
                assertThat(written).hasSameSizeAs(Stock.binary(expected));
            }
        }
    }

    private static void assertResolved(Object read, Schema writer, Schema reader, byte[] bytes) {
        assertThat(Stock.read(reader, Stock.binary(reader, read)))
                .isEqualTo(Stock.read(reader, Stock.binary(Stock.read(writer, reader, bytes))));
    }

    @Property(tries = 25, seed = "5")
    void anUntouchedLosslessRecordIsWrittenBackByteForByte(@ForAll long seed) {
        EARLIER.forEach((type, writer) -> {
            byte[] bytes = Stock.binary(new RandomAvro(seed, "", false).value(writer));
            assertThat(COMPILED.write(
                            COMPILED.read(
                                    new BodyType.Generated(BodyType.Kind.RECORD, type, true),
                                    COMPILED.know(writer),
                                    bytes),
                            Wire.AVRO))
                    .isEqualTo(bytes);
        });
    }

    @Property(tries = 5, seed = "6")
    void everyProperPrefixIsRefused(@ForAll long seed) {
        for (Class<?> type : CLASSES.subList(1, 12)) {
            Object record = COMPILED.read(
                    type,
                    Wire.AVRO,
                    Stock.binary(new RandomAvro(seed, "", true).value(GeneratedClasses.schemaOf(type))));
            for (String format : List.of(
                    Wire.AVRO, Wire.CONTAINER, Wire.AVRO + ";framing=single-object", Wire.JSON, Wire.AVRO_JSON)) {
                byte[] body = COMPILED.write(record, format);
                IntStream.range(0, body.length)
                        .forEach(length -> Wire.assertRefused(
                                () -> COMPILED.read(type, format, Arrays.copyOf(body, length)), 400, "Expected"));
            }
        }
    }
}
