package dev.avrohttp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Requests a second under wrk. Jackson gets a server of its own with the starter turned off. */
final class HttpLoad {
    private static final List<String> WORKLOADS = List.of("transaction", "order-100", "order-1000");
    private static final Pattern RATE = Pattern.compile("Requests/sec:\\s+([\\d.]+)");

    private HttpLoad() {}

    static void report() throws IOException {
        Report.print("%nEcho over HTTP: requests a second, as a multiple of Jackson's on ordinary records");
        try (Child ours = Child.start(EchoServer.class);
                Child jackson = Child.start(EchoServer.class, "--avro.http.enabled=false")) {
            for (String workload : WORKLOADS) {
                // On few cores the JIT needs most of a minute of load to finish with Spring.
                int warmUp = workload.equals(WORKLOADS.get(0)) ? 50 : 10;
                load(ours, workload, true, warmUp);
                load(jackson, workload, false, warmUp);
                List<Double> ratios = new ArrayList<>();
                List<Double> rates = new ArrayList<>();
                for (int round = 0; round < 2 * Jmh.ROUNDS + 1; round++) {
                    rates.add(load(ours, workload, true, 3));
                    ratios.add(rates.get(round) / load(jackson, workload, false, 3));
                }
                Report.print(
                        "  %-12s %5.2f (from %.2f to %.2f; ours %,.0f a second)",
                        workload,
                        Jmh.median(ratios),
                        Collections.min(ratios),
                        Collections.max(ratios),
                        Jmh.median(rates));
            }
        }
    }

    /** Avro goes as the starter's own client sends it in the steady state. */
    private static double load(Child server, String name, boolean avro, int seconds) throws IOException {
        Workload workload = Workload.named(name);
        Starter starter = new Starter();
        String id = starter.types.of(workload.record().getClass()).schema().id();
        Path body = Files.write(
                Path.of("target", "wrk.body"),
                avro
                        ? starter.binary(workload.record().getClass(), null)
                                .encode(workload.record())
                                .toArray()
                        : workload.plainJson());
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
                        "Content-Type: " + (avro ? "application/avro;schema=" + id : "application/json"),
                        "-H",
                        "Accept: " + (avro ? "application/avro;known=" + id + ", */*" : "application/json"),
                        "http://127.0.0.1:" + server.words().get(0) + (avro ? "/avro/" : "/json/")
                                + name.replaceAll("-.*", ""))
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
