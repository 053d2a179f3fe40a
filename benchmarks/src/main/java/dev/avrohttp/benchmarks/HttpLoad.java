package dev.avrohttp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.spring.AvroHttpMessageConverter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.json.JsonMapper;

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
                compare(
                        name,
                        json(jackson, name),
                        List.of("ours", "hand-written"),
                        List.of(
                                steadyState(url(ours, "avro", name), converter, datum),
                                new Load(url(hand, "avro", name), "application/avro", "application/avro", datum)));
            }
        }
    }

    /** The same handlers and classes on both sides. Only a property differs between the two servers. */
    static void reportRecords() throws IOException {
        Report.print(
                "%nEcho of Java records over HTTP: requests a second in Avro, as a multiple of Jackson's (and the quartiles)");
        try (Child ours = Child.start(EchoServer.class, "--avro.http.classes.packages=" + OrdinaryRecords.PACKAGE);
                Child jackson = Child.start(EchoServer.class, "--avro.http.enabled=false")) {
            for (String name : WORKLOADS) {
                Workload workload = Workload.named(name);
                ConverterCalls converter = new ConverterCalls(
                        new AvroHttpMessageConverter(OrdinaryRecords.codec()),
                        workload.plain(),
                        "application/avro",
                        "identity");
                Bytes datum = converter.encode(JsonMapper.shared().readValue(workload.plainJson(), workload.plain()));
                compare(
                        name,
                        json(jackson, name),
                        List.of("ours"),
                        List.of(steadyState(url(ours, "json", name), converter, datum)));
            }
        }
    }

    /** As the starter's own client sends it once both ends know the schema. */
    private static Load steadyState(String url, ConverterCalls converter, Bytes datum) {
        String id = Objects.requireNonNull(converter.headers().getContentType()).getParameter("schema");
        return new Load(url, "application/avro;schema=" + id, "application/avro;known=" + id + ", */*", datum);
    }

    private static Load json(Child server, String workload) {
        return new Load(
                url(server, "json", workload),
                "application/json",
                "application/json",
                Bytes.of(Workload.named(workload).plainJson()));
    }

    private static String url(Child server, String format, String workload) {
        return "http://127.0.0.1:" + server.words().get(0) + "/" + format + "/" + workload.replaceAll("-.*", "");
    }

    /** Many short turns, since the machine's speed changes within seconds. */
    private static void compare(String name, Load jackson, List<String> labels, List<Load> rivals) throws IOException {
        // Jackson's turn comes second, so that each of two rivals runs right beside it.
        List<Load> loads = new ArrayList<>(rivals);
        loads.add(1, jackson);
        for (Load load : loads) {
            // On few cores the JIT needs a minute of load to finish with Spring.
            rate(load, name.equals(WORKLOADS.get(0)) ? 60 : 15);
        }
        List<double[]> turns = new ArrayList<>();
        while (turns.size() < 10 * Jmh.ROUNDS + 1) {
            double[] rates = new double[loads.size()];
            for (int i = 0; i < rates.length; i++) {
                rates[i] = rate(loads.get(i), 1);
            }
            turns.add(rates);
        }
        StringBuilder ratios = new StringBuilder();
        for (int i = 0; i < rivals.size(); i++) {
            int place = loads.indexOf(rivals.get(i));
            ratios.append(labels.get(i))
                    .append(' ')
                    .append(spread(
                            turns.stream().map(rates -> rates[place] / rates[1]).toList()))
                    .append("   ");
        }
        Report.print(
                "  %-12s %sJackson %,.0f a second",
                name, ratios, Jmh.median(turns.stream().map(rates -> rates[1]).toList()));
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
