package dev.avrohttp.libraries;

import java.util.List;
import java.util.stream.IntStream;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/** A JSON service that knows nothing of Avro. */
@RestController
class Ledger {
    static final ParameterizedTypeReference<List<Entry>> ENTRIES = new ParameterizedTypeReference<>() {};
    static final List<Entry> BODY =
            IntStream.range(0, 100).mapToObj(i -> new Entry("secret-" + i, i)).toList();

    /** That of the last request. */
    volatile String traceparent;

    record Entry(String sku, int quantity) {}

    /** A caller's class, which reads a part of an entry. */
    record Quantity(int quantity) {}

    interface Api {
        @PostMapping("/entries")
        Quantity[] count(@RequestBody List<Entry> entries);

        @PostMapping("/entries")
        List<Entry> post(@RequestBody List<Entry> entries);
    }

    @PostMapping("/entries")
    List<Entry> post(
            @RequestBody List<Entry> entries, @RequestHeader(name = "traceparent", required = false) String trace) {
        traceparent = trace;
        return entries;
    }
}
