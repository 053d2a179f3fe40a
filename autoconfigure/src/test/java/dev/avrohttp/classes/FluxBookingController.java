package dev.avrohttp.classes;

import dev.avrohttp.classes.Bookings.Booking;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@RestController
class FluxBookingController extends BookingController {
    @Bean
    WebFilter requestTypes() {
        return (exchange, chain) -> {
            note(exchange.getRequest().getHeaders().getFirst("Content-Type"));
            return chain.filter(exchange);
        };
    }

    @Bean
    RouterFunction<?> routes() {
        return RouterFunctions.route()
                .GET("/functional", request -> ServerResponse.ok().bodyValue(booking()))
                .build();
    }

    @GetMapping("/stream")
    Flux<Booking> stream() {
        return Flux.just("a", "b", "c").map(Bookings::booking);
    }

    @PostMapping("/names")
    Mono<String> names(@RequestBody Flux<Booking> bookings) {
        return bookings.map(Booking::guestName).reduce("", String::concat);
    }
}
