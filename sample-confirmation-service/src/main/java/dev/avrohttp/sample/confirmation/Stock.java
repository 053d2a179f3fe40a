package dev.avrohttp.sample.confirmation;

import dev.avrohttp.sample.model.ConfirmedLine;
import dev.avrohttp.sample.model.LineItem;
import dev.avrohttp.sample.model.LineStatus;
import dev.avrohttp.sample.model.Order;
import dev.avrohttp.sample.model.OrderConfirmation;
import dev.avrohttp.sample.model.OrderStatus;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Component;

/** How many of each product one line may ask for. Nothing is ever taken out. */
@Component
class Stock {
    private static final Map<String, Integer> AVAILABLE = Map.of(
            "KET", 40, "PAN", 25, "TBL", 3, "CHR", 12, "RUG", 6, "TWL", 200, "LMP", 15, "POT", 60, "BSK", 30, "VAS", 0);

    OrderConfirmation confirm(Order order) {
        List<ConfirmedLine> lines = new ArrayList<>();
        BigDecimal total = BigDecimal.ZERO;
        int confirmed = 0;
        for (LineItem item : order.getLineItems()) {
            LineStatus status = check(item);
            lines.add(new ConfirmedLine(item.getSku(), status));
            if (status == LineStatus.CONFIRMED) {
                total = total.add(item.getPrice().multiply(BigDecimal.valueOf(item.getQuantity())));
                confirmed++;
            }
        }
        OrderStatus status = confirmed == 0
                ? OrderStatus.REJECTED
                : confirmed == lines.size() ? OrderStatus.CONFIRMED : OrderStatus.PARTLY_CONFIRMED;
        return new OrderConfirmation(
                order.getOrderId(), status, total, order.getCurrency(), Instant.now(), lines, "north");
    }

    private static LineStatus check(LineItem item) {
        Integer available = AVAILABLE.get(item.getSku().split("-", 2)[0]);
        if (available == null) {
            return LineStatus.UNKNOWN_SKU;
        }
        if (item.getQuantity() < 1 || item.getPrice().signum() < 0) {
            return LineStatus.INVALID;
        }
        return item.getQuantity() <= available ? LineStatus.CONFIRMED : LineStatus.OUT_OF_STOCK;
    }
}
