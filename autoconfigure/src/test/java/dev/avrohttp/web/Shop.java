package dev.avrohttp.web;

import dev.avrohttp.Lossless;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.fixture.v1.Payment;
import dev.avrohttp.fixture.v1.Ping;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericRecord;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;

/** The handlers that read the same on both stacks. The service is on the first version of Order. */
abstract class Shop {
    final AtomicInteger handled = new AtomicInteger();
    final AtomicInteger closed = new AtomicInteger();
    final BlockingQueue<String> uploads = new LinkedBlockingQueue<>();

    record Parcel(String label, List<Order> orders) {}

    record Note(String text) {}

    static Stream<Order> orders(long count, long failAt) {
        return LongStream.range(0, count).mapToObj(index -> {
            if (index == failAt) {
                throw new IllegalStateException("The source failed");
            }
            return Fixtures.order("o" + index);
        });
    }

    @PostMapping(path = "/strict", consumes = "application/avro", produces = "application/avro")
    ResponseEntity<Order> strict(@RequestBody Order order) {
        return ResponseEntity.status(201).header("X-Mark", "kept").body(order);
    }

    @GetMapping("/order")
    Order order() {
        return Fixtures.order("a");
    }

    @GetMapping(path = "/framed", produces = "application/avro;framing=container")
    Order framed() {
        return order();
    }

    @GetMapping("/untyped")
    ResponseEntity<?> untyped(@RequestParam boolean records) {
        return ResponseEntity.ok(List.of(records ? order() : new Note("n")));
    }

    @PostMapping("/size")
    String size(@RequestBody List<Order> orders) {
        return String.valueOf(orders.size());
    }

    @PostMapping("/ping")
    Ping ping(@RequestBody Ping ping) {
        return ping;
    }

    @PostMapping("/optional")
    String optional(@RequestBody(required = false) Order order) {
        return String.valueOf(order == null);
    }

    @PostMapping("/find")
    Optional<Order> find(@RequestBody Order order) {
        return Optional.of(order).filter(found -> !found.getId().equals("none"));
    }

    @PostMapping("/find-all")
    ResponseEntity<Optional<List<Order>>> findAll(@RequestBody Order order) {
        return ResponseEntity.ok(find(order).map(List::of));
    }

    @PostMapping("/find-ping")
    ResponseEntity<Optional<Ping>> findPing(@RequestBody Ping ping) {
        return ResponseEntity.ok().header("Content-Type", Wire.AVRO).body(Optional.empty());
    }

    @PostMapping("/find-note")
    Optional<Note> findNote(@RequestBody Order order) {
        return Optional.of(note());
    }

    @PostMapping("/payment")
    Payment payment(@RequestBody Payment payment) {
        return payment;
    }

    @PostMapping("/generic")
    GenericRecord generic(@RequestBody GenericRecord record) {
        return record;
    }

    @PostMapping("/generics")
    List<GenericRecord> generics(@RequestBody List<GenericRecord> records) {
        return records;
    }

    @PostMapping("/rename")
    Lossless<Order> rename(@RequestBody Lossless<Order> order) {
        order.get().setId("renamed");
        return order;
    }

    @PostMapping("/parcel")
    Parcel parcel(@RequestBody Parcel parcel) {
        return parcel;
    }

    @PostMapping("/map")
    Map<String, Order> map(@RequestBody Map<String, Order> orders) {
        return orders;
    }

    @GetMapping("/broken")
    Order broken() {
        Order order = order();
        order.getItems().get(0).setSku(null);
        return order;
    }

    @GetMapping("/note")
    Note note() {
        return new Note("n");
    }

    @PostMapping("/text")
    String text(@RequestBody Order order) {
        return "thanks for " + order.getId();
    }

    @GetMapping(path = "/own-bytes", produces = "application/avro")
    byte[] ownBytes() {
        return Stock.binary(order());
    }

    @GetMapping("/conflict")
    ResponseEntity<Note> conflict() {
        return ResponseEntity.status(409).body(new Note("taken"));
    }

    @GetMapping(path = "/declared-conflict", produces = "application/avro")
    ResponseEntity<Note> declaredConflict() {
        return conflict();
    }

    @GetMapping("/throws")
    Order fails() {
        throw new IllegalStateException("A bug");
    }

    @PostMapping("/unsupported")
    ResponseEntity<Void> unsupported() {
        handled.incrementAndGet();
        return ResponseEntity.status(415).build();
    }
}
