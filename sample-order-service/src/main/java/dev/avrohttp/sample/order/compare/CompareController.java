package dev.avrohttp.sample.order.compare;

import dev.avrohttp.sample.model.Order;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class CompareController {
    private static final int MAX_LINES = 2000;
    private static final int MAX_ROUNDS = 500;
    private static final int MAX_SIZES = 5;

    private final MeasuredClient client;
    private final Comparison comparison;

    CompareController(MeasuredClient client, Comparison comparison) {
        this.client = client;
        this.comparison = comparison;
    }

    @GetMapping("/test")
    MeasuredClient.Call avro() {
        return client.send(SampleOrders.of(3), Variant.AVRO);
    }

    @GetMapping("/testjson")
    MeasuredClient.Call avroJson() {
        return client.send(SampleOrders.of(3), Variant.AVRO_JSON);
    }

    @GetMapping("/testzip")
    MeasuredClient.Call gzippedAvroJson() {
        return client.send(SampleOrders.of(3), Variant.AVRO_JSON_GZIP);
    }

    @GetMapping("/orders/sample")
    Order sample(@RequestParam(defaultValue = "3") int lines) {
        return SampleOrders.of(within("lines", lines, MAX_LINES));
    }

    @GetMapping("/orders/samples")
    Stream<Order> samples(@RequestParam(defaultValue = "100") int count) {
        return IntStream.range(0, within("count", count, 100_000)).mapToObj(index -> SampleOrders.of(1 + index % 10));
    }

    @GetMapping("/compare")
    List<Comparison.Row> compare(
            @RequestParam(defaultValue = "3,100,1000") List<@Nullable Integer> lines,
            @RequestParam(defaultValue = "100") int rounds) {
        within("the number of sizes", lines.size(), MAX_SIZES);
        return comparison.run(
                lines.stream()
                        .map(size -> within("lines", size == null ? 0 : size, MAX_LINES))
                        .toList(),
                within("rounds", rounds, MAX_ROUNDS));
    }

    @GetMapping(path = "/compare/table", produces = MediaType.TEXT_PLAIN_VALUE)
    String table(
            @RequestParam(defaultValue = "3,100,1000") List<@Nullable Integer> lines,
            @RequestParam(defaultValue = "100") int rounds) {
        StringBuilder table = new StringBuilder(
                " lines  format            request B  response B   vs JSON  vs JSON+gzip   p50 ms   p99 ms\n");
        for (Comparison.Row row : compare(lines, rounds)) {
            table.append(row.format().equals(Variant.JSON.label) ? "\n" : "");
            table.append(String.format(
                    Locale.ROOT,
                    "%6d  %-16s %,10d  %,10d  %7.1f%%  %11.1f%%  %7.2f  %7.2f\n",
                    row.lines(),
                    row.format(),
                    row.requestBytes(),
                    row.responseBytes(),
                    row.savingVsJson(),
                    row.savingVsGzippedJson(),
                    row.p50Millis(),
                    row.p99Millis()));
        }
        return table + "\nThe percentages are savings on the request's body. Below zero, the baseline is smaller.\n";
    }

    @GetMapping("/compare/progress")
    Comparison.Progress progress() {
        return comparison.progress();
    }

    private static int within(String name, int value, int max) {
        if (value < 1 || value > max) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "Expected " + name + " to be from 1 to " + max + ".");
        }
        return value;
    }
}
