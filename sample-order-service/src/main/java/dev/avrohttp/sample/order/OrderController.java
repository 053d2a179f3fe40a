package dev.avrohttp.sample.order;

import dev.avrohttp.sample.model.Order;
import dev.avrohttp.sample.model.OrderConfirmation;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
class OrderController {
    private static final Log logger = LogFactory.getLog(OrderController.class);

    private final ConfirmationClient confirmations;

    OrderController(ConfirmationClient confirmations) {
        this.confirmations = confirmations;
    }

    @PostMapping("/orders")
    OrderConfirmation place(@RequestBody Order order) {
        logger.info("Placing an order of " + order.getLineItems().size() + " lines");
        return confirmations.confirm(order);
    }
}
