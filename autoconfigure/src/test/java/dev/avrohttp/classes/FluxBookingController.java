package dev.avrohttp.classes;

import dev.avrohttp.classes.Bookings.Booking;
import org.springframework.context.annotation.Bean;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@RestController
class FluxBookingController extends BookingController {
    /** A filter would be shown the exact form as JSON. */
    @Bean
    HttpHandlerDecoratorFactory requestTypes() {
        return handler -> (request, response) -> {
            note(request.getHeaders().getFirst("Content-Type"));
            return handler.handle(request, response);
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
