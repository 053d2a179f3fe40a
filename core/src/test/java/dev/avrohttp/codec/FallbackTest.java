package dev.avrohttp.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroHttpException;
import dev.avrohttp.fixture.v1.Item;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class FallbackTest {
    private final AvroCodec codec = AvroCodec.create();
    private final List<String> counted = new ArrayList<>();

    FallbackTest() {
        DefaultAvroCodec.of(codec).onFallback(counted::add);
    }

    @Test
    @SuppressWarnings("unchecked")
    void compiledCodeThatFailsWhereTheInterpreterSucceedsIsLoggedOnceAndCountedEachTime(CapturedOutput log) {
        Order order = Fixtures.order("a");
        byte[] expected = Stock.binary(order);
        ((List<Object>) (List<?>) order.getItems())
                .set(0, Stock.read(Item.SCHEMA$, Stock.binary(order.getItems().get(0))));
        assertThat(codec.adapter(Order.class).encode(order)).isEqualTo(expected);
        assertThat(codec.adapter(Order.class).encode(order)).isEqualTo(expected);
        assertThat(counted).containsExactly(Order.class.getName(), Order.class.getName());
        assertThat(log.getAll())
                .containsOnlyOnce(
                        "The compiled code for " + Order.class.getName() + " threw java.lang.ClassCastException");
    }

    @Test
    void badDataIsNoFallback() {
        assertThatThrownBy(() -> codec.adapter(Order.class).decode(new byte[] {1}))
                .isInstanceOf(AvroHttpException.class);
        assertThatThrownBy(() -> codec.adapter(Order.class).encode(new Order())).isInstanceOf(AvroHttpException.class);
        assertThat(counted).isEmpty();
    }
}
