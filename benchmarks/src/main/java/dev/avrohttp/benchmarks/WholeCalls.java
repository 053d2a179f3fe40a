package dev.avrohttp.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Whole calls of one application with the starter off, in automatic mode, and with Smile. Each round has new JVMs. */
final class WholeCalls {
    private static final List<String> CASES = Stream.of("RestClient", "WebClient")
            .flatMap(client -> Stream.of(1, 100, 1000).map(items -> client + " " + items))
            .toList();
    private static final int TURNS = 11;

    private WholeCalls() {}

    static void report() throws IOException {
        Report.print(
                "%nWhole calls: calls a second, and bytes with all headers, as multiples of JSON's (and the rate of each round)");
        Map<String, List<Double>> ratios = new HashMap<>();
        Map<String, Double> bytes = new HashMap<>();
        for (int round = 0; round < Jmh.ROUNDS; round++) {
            try (Child json = start("--avro.http.enabled=false");
                    Child avro = start("--avro.http.automatic.enabled=true");
                    Child smile = start("--avro.http.enabled=false", "--type=application/x-jackson-smile")) {
                for (String name : CASES) {
                    // Each case changes what the JIT has seen, so it is warmed up right before its turns.
                    for (Child child : List.of(json, avro, smile)) {
                        child.ask(name + " -1");
                    }
                    compare(name, json, Map.of("avro", avro, "smile", smile), ratios);
                }
                for (String name : round == 0 ? CASES : List.<String>of()) {
                    double unit = json.ask(name + " 0");
                    bytes.put(name + "avro", avro.ask(name + " 0") / unit);
                    bytes.put(name + "smile", smile.ask(name + " 0") / unit);
                }
            }
        }
        for (String name : CASES) {
            for (String rival : List.of("avro", "smile")) {
                List<Double> rounds = Objects.requireNonNull(ratios.get(name + rival));
                Report.print(
                        "  %-16s %-6s rate %.2f  bytes %.4f  %s",
                        name,
                        rival,
                        Jmh.median(rounds),
                        Objects.requireNonNull(bytes.get(name + rival)),
                        rounds.stream()
                                .map(ratio -> Math.round(100 * ratio) / 100.0)
                                .toList());
            }
        }
    }

    private static Child start(String... properties) throws IOException {
        return Child.start(
                CallingService.class,
                Stream.concat(
                                Stream.of(properties),
                                Stream.of(
                                        "--spring.http.codecs.max-in-memory-size=4MB",
                                        "--management.endpoints.web.exposure.include=health,avro"))
                        .toArray(String[]::new));
    }

    /** Many short turns, since the machine's speed changes within seconds. JSON's turn comes between those of its rivals. */
    private static void compare(String name, Child json, Map<String, Child> rivals, Map<String, List<Double>> ratios)
            throws IOException {
        List<Double> avro = new ArrayList<>();
        List<Double> smile = new ArrayList<>();
        for (int turn = 0; turn < TURNS; turn++) {
            double first = Objects.requireNonNull(rivals.get("avro")).ask(name + " 500");
            double unit = json.ask(name + " 500");
            avro.add(first / unit);
            smile.add(Objects.requireNonNull(rivals.get("smile")).ask(name + " 500") / unit);
        }
        ratios.computeIfAbsent(name + "avro", key -> new ArrayList<>()).add(Jmh.median(avro));
        ratios.computeIfAbsent(name + "smile", key -> new ArrayList<>()).add(Jmh.median(smile));
    }
}
