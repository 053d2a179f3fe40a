package dev.avrohttp.sample.confirmation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.sample.model.Category;
import dev.avrohttp.sample.model.ConfirmedLine;
import dev.avrohttp.sample.model.LineItem;
import dev.avrohttp.sample.model.LineStatus;
import dev.avrohttp.sample.model.Order;
import dev.avrohttp.sample.model.OrderConfirmation;
import dev.avrohttp.sample.model.OrderStatus;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;

@WebMvcTest
@Import(Stock.class)
class ConfirmationControllerTest {
    @Autowired
    private MockMvcTester mvc;

    private static LineItem line(String sku, int quantity) {
        return new LineItem(sku, "name", null, Category.OTHER, quantity, new BigDecimal("2.50"));
    }

    private static Order order(LineItem... lines) {
        return new Order("A-1", null, "buyer@example.com", "EUR", Instant.EPOCH, List.of(lines));
    }

    @Test
    void eachLineIsCheckedAndOnlyConfirmedOnesAreCharged() throws IOException {
        ByteBuffer order = order(line("KET-1", 2), line("TBL-1", 4), line("XYZ-1", 1), line("KET-2", 0))
                .toByteBuffer();
        MvcTestResult result = mvc.post()
                .uri("/confirmations")
                .contentType("application/avro")
                .accept("application/avro;framing=single-object")
                .content(order.array())
                .exchange();
        OrderConfirmation confirmation = OrderConfirmation.fromByteBuffer(
                ByteBuffer.wrap(result.getResponse().getContentAsByteArray()));
        assertThat(confirmation.getLines())
                .extracting(ConfirmedLine::getStatus)
                .containsExactly(
                        LineStatus.CONFIRMED, LineStatus.OUT_OF_STOCK, LineStatus.UNKNOWN_SKU, LineStatus.INVALID);
        assertThat(confirmation.getStatus()).isEqualTo(OrderStatus.PARTLY_CONFIRMED);
        assertThat(confirmation.getTotal()).isEqualTo("5.00");
    }

    @Test
    void aContainerOfOrdersGetsAContainerOfConfirmations() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (DataFileWriter<Order> orders =
                new DataFileWriter<>(new SpecificDatumWriter<>(Order.class)).create(Order.getClassSchema(), file)) {
            orders.append(order(line("KET-1", 1)));
            orders.append(order(line("VAS-1", 1)));
        }
        byte[] answer = mvc.post()
                .uri("/confirmations/bulk")
                .contentType("application/avro")
                .content(file.toByteArray())
                .exchange()
                .getResponse()
                .getContentAsByteArray();
        try (DataFileStream<OrderConfirmation> confirmations = new DataFileStream<>(
                new ByteArrayInputStream(answer), new SpecificDatumReader<>(OrderConfirmation.class))) {
            assertThat((Iterable<OrderConfirmation>) confirmations)
                    .extracting(OrderConfirmation::getStatus)
                    .containsExactly(OrderStatus.CONFIRMED, OrderStatus.REJECTED);
        }
    }
}
