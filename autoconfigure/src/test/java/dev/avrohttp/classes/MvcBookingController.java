package dev.avrohttp.classes;

import dev.avrohttp.classes.Bookings.Booking;
import dev.avrohttp.web.WireLog;
import jakarta.servlet.Filter;
import java.util.stream.Stream;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

@RestController
public class MvcBookingController extends BookingController {
    @Bean
    Filter requestTypes() {
        return (request, response, chain) -> {
            note(WireLog.onTheWire(request).getContentType());
            chain.doFilter(request, response);
        };
    }

    @Bean
    RouterFunction<ServerResponse> routes() {
        return RouterFunctions.route()
                .GET("/functional", request -> ServerResponse.ok().body(booking()))
                .build();
    }

    @GetMapping("/stream")
    Stream<Booking> stream() {
        return Stream.of("a", "b", "c").map(Bookings::booking);
    }

    @PostMapping("/names")
    String names(@RequestBody Stream<Booking> bookings) {
        return bookings.map(Booking::guestName).reduce("", String::concat);
    }
}
