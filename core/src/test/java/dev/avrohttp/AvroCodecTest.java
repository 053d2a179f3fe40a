package dev.avrohttp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Status;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Forked;
import dev.avrohttp.support.Stock;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AvroCodecTest {
    @Test
    void aLetterBeyondAsciiIsFoundAtAnyPlaceInAStringOfAnyLength() {
        AvroAdapter<Order> adapter = AvroCodec.create().adapter(Order.class);
        for (int length = 1; length < 80; length++) {
            for (int at = 0; at < length; at++) {
                Order order = Fixtures.order("a".repeat(at) + "é" + "a".repeat(length - at - 1));
                byte[] datum = adapter.encode(order);
                assertThat(datum).isEqualTo(Stock.binary(order));
                assertThat(adapter.decode(datum)).isEqualTo(order);
            }
        }
    }

    private final AvroAdapter<Order> orders = AvroCodec.create().adapter(Order.class);

    @Test
    void anAdapterAgreesWithStockAvroAcrossVersions() {
        Order order = Fixtures.order("a");
        assertThat(orders.encode(order)).isEqualTo(Stock.binary(order));
        assertThat(orders.decode(
                        Stock.binary(Fixtures.newer("a")), Fixtures.newer("a").getSchema()))
                .isEqualTo(order);
        assertThat(orders.readContainer(new ByteArrayInputStream(Stock.container(Fixtures.newer("a")))))
                .containsExactly(order);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        orders.writeContainer(Stream.of(order, order), file);
        assertThat(Stock.records(file.toByteArray()))
                .hasToString(List.of(order, order).toString());
        assertThat(orders.toJson(order)).isEqualTo(Fixtures.ORDER_JSON);
    }

    @Test
    void badDataGivesItsPathAndAnotherClassIsRefused() {
        assertThatThrownBy(() -> orders.fromJson("{\"id\":\"a\",\"items\":[{}]}"))
                .isInstanceOfSatisfying(
                        AvroHttpException.class, ex -> assertThat(ex.getPath()).isEqualTo("$.items[0].sku"));
        assertThatThrownBy(() -> AvroCodec.create().adapter(String.class))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("java.lang.String");
    }

    @Test
    void theCodecRunsWithNoSpringAndNoOptionalLibrary() throws Exception {
        String classPath = Forked.classPath(
                entry -> entry.matches(
                        ".*(classes|/org/apache/(avro/avro/|commons/).*|/commons-(io|codec)/.*|/com/fasterxml/.*|/tools/jackson/core/jackson-core/.*|/slf4j-api/.*|/ow2/asm/.*)"));
        assertThat(classPath).doesNotContain("springframework");
        assertThat(Forked.run(classPath, Duration.ofMinutes(1), Alone.class.getName()))
                .contains(Fixtures.ORDER_JSON);
    }

    static final class Alone {
        public static void main(String[] arguments) {
            AvroAdapter<Order> orders = AvroCodec.create().adapter(Order.class);
            Order order = orders.decode(orders.encode(new Order("a", Status.PAID, List.of(new Item("k", 2)))));
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            orders.writeContainer(Stream.of(orders.fromJson(orders.toJson(order))), file);
            orders.readContainer(new ByteArrayInputStream(file.toByteArray()))
                    .map(orders::toJson)
                    .forEach(System.out::println);
        }
    }
}
