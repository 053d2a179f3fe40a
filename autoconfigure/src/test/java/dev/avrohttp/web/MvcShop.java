package dev.avrohttp.web;

import dev.avrohttp.fixture.v1.Order;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class MvcShop extends Shop {
    @PostMapping("/echo")
    Order echo(@RequestBody Order order) {
        handled.incrementAndGet();
        return order;
    }

    @PostMapping("/list")
    List<Order> list(@RequestBody List<Order> orders) {
        return orders;
    }

    @GetMapping("/stream")
    Stream<Order> stream(@RequestParam long count, @RequestParam(defaultValue = "-1") long failAt) {
        return orders(count, failAt).onClose(closed::incrementAndGet);
    }

    @PostMapping("/count")
    String count(@RequestBody Stream<Order> orders) {
        String outcome = "failed";
        try {
            outcome = String.valueOf(
                    orders.mapToLong(order -> order.getItems().size()).sum());
            return outcome;
        } finally {
            uploads.add(outcome);
        }
    }
}
