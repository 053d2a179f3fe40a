package dev.avrohttp.benchmarks;

import dev.avrohttp.AvroAdapter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs the named parts of the benchmarks, or all of them, and prints the ratios. */
public final class Report {
    private static final List<String> TWO = Workload.NAMES.subList(0, 2);

    private Report() {}

    public static void main(String[] arguments) throws Exception {
        print(
                "Java %s, %d cores, %d rounds",
                Runtime.version(), Runtime.getRuntime().availableProcessors(), Jmh.ROUNDS);
        List<String> parts = List.of(
                "traffic",
                "binary",
                "headers",
                "records",
                "automatic",
                "payloads",
                "calls",
                "compressed",
                "json",
                "allocation",
                "evolved",
                "skipping",
                "containers",
                "scaling",
                "http",
                "http-records",
                "startup");
        for (String part : arguments.length == 0 ? parts : List.of(arguments)) {
            switch (part) {
                case "traffic" -> Traffic.report();
                case "binary" -> binary();
                case "headers" -> headers();
                case "records" -> records();
                case "automatic" -> automatic();
                case "payloads" -> Payloads.report();
                case "calls" -> WholeCalls.report();
                case "compressed" -> compressed();
                case "json" -> json();
                case "allocation" -> allocation();
                case "evolved" -> evolved();
                case "skipping" -> Skipping.report();
                case "containers" -> containers();
                case "scaling" -> scaling();
                case "http" -> HttpLoad.report();
                case "http-records" -> HttpLoad.reportRecords();
                case "startup" -> StartUp.report();
                default -> throw new IllegalArgumentException("Expected one of " + parts + " but found " + part);
            }
        }
    }

    @SuppressWarnings("AnnotateFormatMethod")
    static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }

    private static List<String> workloads() {
        String chosen = System.getProperty("workloads", "");
        return List.of(
                (chosen.isEmpty() ? String.join(",", Workload.NAMES) + (Traffic.isGiven() ? ",invoices" : "") : chosen)
                        .split(",", -1));
    }

    static boolean isChosen(String workload) {
        List<String> chosen = List.of(System.getProperty("workloads", "").split(",", -1));
        return chosen.contains("") || chosen.contains(workload);
    }

    private static void binary() {
        print("%nBinary round trip: each peer's time as a multiple of ours (and its bytes allocated)");
        for (String workload : workloads()) {
            List<String> peers = Stream.of(
                            "hand",
                            "fory",
                            "fory-array",
                            "fory-evolving",
                            "fastjson2-jsonb",
                            "fastjson2",
                            "protobuf",
                            "stock-fast",
                            "stock-coders",
                            "jackson")
                    .skip(TWO.contains(workload) ? 0 : 1)
                    .toList();
            compare("RoundTrip.roundTrip", workload, "ours", peers);
        }
    }

    private static void headers() {
        print("%nThrough a converter: our time as a multiple of that of a converter that only calls the same codec");
        compare("RoundTrip.roundTrip", "transaction", "bare-converter", List.of("ours-converter"));
    }

    private static void records() {
        print(
                "%nJava records as Avro: each one's time as a multiple of ours on the records; \"ours\" is the generated class");
        TWO.forEach(workload ->
                compare("RoundTrip.roundTrip", workload, "ours-records", List.of("ours", "jackson-avro", "jackson")));
    }

    private static void automatic() {
        print(
                "%nThe exact form of Java records, and Jackson on them: time as a multiple of ours on the generated class");
        workloads()
                .forEach(
                        workload -> compare("RoundTrip.roundTrip", workload, "ours", List.of("ours-exact", "jackson")));
        print("%nOther styles of class: Jackson's time as a multiple of ours in the exact form");
        List.of("kotlin", "builder", "page")
                .forEach(style -> compare("Styles.roundTrip", style, "ours-exact", List.of("jackson")));
    }

    private static void compressed() {
        print("%nCompressed round trip: the others' time as a multiple of our converter's with zstd");
        compare("RoundTrip.roundTrip", "order-100", "ours-zstd", List.of("ours-gzip", "jackson-gzip"));
    }

    private static void json() {
        print("%nJSON round trip: our converter's time as a multiple of that of Jackson's on ordinary records");
        workloads()
                .forEach(workload -> compare(
                        "RoundTrip.roundTrip", workload, "jackson-converter", List.of("ours-json", "ours-avro-json")));
    }

    private static void evolved() {
        print("%nReading a newer version: stock Avro's time as a multiple of ours");
        TWO.forEach(workload -> compare("Evolved.decode", workload, "ours", List.of("stock-fast")));
    }

    private static void containers() {
        print("%nWriting, then reading, a container: stock Avro's time as a multiple of ours");
        TWO.forEach(workload -> compare("Containers.write", workload, "ours", List.of("stock-coders")));
        TWO.forEach(workload -> compare("Containers.read", workload, "ours", List.of("stock-fast", "stock-coders")));
    }

    static void compare(String benchmark, String workload, String base, List<String> others) {
        Function<String, Jmh.Cost> costs = Jmh.measure(
                benchmark,
                workload,
                Jmh.ROUNDS,
                Stream.concat(Stream.of(base), others.stream()).toList());
        Jmh.Cost unit = costs.apply(base);
        print("  %s: %s %,.0f ns (%,.0f B)", workload, base, unit.nanos(), unit.bytes());
        others.forEach(codec -> print(
                "    %-17s %5.2f (%,.0f B)",
                codec,
                costs.apply(codec).nanos() / unit.nanos(),
                costs.apply(codec).bytes()));
    }

    private static void allocation() throws IOException {
        print("%nDecoding: bytes allocated, as a multiple of the bytes that the result keeps");
        for (String workload : Workload.NAMES) {
            double allocated = Jmh.measure("RoundTrip.decode", workload, 1, List.of("ours"))
                    .apply("ours")
                    .bytes();
            double kept = keptBytes(Workload.named(workload).record());
            print("  %-12s %5.2f (%,.0f of %,.0f B)", workload, allocated / kept, allocated, kept);
        }
    }

    private static double keptBytes(Object record) {
        AvroAdapter<Object> codec = new Starter().adapter(record.getClass());
        byte[] bytes = codec.encode(record);
        Object[] copies = new Object[100_000_000 / (8 * bytes.length)];
        long before = liveBytes();
        Arrays.setAll(copies, index -> codec.decode(bytes));
        try {
            return (liveBytes() - before) / (double) copies.length;
        } finally {
            java.lang.ref.Reference.reachabilityFence(copies);
        }
    }

    private static long liveBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static void scaling() {
        print("%nReading 10 and 100 times a 1,000-line order: time and bytes allocated, as multiples of those for one");
        for (String codec : List.of("avro", "container-gzip", "json", "avro+json")) {
            List<Jmh.Cost> costs = Stream.of("1", "10", "100")
                    .map(times -> Jmh.measure("Scaling.decode", times, 1, List.of(codec))
                            .apply(codec))
                    .toList();
            Jmh.Cost one = costs.get(0);
            print(
                    "  %-15s time %5.1f %6.1f   bytes %5.1f %6.1f",
                    codec,
                    costs.get(1).nanos() / one.nanos(),
                    costs.get(2).nanos() / one.nanos(),
                    costs.get(1).bytes() / one.bytes(),
                    costs.get(2).bytes() / one.bytes());
        }
    }
}
