package dev.avrohttp.sample.confirmation;

import dev.avrohttp.sample.model.Order;
import dev.avrohttp.sample.model.OrderConfirmation;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ConfirmationController {
    private static final Log logger = LogFactory.getLog(ConfirmationController.class);

    private final Stock stock;

    ConfirmationController(Stock stock) {
        this.stock = stock;
    }

    @PostMapping("/confirmations")
    OrderConfirmation confirm(@RequestBody Order order) {
        logger.info("Checking an order of " + order.getLineItems().size() + " lines");
        return stock.confirm(order);
    }

    @PostMapping("/confirmations/bulk")
    Stream<OrderConfirmation> confirmAll(@RequestBody Stream<Order> orders) {
        return orders.map(stock::confirm);
    }
}
