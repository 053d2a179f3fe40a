package dev.avrohttp.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import dev.avrohttp.AvroAdapter;
import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroHttpException;
import dev.avrohttp.AvroRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.json.JsonMapper;

class ClassSchemaTest {

    private final AvroCodec codec = AvroCodec.create();

    @AvroRecord(name = "Purchase", namespace = "shop", aliases = "old.Order")
    record Order(
            UUID id,
            BigDecimal total,
            Instant placedAt,
            @JsonAlias("n") int count,
            OffsetDateTime due) {}

    @Test
    void aSchemaIsFixedByTheClass() {
        assertThat(codec.adapter(Order.class).schema()).hasToString("""
                {"type":"record","name":"Purchase","namespace":"shop","fields":[\
                {"name":"id","type":["null",{"type":"string","logicalType":"uuid"}],"default":null},\
                {"name":"total","type":["null",{"type":"bytes","logicalType":"big-decimal"}],"default":null},\
                {"name":"placedAt","type":["null",{"type":"long","logicalType":"timestamp-nanos"},"string"],"default":null},\
                {"name":"count","type":"int","aliases":["n"]},\
                {"name":"due","type":["null","string"],"default":null}],"aliases":["old.Order"]}""");
    }

    @Test
    void stockAvroReadsTheLogicalTypesWithNothingRounded() throws IOException {
        Order order = new Order(
                new UUID(1, 2),
                new BigDecimal("12.3400"),
                Instant.parse("2026-03-01T10:00:00.123456789Z"),
                1,
                OffsetDateTime.parse("2026-03-01T10:00+05:45"));
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        codec.adapter(Order.class).writeContainer(Stream.of(order), file);
        GenericData model = new GenericData();
        model.addLogicalTypeConversion(new Conversions.UUIDConversion());
        model.addLogicalTypeConversion(new Conversions.BigDecimalConversion());
        model.addLogicalTypeConversion(new TimeConversions.TimestampNanosConversion());

        try (DataFileStream<GenericRecord> stock = new DataFileStream<>(
                new ByteArrayInputStream(file.toByteArray()), new GenericDatumReader<>(null, null, model))) {
            GenericRecord read = stock.next();
            assertThat(List.of(
                            read.get("id"),
                            read.get("total"),
                            read.get("placedAt"),
                            read.get("due").toString()))
                    .containsExactly(order.id(), order.total(), order.placedAt(), "2026-03-01T10:00:00+05:45");
        }
        assertThat(codec.adapter(Order.class).readContainer(new ByteArrayInputStream(file.toByteArray())))
                .containsExactly(order);
    }

    @Test
    void timesAtTheEdgesOfACountOfNanosecondsComeBack() {
        AvroAdapter<Order> orders = codec.adapter(Order.class);
        Instant first = Instant.ofEpochSecond(0, Long.MIN_VALUE);
        Instant last = Instant.ofEpochSecond(0, Long.MAX_VALUE);
        for (Instant time : List.of(Instant.MIN, first.minusNanos(1), first, last, last.plusNanos(1), Instant.MAX)) {
            assertThat(orders.decode(orders.encode(new Order(null, null, time, 0, null)))
                            .placedAt())
                    .isEqualTo(time);
        }
    }

    @AvroRecord
    record Unmarked(
            @NonNull String text,
            List<@NonNull Long> numbers,
            @NonNull Optional<String> maybe) {}

    @AvroRecord
    @NullMarked
    record Marked(
            String text,
            @Nullable String note,
            List<String> texts,
            Map<String, @Nullable String> notes,
            String @Nullable [] array) {}

    @Test
    void aReferenceIsNullableUnlessItIsDeclaredNonNull() {
        assertThat(types(Unmarked.class))
                .containsExactly("'string'", "['null',{'type':'array','items':'long'}]", "['null','string']");
        assertThat(types(Marked.class))
                .containsExactly(
                        "'string'",
                        "['null','string']",
                        "{'type':'array','items':'string'}",
                        "{'type':'map','values':['null','string']}",
                        "['null',{'type':'array','items':'string'}]");
        assertThatThrownBy(() -> codec.adapter(Unmarked.class).encode(new Unmarked(null, null, Optional.empty())))
                .isInstanceOf(AvroHttpException.class)
                .hasMessage("Expected string at $.text but found null.");
    }

    private Stream<String> types(Class<?> type) {
        return codec.adapter(type).schema().getFields().stream()
                .map(field -> field.schema().toString().replace('"', '\''));
    }

    @Test
    void aGenericClassIsNamedAfterItsArguments() {
        Schema schema = codec.adapter(new TypeReference<Samples.Slice<Order>>() {}.getType())
                .schema();

        assertThat(schema.getFullName()).isEqualTo("dev.avrohttp.classes.Samples.SliceOfPurchase");
        assertThat(schema.getAliases()).containsExactly("dev.avrohttp.classes.Samples.SliceOfOrder");
    }

    @Test
    void theOrderOfFieldsDoesNotFollowReflection() {
        JsonMapper unsorted = JsonMapper.builder()
                .disable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
                .build();

        assertThat(AvroCodec.builder()
                        .mapper(() -> unsorted)
                        .build()
                        .adapter(Samples.Bean.class)
                        .schema()
                        .toString())
                .isEqualTo(codec.adapter(Samples.Bean.class).schema().toString())
                .doesNotContain("secret", "scratch", "password");
    }

    @Test
    void aSealedInterfaceIsAUnionInTheOrderOfItsNames() {
        AvroAdapter<Samples.Shape> shapes = codec.adapter(Samples.Shape.class);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        shapes.writeContainer(Stream.of(new Samples.Square(1), new Samples.Dot()), file);

        assertThat(shapes.schema().getTypes())
                .extracting(Schema::getName)
                .containsExactly("Circle", "Dot", "Group", "Square");
        assertThat(shapes.readContainer(new ByteArrayInputStream(file.toByteArray())))
                .containsExactly(new Samples.Square(1), new Samples.Dot());
    }

    @Test
    void aClassNeedsTheMarkOrItsPackage() {
        assertThatThrownBy(() -> codec.adapter(Samples.Line.class))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("@AvroRecord");
        assertThatThrownBy(() -> AvroCodec.builder()
                        .packages("dev.avrohttp.class")
                        .build()
                        .adapter(Samples.Line.class))
                .hasMessageContaining("@AvroRecord");
        assertThat(AvroCodec.builder()
                        .packages("dev.avrohttp")
                        .build()
                        .adapter(Samples.Line.class)
                        .schema()
                        .getName())
                .isEqualTo("Line");
    }
}
