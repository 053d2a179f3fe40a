package dev.avrohttp.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.fixture.all.Everything;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Payment;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.projection.Projectable;
import dev.avrohttp.internal.codec.projection.ProjectionCache;
import dev.avrohttp.internal.codec.projection.Projector;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Forked;
import dev.avrohttp.support.Masked;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.RandomAvro;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.time.Duration;
import java.util.BitSet;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** The text of a mask, and what a peer can make a server spend with it. */
class MaskTest {
    private static final Schema WIDE = new RandomAvro(1, "wide", false).record(40, 1);

    private final Wire wire = Wire.create();
    private final RecordType order = wire.types().of(Order.class);

    private static FieldMask mask(RecordType type, long bits) {
        return new FieldMask(type.fields(), BitSet.valueOf(new long[] {bits}));
    }

    /** The manual's page on the protocol has this example. */
    @Test
    void fieldsAreNumberedRecordByRecordFromTheLowestBit() {
        FieldMask mask = FieldMask.parse(order.fields(), "FQ");

        assertThat(order.fieldNames())
                .containsExactly("Order.id", "Order.status", "Order.items", "Item.sku", "Item.quantity");
        assertThat(Stock.read(mask.project().schema(), new Masked("FQ").write(wire, Fixtures.order("a"))))
                .hasToString("{\"id\": \"a\", \"items\": [{\"quantity\": 2}]}");
    }

    /** Too short, too long, padded, with a bit past the last field, with a bit past the last byte, and not Base64 for URLs. */
    @ParameterizedTest
    @ValueSource(strings = {"", "F", "FQA", "FQ==", "NQ", "FR", "F/", "FQ FQ", "\u00e9\u00e9"})
    void aTextThatDoesNotFitIsNoMask(String text) {
        assertThat(FieldMask.parse(order.fields(), text)).isNull();
    }

    @Test
    void aProjectionKeepsLogicalTypesAndSensitiveMarks() {
        assertThat(mask(wire.types().of(Payment.class), 0b100)
                        .project()
                        .schema()
                        .getFields())
                .singleElement()
                .satisfies(
                        amount -> assertThat(FieldBinding.isSensitive(amount)).isTrue())
                .extracting(amount -> amount.schema().getLogicalType().getName())
                .isEqualTo("decimal");
    }

    @Test
    void aFieldThatTheReaderWouldRefuseIsStillSent() {
        Schema writer = Notation.schema(Notation.named("Order", "extra:int", "id:string", "status:int"));

        assertThat(order.useOf(new KnownSchema(writer, KnownSchema.Origin.PEER))
                        .mask()
                        .keepsAll())
                .isTrue();
    }

    @Test
    void newMasksAreCompiledInOneBurstAndThenTwiceASecond() {
        AtomicLong clock = new AtomicLong();
        ProjectionCache cache = new ProjectionCache(Limits.DEFAULT, clock::get);
        RecordType type = wire.types().generic(WIDE);
        LongUnaryOperator made = first -> LongStream.range(first, first + 1000)
                .filter(bits -> cache.writer(type, mask(type, bits)) != null)
                .count();

        assertThat(made.applyAsLong(0)).isEqualTo(64);
        assertThat(made.applyAsLong(0)).as("those that are kept need no turn").isEqualTo(64);
        clock.addAndGet(TimeUnit.SECONDS.toNanos(3));
        assertThat(made.applyAsLong(1000)).isEqualTo(6);
        clock.addAndGet(TimeUnit.DAYS.toNanos(1));
        assertThat(made.applyAsLong(2000)).isEqualTo(64);
    }

    @Test
    void thousandsOfMasksThatAllHaveTheirTurnFitInASmallHeap() throws Exception {
        assertThat(Forked.run(
                        Forked.classPath(jar -> true),
                        Duration.ofMinutes(3),
                        "-Xmx32m",
                        "-XX:MaxMetaspaceSize=48m",
                        MaskTest.class.getName()))
                .contains("passed");
    }

    record Row(int a, int b, int c, int d, int e, int f, String g, String h, String i, String j, String k, String l) {}

    public static void main(String[] arguments) {
        AtomicLong clock = new AtomicLong();
        ProjectionCache cache = new ProjectionCache(Limits.DEFAULT, () -> clock.addAndGet(TimeUnit.SECONDS.toNanos(1)));
        Wire wire = Wire.create();
        Object record = wire.read(
                Everything.class, Wire.AVRO, Stock.binary(new RandomAvro(1, "", true).value(Everything.SCHEMA$)));
        ExactWriter writer = new ExactMapper(new JsonMapper()).writer(Row.class, Row.class, () -> null);
        Row row = new Row(1, 2, 3, 4, 5, 6, "g", "h", "i", "j", "k", "l");
        writer.write(row, WriteConditions.DEFAULT);
        Random random = new Random(31);
        Projector any = new Projector() {
            @Override
            public <W> W project(Projectable<W> whole) {
                return Objects.requireNonNull(cache.writer(
                        whole,
                        new FieldMask(
                                whole.fields(), BitSet.valueOf(random.longs(1).toArray()))));
            }
        };
        for (int turn = 0; turn < 4000; turn++) {
            wire.bodies()
                    .binary()
                    .datum(wire.types().resolve(record, BodyType.of(null)).projectedBy(any));
            writer.write(row, new WriteConditions(Limits.DEFAULT, MemoryAccount.NONE, null, () -> false, any));
        }
        System.out.println("passed");
    }
}
