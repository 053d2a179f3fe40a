package dev.avrohttp.benchmarks;

import dev.avrohttp.bench.Order;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.springframework.context.ConfigurableApplicationContext;

/** What the starter adds to start-up, and what the first use of a record type costs. */
public final class StartUp {
    private StartUp() {}

    static void report() throws IOException {
        List<Double> ratios = new ArrayList<>();
        List<Double> firsts = new ArrayList<>();
        List<Double> laters = new ArrayList<>();
        for (int round = 0; round < 4 * Jmh.ROUNDS + 1; round++) {
            ratios.add(millisToStart(true) / millisToStart(false));
        }
        for (int round = 0; round < 2 * Jmh.ROUNDS + 1; round++) {
            try (Child child = Child.start(StartUp.class)) {
                firsts.add(child.number(0));
                laters.add(child.number(1));
            }
        }
        Report.print(
                "%nStart-up, as a multiple of that with the starter turned off: %.3f (from %.2f to %.2f)",
                Jmh.median(ratios), Collections.min(ratios), Collections.max(ratios));
        Report.print(
                "First round trip of a record type: %.0f ms for the first type, at most %.0f ms for a later one",
                Jmh.median(firsts), Jmh.median(laters));
    }

    private static double millisToStart(boolean enabled) throws IOException {
        try (Child server = Child.start(EchoServer.class, "--avro.http.enabled=" + enabled)) {
            return server.number(1);
        }
    }

    /** Prints the milliseconds for the first type, and for the slowest of the others, in an application that has just started. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        ConfigurableApplicationContext context = EchoServer.start();
        // The JIT is still busy with start-up.
        Thread.sleep(1000);
        List<Double> millis = new ArrayList<>();
        List<SpecificRecordBase> records = Stream.of("text", "wide", "numbers")
                .map(name -> Workload.named(name).record())
                .collect(Collectors.toList());
        records.add(0, new Order("a", null, List.of()));
        Starter starter = new Starter();
        for (SpecificRecordBase record : records) {
            long start = System.nanoTime();
            Codec codec = starter.binary(record.getClass());
            codec.decode(codec.encode(record));
            millis.add((System.nanoTime() - start) / 1e6);
        }
        System.out.println(millis.get(0) + " " + Collections.max(millis.subList(1, millis.size())));
        context.close();
    }
}
