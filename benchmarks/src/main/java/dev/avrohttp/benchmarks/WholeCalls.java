package dev.avrohttp.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whole calls of one application in several modes, each against the starter switched off. Each round has new JVMs. */
final class WholeCalls {
    private static final int TURNS = 15;

    /** One way to run the application. The first is the unit. */
    private enum Mode {
        JSON("--avro.http.enabled=false"),
        AUTOMATIC("--avro.http.automatic.enabled=true"),
        PROJECTION("--avro.http.automatic.enabled=true --avro.http.projection.enabled=true"),
        /** The starter is there and the property is off. An order then goes as a generated record, and a list as JSON. */
        STARTER("--generated=true"),
        SMILE("--avro.http.enabled=false --type=application/x-jackson-smile"),
        FORY_JSON("--avro.http.enabled=false --fory=true"),
        GRPC("--avro.http.enabled=false --grpc=true");

        private final String properties;

        Mode(String properties) {
            this.properties = properties;
        }
    }

    /** A body, as a number of items or by its name, and the modes that it is measured in. */
    private record Case(String client, String body, List<Mode> modes) {
        String command(String what) {
            return client + " " + body + " " + what;
        }
    }

    private record Figure(Case measured, Mode mode, String name) {}

    private final Map<Figure, List<Double>> figures = new LinkedHashMap<>();

    private WholeCalls() {}

    private static List<Case> cases() {
        String chosen = System.getProperty("calls", "");
        List<Mode> small = List.of(Mode.JSON, Mode.AUTOMATIC, Mode.STARTER, Mode.SMILE);
        List<Mode> lists = List.of(Mode.JSON, Mode.AUTOMATIC, Mode.SMILE);
        List<Mode> orders = List.copyOf(EnumSet.complementOf(EnumSet.of(Mode.PROJECTION)));
        List<Mode> fetches = List.of(Mode.JSON, Mode.AUTOMATIC, Mode.PROJECTION);
        return Stream.of(
                        new Case("RestClient", "1", small),
                        new Case("RestClient", "order-100", orders),
                        new Case("RestClient", "order-1000", orders),
                        new Case("RestClient", "100", lists),
                        new Case("RestClient", "1000", lists),
                        new Case("WebClient", "1", small),
                        new Case("WebClient", "order-100", small),
                        new Case("WebClient", "100", lists),
                        new Case("WebClient", "1000", lists),
                        new Case("RestClient", "citm-part", fetches),
                        new Case("RestClient", "k8s-part", fetches),
                        new Case("RestClient", "k8s-all", fetches))
                .filter(one -> !PayloadReaders.ALL.containsKey(one.body())
                        || !Payloads.folder().isEmpty())
                .filter(one ->
                        chosen.isEmpty() || List.of(chosen.split(",", -1)).contains(one.body()))
                .toList();
    }

    static void report() throws IOException {
        Report.print(
                "%nWhole calls as multiples of JSON's: calls a second, bytes allocated, and bytes with all headers (and each round)");
        WholeCalls run = new WholeCalls();
        for (int round = 0; round < Jmh.ROUNDS; round++) {
            Map<Mode, Child> children = new EnumMap<>(Mode.class);
            try {
                for (Mode mode : cases().stream()
                        .flatMap(one -> one.modes().stream())
                        .distinct()
                        .toList()) {
                    children.put(mode, start(mode));
                }
                for (Case one : cases()) {
                    run.measure(one, children);
                }
                for (Case one : round == 0 ? cases() : List.<Case>of()) {
                    run.compare(one, children, "bytes", 1);
                }
            } finally {
                for (Child child : children.values()) {
                    child.close();
                }
            }
        }
        run.figures.forEach((figure, rounds) -> Report.print(
                "  %-10s %-10s %-10s %-22s %.4f  %s",
                figure.measured().client(),
                figure.measured().body(),
                figure.mode(),
                figure.name(),
                Jmh.median(rounds),
                rounds.stream().map(ratio -> Math.round(1000 * ratio) / 1000.0).toList()));
    }

    private static Child start(Mode mode) throws IOException {
        String properties = mode.properties
                + " --spring.http.codecs.max-in-memory-size=4MB --management.endpoints.web.exposure.include=health,avro";
        return Child.start(CallingService.class, properties.split(" ", -1));
    }

    private void measure(Case one, Map<Mode, Child> children) throws IOException {
        // Each case changes what the JIT has seen, so it is warmed up right before its turns.
        for (Mode mode : one.modes()) {
            Objects.requireNonNull(children.get(mode)).ask(one.command("warm"));
        }
        Map<Mode, List<Double>> rates = compare(one, children, "rate", TURNS);
        if (one.body().startsWith("order")) {
            add(new Figure(one, Mode.AUTOMATIC, "rate against STARTER"), rates, Mode.STARTER);
        }
        if (one.modes().contains(Mode.PROJECTION)) {
            add(new Figure(one, Mode.PROJECTION, "rate against AUTOMATIC"), rates, Mode.AUTOMATIC);
        }
        compare(one, children, "allocation", 3);
    }

    /** Many short turns, since the machine's speed changes within seconds. Every other one takes the modes in reverse. */
    private Map<Mode, List<Double>> compare(Case one, Map<Mode, Child> children, String name, int turns)
            throws IOException {
        Map<Mode, List<Double>> results = new EnumMap<>(Mode.class);
        List<Mode> modes = new ArrayList<>(one.modes());
        for (int turn = 0; turn < turns; turn++) {
            for (Mode mode : modes) {
                results.computeIfAbsent(mode, key -> new ArrayList<>())
                        .add(Objects.requireNonNull(children.get(mode)).ask(one.command(name)));
            }
            Collections.reverse(modes);
        }
        one.modes().stream().skip(1).forEach(mode -> add(new Figure(one, mode, name), results, Mode.JSON));
        return results;
    }

    private void add(Figure figure, Map<Mode, List<Double>> results, Mode unit) {
        List<Double> own = Objects.requireNonNull(results.get(figure.mode()));
        List<Double> units = Objects.requireNonNull(results.get(unit));
        figures.computeIfAbsent(figure, key -> new ArrayList<>())
                .add(Jmh.median(IntStream.range(0, own.size())
                        .mapToObj(turn -> own.get(turn) / units.get(turn))
                        .toList()));
    }
}
