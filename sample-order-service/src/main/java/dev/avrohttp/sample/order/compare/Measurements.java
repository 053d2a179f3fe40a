package dev.avrohttp.sample.order.compare;

import dev.avrohttp.sample.order.compare.LinkedClients.Exchange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What the calls with one order have shown so far. */
final class Measurements {
    private static final int PACKET = 1500;

    private final Map<Variant, List<Exchange>> exchanges = new EnumMap<>(Variant.class);

    void add(Variant variant, Exchange exchange) {
        exchanges.computeIfAbsent(variant, key -> new ArrayList<>()).add(exchange);
    }

    List<Row> rows(int lines, Link link) {
        Exchange json = typical(Variant.JSON);
        Exchange gzipped = typical(Variant.JSON_GZIP);
        List<Row> rows = new ArrayList<>();
        exchanges.forEach((variant, all) -> {
            List<Double> millis = all.stream().map(Exchange::millis).sorted().toList();
            Exchange sizes = typical(variant);
            int body = sizes.requestBytes();
            rows.add(new Row(
                    lines,
                    variant.label,
                    body,
                    sizes.responseBytes(),
                    (body + PACKET - 1) / PACKET,
                    saving(body, json.requestBytes()),
                    saving(body, gzipped.requestBytes()),
                    percentile(millis, 50),
                    percentile(millis, 99),
                    link.label,
                    sizes.bytes(),
                    saving(sizes.bytes(), json.bytes()),
                    saving(sizes.bytes(), gzipped.bytes()),
                    all.size()));
        });
        return rows;
    }

    /** The call of median size. Sizes differ a little, as when the server adds a header to close the connection. */
    private Exchange typical(Variant variant) {
        return percentile(
                Objects.requireNonNull(exchanges.get(variant)).stream()
                        .sorted(Comparator.comparingLong(Exchange::bytes))
                        .toList(),
                50);
    }

    private static <T> T percentile(List<T> sorted, int percent) {
        return sorted.get((sorted.size() * percent + 99) / 100 - 1);
    }

    private static double saving(long bytes, long baseline) {
        return Math.round(1000.0 * (baseline - bytes) / baseline) / 10.0;
    }
}
