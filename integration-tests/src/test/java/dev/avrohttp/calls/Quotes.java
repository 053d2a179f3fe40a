package dev.avrohttp.calls;

import dev.avrohttp.AvroRecord;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.UnsupportedMediaTypeStatusException;

/** A service with an ordinary class, which works with and without the starter. The last part of a path is the status to answer with. */
@RestController
class Quotes {
    final AtomicInteger handled = new AtomicInteger();

    @AvroRecord
    record Quote(String text, int amount, List<String> tags) {}

    /** The same properties, with no mark. */
    record PlainQuote(String text, int amount, List<String> tags) {}

    /** A caller's class, which reads one of them. */
    record Part(int amount) {}

    @PostMapping("/1/*/{status}")
    ResponseEntity<Quote> marked(@RequestBody Quote quote, @PathVariable String status) {
        return answer(quote, status);
    }

    @PostMapping("/2/*/{status}")
    ResponseEntity<PlainQuote> unmarked(@RequestBody PlainQuote quote, @PathVariable String status) {
        return answer(quote, status);
    }

    @PostMapping(path = "/3/*/{status}", consumes = "application/json")
    ResponseEntity<Quote> onlyJson(@RequestBody Quote quote, @PathVariable String status) {
        return answer(quote, status);
    }

    @PostMapping("/4/*/{status}")
    ResponseEntity<?> untyped(@RequestBody Quote quote, @PathVariable String status) {
        return answer(quote, status);
    }

    @GetMapping("/{version:[134]}/*/{status}")
    ResponseEntity<Quote> find(@PathVariable String status) {
        return answer(new Quote("found", 1, List.of("a")), status);
    }

    @GetMapping("/2/*/{status}")
    ResponseEntity<PlainQuote> findUnmarked(@PathVariable String status) {
        return answer(new PlainQuote("found", 1, List.of("a")), status);
    }

    private <T> ResponseEntity<T> answer(T body, String status) {
        handled.incrementAndGet();
        return switch (status) {
            case "415-thrown" ->
                throw new UnsupportedMediaTypeStatusException(MediaType.TEXT_XML, List.of(MediaType.APPLICATION_JSON));
            case "415-listed" ->
                ResponseEntity.status(415).header("Accept", "application/json").body(body);
            case "204" -> ResponseEntity.noContent().build();
            default -> ResponseEntity.status(Integer.parseInt(status)).body(body);
        };
    }
}
