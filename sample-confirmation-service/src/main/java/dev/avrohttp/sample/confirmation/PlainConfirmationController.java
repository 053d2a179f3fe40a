package dev.avrohttp.sample.confirmation;

import dev.avrohttp.sample.model.LineItem;
import dev.avrohttp.sample.model.Order;
import dev.avrohttp.sample.model.OrderConfirmation;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** The same operation on plain Java records. Automatic mode sends them as Avro, with no word of that here. */
@RestController
class PlainConfirmationController {
    private final ConfirmationController confirmations;

    enum Category {
        KITCHEN,
        FURNITURE,
        TEXTILES,
        LIGHTING,
        GARDEN,
        OTHER
    }

    enum OrderStatus {
        CONFIRMED,
        PARTLY_CONFIRMED,
        REJECTED
    }

    enum LineStatus {
        CONFIRMED,
        OUT_OF_STOCK,
        UNKNOWN_SKU,
        INVALID,
        REFUSED
    }

    record PlainOrder(
            String orderId,
            @Nullable String cartUrl,
            String email,
            String currency,
            Instant placedAt,
            List<PlainLine> lineItems) {}

    record PlainLine(
            String sku, String name, @Nullable String description, Category category, int quantity, BigDecimal price) {}

    record PlainConfirmation(
            String orderId,
            OrderStatus status,
            BigDecimal total,
            String currency,
            Instant confirmedAt,
            List<PlainResult> lines,
            String warehouse) {}

    record PlainResult(String sku, LineStatus status) {}

    PlainConfirmationController(ConfirmationController confirmations) {
        this.confirmations = confirmations;
    }

    @PostMapping("/confirmations/plain")
    PlainConfirmation confirm(@RequestBody PlainOrder order) {
        List<LineItem> items = order.lineItems().stream()
                .map(line -> new LineItem(
                        line.sku(),
                        line.name(),
                        line.description(),
                        dev.avrohttp.sample.model.Category.valueOf(
                                line.category().name()),
                        line.quantity(),
                        line.price()))
                .toList();
        OrderConfirmation result = confirmations.confirm(
                new Order(order.orderId(), order.cartUrl(), order.email(), order.currency(), order.placedAt(), items));
        return new PlainConfirmation(
                result.getOrderId(),
                OrderStatus.valueOf(result.getStatus().name()),
                result.getTotal(),
                result.getCurrency(),
                result.getConfirmedAt(),
                result.getLines().stream()
                        .map(line -> new PlainResult(
                                line.getSku(),
                                LineStatus.valueOf(line.getStatus().name())))
                        .toList(),
                result.getWarehouse());
    }
}
