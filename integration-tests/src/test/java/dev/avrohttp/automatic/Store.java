package dev.avrohttp.automatic;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonView;
import dev.avrohttp.exact.Parts;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.http.HttpEntity;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.UnsupportedMediaTypeStatusException;
import tools.jackson.databind.annotation.JsonSerialize;

/** A JSON service that knows nothing of Avro. Its classes differ from those of its callers. */
@RestController
class Store {
    static final String ON = "avro.http.automatic.enabled=true";
    static final String OFF = "avro.http.enabled=false";

    final AtomicInteger handled = new AtomicInteger();
    volatile Object received;

    interface Public {}

    record Item(
            @JsonView(Public.class) long identifier,
            String description,
            BigDecimal unitPrice,
            Instant lastChanged,
            List<String> keywords) {}

    record ItemDto(int identifier, String description, Double unitPrice, String lastChanged) {}

    record Envelope<T>(T payload, String requestedBy) {}

    record Account(
            String holderName,
            @JsonSerialize(using = Parts.Masking.class) String cardNumber,
            @JsonIgnore String password,
            List<Item> purchases) {}

    record Node(Node theNextNodeOfTheChain) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    static class Patch {
        public Optional<String> name;
        public Optional<String> email;
        public List<Item> purchases = items(5);
    }

    record Checked(int identifier) {
        Checked {
            Assert.isTrue(identifier < 3, "too high");
        }
    }

    static List<Item> items(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Item(
                        i, "item " + i, new BigDecimal("2.50"), Instant.ofEpochSecond(1_772_000_000L, i), List.of("a")))
                .toList();
    }

    private <T> T handle(Object body, T answer) {
        handled.incrementAndGet();
        received = body;
        return answer;
    }

    @GetMapping("/items")
    List<Item> list(@RequestParam(defaultValue = "10") int count) {
        return handle(null, items(count));
    }

    @PostMapping(
            path = {"/items", "/admin/items"},
            consumes = "application/json",
            produces = "application/json")
    List<Item> echo(@RequestBody List<Item> items) {
        return handle(items, items);
    }

    @PostMapping("/entity")
    ResponseEntity<?> entity(HttpEntity<List<ItemDto>> request) {
        return handle(
                List.of(request.getBody(), request.getHeaders().getContentType()),
                ResponseEntity.status(201).body(new Envelope<>(request.getBody(), "ada")));
    }

    @PatchMapping("/patch")
    Patch patch(@RequestBody Patch patch) {
        return handle(patch, patch);
    }

    @PostMapping("/checked")
    void checked(@RequestBody List<Checked> items) {
        handle(items, null);
    }

    @PostMapping("/0/body")
    int typed(@RequestBody List<Item> items) {
        return handle(items, items.size());
    }

    /** A client takes this for the same route as the one before. */
    @PostMapping("/1/body")
    int text(@RequestBody String text) {
        return handle(text, text.length());
    }

    @PostMapping("/2/body")
    void refuse(@RequestBody List<Item> items) {
        throw handle(
                items,
                new UnsupportedMediaTypeStatusException(MediaType.TEXT_XML, List.of(MediaType.APPLICATION_JSON)));
    }

    @GetMapping("/account")
    Account account() {
        return handle(null, new Account("Ada", "4111222233334444", "hunter2", items(10)));
    }

    @JsonView(Public.class)
    @PostMapping("/view")
    List<Item> view(@JsonView(Public.class) @RequestBody List<Item> items) {
        return handle(items, items(10));
    }

    @GetMapping("/tagged")
    ResponseEntity<List<Item>> tagged() {
        return handle(null, ResponseEntity.ok().eTag("v7").body(items(10)));
    }

    @GetMapping("/cached")
    ResponseEntity<List<Item>> cached() {
        return handle(
                null, ResponseEntity.ok().header("Cache-Control", "max-age=60").body(items(10)));
    }

    @GetMapping("/chain")
    Node chain(@RequestParam int length) {
        return handle(
                null,
                Stream.iterate(new Node(null), Node::new)
                        .skip(length - 1)
                        .findFirst()
                        .orElseThrow());
    }

    @PostMapping("/numbers")
    int numbers(@RequestBody Envelope<List<Integer>> numbers) {
        return handle(null, numbers.payload().size());
    }
}
