package dev.avrohttp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Requests a second under wrk. Jackson and the hand-written converter each get a server with the starter turned off. */
final class HttpLoad {
    private static final List<String> WORKLOADS = List.of("transaction", "order-100", "order-1000");
    private static final Pattern RATE = Pattern.compile("Requests/sec:\\s+([\\d.]+)");

    private HttpLoad() {}

    private record Load(String url, String contentType, String accept, Bytes body) {}

    static void report() throws IOException {
        Report.print(
                "%nEcho over HTTP: requests a second, as a multiple of Jackson's on ordinary records (and the quartiles)");
        try (Child ours = Child.start(EchoServer.class);
                Child jackson = Child.start(EchoServer.class, "--avro.http.enabled=false");
                Child hand = Child.start(EchoServer.class, "--avro.http.enabled=false", "--hand-written=true")) {
            for (String name : WORKLOADS) {
                Workload workload = Workload.named(name);
                ConverterCalls converter =
                        RoundTrip.converter(workload.record().getClass(), "application/avro", "identity");
                Bytes datum = converter.encode(workload.record());
                String id = Objects.requireNonNull(converter.headers().getContentType())
                        .getParameter("schema");
                compare(
                        name,
                        // As the starter's own client sends it in the steady state.
                        new Load(
                                url(ours, "avro", name),
                                "application/avro;schema=" + id,
                                "application/avro;known=" + id + ", */*",
                                datum),
                        new Load(
                                url(jackson, "json", name),
                                "application/json",
                                "application/json",
                                Bytes.of(workload.plainJson())),
                        new Load(url(hand, "avro", name), "application/avro", "application/avro", datum));
            }
        }
    }

    private static String url(Child server, String format, String workload) {
        return "http://127.0.0.1:" + server.words().get(0) + "/" + format + "/" + workload.replaceAll("-.*", "");
    }

    /** Many short turns, since the machine's speed changes within seconds. */
    private static void compare(String name, Load ours, Load jackson, Load hand) throws IOException {
        for (Load load : List.of(ours, jackson, hand)) {
            // On few cores the JIT needs a minute of load to finish with Spring.
            rate(load, name.equals(WORKLOADS.get(0)) ? 60 : 15);
        }
        List<Double> ourRatios = new ArrayList<>();
        List<Double> handRatios = new ArrayList<>();
        List<Double> rates = new ArrayList<>();
        for (int turn = 0; turn < 10 * Jmh.ROUNDS + 1; turn++) {
            double before = rate(ours, 1);
            rates.add(rate(jackson, 1));
            ourRatios.add(before / rates.get(turn));
            handRatios.add(rate(hand, 1) / rates.get(turn));
        }
        Report.print(
                "  %-12s ours %s   hand-written %s   Jackson %,.0f a second",
                name, spread(ourRatios), spread(handRatios), Jmh.median(rates));
    }

    private static String spread(List<Double> ratios) {
        List<Double> sorted = ratios.stream().sorted().toList();
        int quarter = sorted.size() / 4;
        return String.format(
                Locale.ROOT,
                "%.2f (%.2f, %.2f)",
                Jmh.median(sorted),
                sorted.get(quarter),
                sorted.get(sorted.size() - 1 - quarter));
    }

    private static double rate(Load load, int seconds) throws IOException {
        Path body = Files.write(Path.of("target", "wrk.body"), load.body().toArray());
        Path script = Files.writeString(
                Path.of("target", "wrk.lua"),
                "wrk.method = 'POST'\nwrk.body = io.open('" + body + "', 'rb'):read('*a')\n");
        Process wrk = new ProcessBuilder(
                        "wrk",
                        "-t1",
                        "-c16",
                        "-d" + seconds + "s",
                        "--timeout",
                        "10s",
                        "-s",
                        script.toString(),
                        "-H",
                        "Content-Type: " + load.contentType(),
                        "-H",
                        "Accept: " + load.accept(),
                        load.url())
                .redirectErrorStream(true)
                .start();
        String output = new String(wrk.getInputStream().readAllBytes(), UTF_8);
        Matcher rate = RATE.matcher(output);
        if (!rate.find() || output.contains("Non-2xx") || output.contains("Socket errors")) {
            throw new IllegalStateException(output);
        }
        return Double.parseDouble(rate.group(1));
    }
}
