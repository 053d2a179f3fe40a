package dev.avrohttp.web;

import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@RestController
class FluxShop extends Shop {
    @PostMapping("/echo")
    Mono<Order> echo(@RequestBody Mono<Order> order) {
        handled.incrementAndGet();
        return order;
    }

    @PostMapping("/list")
    Mono<List<Order>> list(@RequestBody Mono<List<Order>> orders) {
        return orders;
    }

    @GetMapping("/stream")
    Flux<Order> stream(@RequestParam long count, @RequestParam(defaultValue = "-1") long failAt) {
        return Flux.fromStream(() -> orders(count, failAt).onClose(closed::incrementAndGet));
    }

    @GetMapping("/slow")
    Flux<Order> slow() {
        return Flux.just(Fixtures.order("first")).concatWith(Flux.never()).doOnCancel(closed::incrementAndGet);
    }

    @PostMapping("/count")
    Mono<String> count(@RequestBody(required = false) Flux<Order> orders) {
        return orders.reduce(0L, (sum, order) -> sum + order.getItems().size())
                .map(String::valueOf)
                .doOnNext(uploads::add)
                .doOnError(ex -> uploads.add("failed"))
                .doOnCancel(() -> uploads.add("failed"));
    }
}
