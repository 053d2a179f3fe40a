package dev.avrohttp.sample.order.compare;

import dev.avrohttp.sample.model.Order;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.distribution.ValueAtPercentile;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/** Runs the variants against each other, one comparison at a time. */
@Component
class Comparison {
    private static final int PACKET = 1500;

    private final MeasuredClient client;
    private final Semaphore turn = new Semaphore(1);
    private final AtomicInteger done = new AtomicInteger();
    private volatile int total;

    Comparison(MeasuredClient client) {
        this.client = client;
    }

    /** Savings are in percent of the request's bytes, and negative where the baseline is smaller. */
    record Row(
            int lines,
            String format,
            int requestBytes,
            long responseBytes,
            int requestPackets,
            double savingVsJson,
            double savingVsGzippedJson,
            double p50Millis,
            double p99Millis) {}

    record Progress(int done, int total) {}

    Progress progress() {
        return new Progress(done.get(), total);
    }

    /** Each size gets as many rounds to warm up as it gets measured ones. */
    List<Row> run(List<Integer> sizes, int rounds) {
        if (!turn.tryAcquire()) {
            throw new ResponseStatusException(HttpStatus.TOO_MANY_REQUESTS, "Another comparison is running.");
        }
        try {
            done.set(0);
            total = 2 * rounds * sizes.size();
            sizes.forEach(lines -> measure(lines, rounds));
            return sizes.stream()
                    .flatMap(lines -> measure(lines, rounds).stream())
                    .toList();
        } finally {
            total = 0;
            turn.release();
        }
    }

    private List<Row> measure(int lines, int rounds) {
        Order order = SampleOrders.of(lines);
        MeterRegistry meters = new SimpleMeterRegistry();
        Map<Variant, MeasuredClient.Call> last = new EnumMap<>(Variant.class);
        List<Variant> variants = new ArrayList<>(List.of(Variant.values()));
        Random random = new Random(lines);
        for (int round = 0; round < rounds; round++, done.incrementAndGet()) {
            // In a new order each round, so that no variant always follows the same one.
            Collections.shuffle(variants, random);
            variants.forEach(variant -> timer(meters, variant).record(() -> {
                last.put(variant, client.send(order, variant));
            }));
        }
        int json = Objects.requireNonNull(last.get(Variant.JSON)).requestBytes();
        int gzipped = Objects.requireNonNull(last.get(Variant.JSON_GZIP)).requestBytes();
        List<Row> rows = new ArrayList<>();
        last.forEach((variant, call) -> {
            ValueAtPercentile[] times = timer(meters, variant).takeSnapshot().percentileValues();
            int bytes = call.requestBytes();
            rows.add(new Row(
                    lines,
                    variant.label,
                    bytes,
                    call.responseBytes(),
                    (bytes + PACKET - 1) / PACKET,
                    saving(bytes, json),
                    saving(bytes, gzipped),
                    times[0].value(TimeUnit.MILLISECONDS),
                    times[1].value(TimeUnit.MILLISECONDS)));
        });
        return rows;
    }

    private static Timer timer(MeterRegistry meters, Variant variant) {
        return Timer.builder("call")
                .tag("format", variant.label)
                .publishPercentiles(0.5, 0.99)
                .percentilePrecision(2)
                .distributionStatisticExpiry(Duration.ofHours(1))
                .register(meters);
    }

    private static double saving(int bytes, int baseline) {
        return Math.round(1000.0 * (baseline - bytes) / baseline) / 10.0;
    }
}
