package dev.avrohttp.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs JMH so that rivals take turns: a slow spell of the machine then falls on all of them. */
final class Jmh {
    static final int ROUNDS = Integer.getInteger("rounds", 3);

    private Jmh() {}

    /** Nanoseconds and allocated bytes of one operation. */
    record Cost(double nanos, double bytes) {}

    /** Returns a function from codec to cost: the fastest iteration of any round, since a busy machine only ever adds time. */
    static Function<String, Cost> measure(String benchmark, String workload, int rounds, List<String> codecs) {
        Map<String, List<Cost>> costs = new HashMap<>();
        for (int round = 0; round < rounds; round++) {
            codecs.forEach(codec ->
                    costs.computeIfAbsent(codec, key -> new ArrayList<>()).add(fork(benchmark, workload, codec)));
        }
        return codec -> {
            List<Cost> forks = Objects.requireNonNull(costs.get(codec));
            return new Cost(
                    Collections.min(forks.stream().map(Cost::nanos).toList()),
                    median(forks.stream().map(Cost::bytes).toList()));
        };
    }

    private static Cost fork(String benchmark, String workload, String codec) {
        try {
            RunResult result = new Runner(new OptionsBuilder()
                            .include(benchmark + "$")
                            .param("workload", workload)
                            .param("codec", codec)
                            .mode(Mode.AverageTime)
                            .timeUnit(TimeUnit.NANOSECONDS)
                            .forks(1)
                            .jvmArgs(
                                    "-Xms1g",
                                    "-Xmx1g",
                                    "-XX:+UseG1GC",
                                    "-XX:+AlwaysPreTouch",
                                    "-Dtraffic=" + System.getProperty("traffic", ""),
                                    "-Dpayloads=" + System.getProperty("payloads", ""))
                            // The JIT needs longer for a body with many classes.
                            .warmupIterations(benchmark.matches("(Payloads|Skipping).*") ? 16 : 5)
                            .warmupTime(TimeValue.milliseconds(500))
                            // Short iterations find the quiet moments of a shared machine.
                            .measurementIterations(60)
                            .measurementTime(TimeValue.milliseconds(25))
                            .addProfiler(GCProfiler.class)
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .runSingle();
            return new Cost(
                    result.getPrimaryResult().getStatistics().getMin(),
                    Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                            .getScore());
        } catch (RunnerException ex) {
            throw new IllegalStateException(benchmark + " failed for " + codec + " on " + workload, ex);
        }
    }

    static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
}
