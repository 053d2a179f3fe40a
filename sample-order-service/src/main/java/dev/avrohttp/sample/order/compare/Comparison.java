package dev.avrohttp.sample.order.compare;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.sample.model.Order;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/** Runs the variants against each other, one comparison at a time. */
@Component
class Comparison implements AutoCloseable {
    /** A size gets fewer rounds than were asked for if they take longer than this, as large orders do on a slow link. */
    private static final Duration TIME_LIMIT = Duration.ofSeconds(5);

    /** Enough for a new client to learn the other side's schema and compression. */
    private static final int UNTIMED_ROUNDS = 3;

    private final URI confirmations;
    private final Duration warmUp;
    private final AvroCodec codec;
    private final Map<Link, LinkedClients> clients = new ConcurrentHashMap<>();
    private final Semaphore turn = new Semaphore(1);
    private final Random random = new Random(0);
    private volatile Progress progress = Progress.IDLE;
    private boolean warm;

    Comparison(
            @Value("${confirmations.url}") URI confirmations,
            @Value("${comparison.warm-up}") Duration warmUp,
            AvroCodec codec) {
        this.codec = codec;
        this.confirmations = confirmations;
        this.warmUp = warmUp;
    }

    record Progress(int done, int total, String phase) {
        static final Progress IDLE = new Progress(0, 0, "");
    }

    Progress progress() {
        return progress;
    }

    List<Row> run(List<Variant> variants, List<Integer> sizes, int rounds, Link link) {
        if (!turn.tryAcquire()) {
            throw new ResponseStatusException(HttpStatus.TOO_MANY_REQUESTS, "Another comparison is running.");
        }
        try {
            if (!warm) {
                warmUp();
                warm = true;
            }
            List<Row> rows = new ArrayList<>();
            for (int i = 0; i < sizes.size(); i++) {
                Order order = SampleOrders.of(sizes.get(i));
                for (int round = 0; round < UNTIMED_ROUNDS; round++) {
                    round(variants, order, link, new Measurements());
                }
                Measurements measurements = new Measurements();
                long start = System.nanoTime();
                for (int round = 0; round < rounds && since(start).compareTo(TIME_LIMIT) < 0; round++) {
                    progress = new Progress(i * rounds + round, sizes.size() * rounds, "Measuring");
                    round(variants, order, link, measurements);
                }
                rows.addAll(measurements.rows(sizes.get(i), link));
            }
            return rows;
        } finally {
            progress = Progress.IDLE;
            turn.release();
        }
    }

    /** A JVM compiles its hot code only after thousands of calls. Until then, every format looks equally slow. */
    private void warmUp() {
        List<Order> orders =
                Stream.of(3, 3, 3, 3, 20, 3, 3, 3, 3, 100).map(SampleOrders::of).toList();
        // The other variants share most of their code, so this one needs more turns to be as warm as they are.
        List<Variant> variants = Stream.concat(
                        Stream.of(Variant.values()), Collections.nCopies(4, Variant.AUTOMATIC).stream())
                .toList();
        long start = System.nanoTime();
        for (int round = 0; since(start).compareTo(warmUp) < 0; round++) {
            progress = new Progress((int) since(start).toMillis(), (int) warmUp.toMillis(), "Warming up both services");
            round(variants, orders.get(round % orders.size()), Link.LOOPBACK, new Measurements());
        }
    }

    /** The variants take turns, in a new order each round, so that whatever else the machine does falls on all alike. */
    private void round(List<Variant> variants, Order order, Link link, Measurements measurements) {
        LinkedClients linked = clients.computeIfAbsent(link, key -> new LinkedClients(confirmations, key, codec));
        List<Variant> turns = new ArrayList<>(variants);
        Collections.shuffle(turns, random);
        turns.forEach(variant -> measurements.add(variant, linked.send(order, variant)));
    }

    private static Duration since(long start) {
        return Duration.ofNanos(System.nanoTime() - start);
    }

    @Override
    public void close() throws IOException {
        for (LinkedClients linked : clients.values()) {
            linked.close();
        }
    }
}
