package dev.avrohttp.sample.order.compare;

import dev.avrohttp.sample.model.Order;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An order as a JSON service would have it: a Java record with no schema and no mark. */
record PlainOrder(
        String orderId,
        @Nullable String cartUrl,
        String email,
        String currency,
        Instant placedAt,
        @Nullable String giftNote,
        List<Line> lineItems) {

    enum Category {
        KITCHEN,
        FURNITURE,
        TEXTILES,
        LIGHTING,
        GARDEN,
        OTHER
    }

    record Line(
            String sku, String name, @Nullable String description, Category category, int quantity, BigDecimal price) {}

    record Confirmation(
            String orderId,
            String status,
            BigDecimal total,
            String currency,
            Instant confirmedAt,
            List<ConfirmedLine> lines) {}

    record ConfirmedLine(String sku, String status) {}

    static PlainOrder of(Order order) {
        return new PlainOrder(
                order.getOrderId(),
                order.getCartUrl(),
                order.getEmail(),
                order.getCurrency(),
                order.getPlacedAt(),
                order.getGiftNote(),
                order.getLineItems().stream()
                        .map(line -> new Line(
                                line.getSku(),
                                line.getName(),
                                line.getDescription(),
                                Category.valueOf(line.getCategory().name()),
                                line.getQuantity(),
                                line.getPrice()))
                        .toList());
    }
}
