package dev.avrohttp.sample.order;

import dev.avrohttp.sample.model.Order;
import dev.avrohttp.sample.model.OrderConfirmation;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.service.annotation.PostExchange;

interface ConfirmationClient {
    @PostExchange("/confirmations")
    OrderConfirmation confirm(@RequestBody Order order);
}
