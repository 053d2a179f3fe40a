package dev.avrohttp.slices;

import dev.avrohttp.fixture.v1.Order;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** What the slice tests find, as they would a user's application. */
@SpringBootApplication
class SliceApplication {
    @RestController
    static class Orders {
        @PostMapping("/orders")
        Order echo(@RequestBody Order order) {
            return order;
        }
    }
}
