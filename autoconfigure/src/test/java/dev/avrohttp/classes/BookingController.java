package dev.avrohttp.classes;

import dev.avrohttp.classes.Bookings.Booking;
import dev.avrohttp.classes.Bookings.Payment;
import dev.avrohttp.classes.Bookings.PlainBooking;
import dev.avrohttp.classes.Bookings.Room;
import dev.avrohttp.classes.Bookings.Slice;
import jakarta.validation.Valid;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The handlers that read the same on both stacks. */
public abstract class BookingController {
    public final AtomicInteger handled = new AtomicInteger();
    private final List<String> requestTypes = new CopyOnWriteArrayList<>();

    void note(String type) {
        requestTypes.add(type == null ? "none" : type.replaceAll("application/|;(schema|charset)=.*|framing=", ""));
    }

    /** Returns the content types of the requests since the last call. */
    public List<String> takeRequestTypes() {
        List<String> types = new ArrayList<>(requestTypes);
        requestTypes.clear();
        return types;
    }

    @PostMapping({"/echo", "/echo/{route}"})
    Booking echo(@Valid @RequestBody Booking booking) {
        handled.incrementAndGet();
        return booking;
    }

    @PostMapping("/unmarked/{route}")
    PlainBooking unmarked(@RequestBody PlainBooking booking) {
        handled.incrementAndGet();
        return booking;
    }

    @PostMapping(path = "/only-json/{route}", consumes = "application/json")
    Booking onlyJson(@RequestBody Booking booking) {
        return echo(booking);
    }

    @PostMapping("/refuse")
    ResponseEntity<Void> refuse(@RequestBody Booking booking) {
        handled.incrementAndGet();
        return ResponseEntity.status(415).build();
    }

    @PostMapping("/throw")
    String refuseByThrowing(@RequestBody Booking booking) {
        handled.incrementAndGet();
        throw new ResponseStatusException(HttpStatus.UNSUPPORTED_MEDIA_TYPE);
    }

    @PostMapping("/role")
    String role(@RequestBody Booking booking) {
        return booking.role() + " " + booking.cardNumber();
    }

    @PostMapping("/list")
    List<Booking> list(@RequestBody List<Booking> bookings) {
        return bookings;
    }

    @PostMapping("/slice")
    Slice<Booking> slice(@RequestBody Slice<Booking> slice) {
        return slice;
    }

    @PostMapping("/payment")
    List<Payment> payment(@RequestBody Payment payment) {
        return List.of(payment, new Bookings.Cash(1));
    }

    @PostMapping("/part")
    String part(@RequestPart Booking booking) {
        return booking.guestName();
    }

    @GetMapping("/booking")
    Booking booking() {
        return Bookings.booking("a");
    }

    @GetMapping("/untyped")
    ResponseEntity<?> untyped() {
        return ResponseEntity.ok(List.of(booking()));
    }

    @GetMapping("/optional")
    Optional<Booking> optional() {
        return Optional.of(booking());
    }

    @GetMapping("/array")
    Booking[] array() {
        return new Booking[] {booking()};
    }

    @GetMapping("/later")
    Mono<ResponseEntity<Booking>> later() {
        return Mono.just(ResponseEntity.ok(booking()));
    }

    @GetMapping("/flux")
    Flux<Booking> flux() {
        return Flux.just(booking(), booking());
    }

    @GetMapping("/map")
    Map<String, Booking> map() {
        return Map.of("a", booking());
    }

    @GetMapping("/suite")
    Room suite() {
        return new Bookings.Suite();
    }

    @GetMapping("/conflict")
    ResponseEntity<Booking> conflict() {
        return ResponseEntity.status(409).body(booking());
    }
}
