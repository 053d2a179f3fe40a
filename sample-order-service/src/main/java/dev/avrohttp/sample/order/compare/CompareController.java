package dev.avrohttp.sample.order.compare;

import dev.avrohttp.sample.model.Order;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.server.ResponseStatusException;

@RestController
class CompareController {
    private static final int MAX_LINES = 2000;
    private static final int MAX_ROUNDS = 500;
    private static final int MAX_SIZES = 5;

    private final MeasuredClient client;
    private final Comparison comparison;

    CompareController(RestClient.Builder builder, @Value("${confirmations.url}") String url, Comparison comparison) {
        this.client = new MeasuredClient(builder, url);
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
        return SampleOrders.of(within("The number of lines", lines, MAX_LINES));
    }

    @GetMapping("/orders/samples")
    Stream<Order> samples(@RequestParam(defaultValue = "100") int count) {
        return IntStream.range(0, within("The count", count, 100_000)).mapToObj(SampleOrders::other);
    }

    /** {@code brief} leaves out gzipped Avro JSON and gzipped Avro. */
    @GetMapping("/compare")
    List<Row> compare(
            @RequestParam(defaultValue = "3,100,1000") List<@Nullable Integer> lines,
            @RequestParam(defaultValue = "100") int rounds,
            @RequestParam(defaultValue = "loopback") String link,
            @RequestParam(defaultValue = "false") boolean brief) {
        within("The number of sizes", lines.size(), MAX_SIZES);
        return comparison.run(
                brief ? Variant.MAIN : List.of(Variant.values()),
                lines.stream()
                        .map(size -> within("The number of lines", size == null ? 0 : size, MAX_LINES))
                        .toList(),
                within("The number of rounds", rounds, MAX_ROUNDS),
                Link.withId(link)
                        .orElseThrow(() -> new ResponseStatusException(
                                HttpStatus.BAD_REQUEST, "The link must be loopback, 100mbit or 10mbit.")));
    }

    @GetMapping(path = "/compare/table", produces = MediaType.TEXT_PLAIN_VALUE)
    String table(
            @RequestParam(defaultValue = "3,100,1000") List<@Nullable Integer> lines,
            @RequestParam(defaultValue = "100") int rounds,
            @RequestParam(defaultValue = "loopback") String link) {
        List<Row> rows = compare(lines, rounds, link, true);
        StringBuilder table = new StringBuilder("Over " + rows.get(0).link() + "\n")
                .append(
                        "                             body bytes           whole exchange, with headers      milliseconds\n")
                .append(
                        " lines  format              request  response     bytes   vs JSON  vs JSON+gzip      p50      p99  calls\n");
        for (Row row : rows) {
            table.append(row.format().equals(Variant.JSON.label) ? "\n" : "");
            table.append(String.format(
                    Locale.ROOT,
                    "%6d  %-17s %,9d %,9d %,9d  %7.1f%%  %11.1f%%  %7.2f  %7.2f  %5d\n",
                    row.lines(),
                    row.format(),
                    row.requestBytes(),
                    row.responseBytes(),
                    row.exchangeBytes(),
                    row.exchangeSavingVsJson(),
                    row.exchangeSavingVsGzippedJson(),
                    row.p50Millis(),
                    row.p99Millis(),
                    row.calls()));
        }
        return table + "\nThe percentages are savings. Below zero, the baseline is smaller.\n";
    }

    @GetMapping("/compare/progress")
    Comparison.Progress progress() {
        return comparison.progress();
    }

    private static int within(String name, int value, int max) {
        if (value < 1 || value > max) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, name + " must be from 1 to " + max + ".");
        }
        return value;
    }
}
