package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.avrohttp.exact.Sources;
import dev.avrohttp.support.Forked;
import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.BeanUtils;
import org.springframework.web.client.RestClient;

/** A server with 120 routes of 241 fields and 400 of small types, in a JVM of its own. Each route takes its type and gives it back. */
@Tag("load")
class ManyRoutesTest {

    private static final int WIDE = 120;
    private static final int ROUTES = WIDE + 400;
    private static final String ON = "avro.http.automatic.enabled=true";

    @TempDir
    static Path folder;

    @BeforeAll
    static void compile() throws IOException {
        StringBuilder model = new StringBuilder(
                "import org.springframework.web.bind.annotation.*; @RestController public class Model {");
        for (int part = 0; part < 15; part++) {
            model.append("public static class Part" + part + " {");
            IntStream.range(0, 15)
                    .forEach(field -> model.append("public String descriptionNumber" + field + " = \"a\";"));
            model.append('}');
        }
        for (int root = 0; root < ROUTES; root++) {
            model.append("public static class Root%d { public int own%<d;".formatted(root));
            IntStream.range(0, root < WIDE ? 15 : 1)
                    .forEach(part -> model.append("public Part%d part%<d = new Part%<d();".formatted(part)));
            model.append("} @PostMapping(\"/route%d\") Root%<d echo(@RequestBody Root%<d body) { return body; }"
                    .formatted(root));
        }
        Sources.compile(folder, Map.of("Model", model + "}")).close();
    }

    public static void main(String[] arguments) throws Exception {
        App server = App.start(Stack.MVC, List.of(Class.forName("Model")), ON, "logging.level.root=warn");
        System.out.println("Listening at " + server.port() + ".");
        // The test has gone when this ends.
        System.in.read();
        System.exit(0);
    }

    /** Calls all routes in turn, and returns the calls of each round. */
    private static List<List<CountingRelay.Count>> call(int rounds, String heap) throws Exception {
        String classPath = Forked.classPath(jar -> true) + File.pathSeparator + folder;
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        try (Forked.Running server = Forked.start(classPath, heap, ManyRoutesTest.class.getName());
                URLClassLoader classes = Sources.load(folder);
                App caller = App.start(null, List.of(), ON, "spring.http.clients.imperative.factory=jdk")) {
            Pattern listening = Pattern.compile("Listening at (\\d+)\\.");
            Matcher port = await().atMost(Duration.ofMinutes(2))
                    .until(() -> listening.matcher(server.output()), Matcher::find);
            Thread.currentThread().setContextClassLoader(classes);
            try (CountingRelay wire = new CountingRelay(Integer.parseInt(port.group(1)))) {
                RestClient client = caller.bean(RestClient.Builder.class)
                        .baseUrl(wire.url())
                        .build();
                List<CountingRelay.Count> calls = new ArrayList<>();
                for (int call = 0; call < rounds * ROUTES; call++) {
                    Object body = BeanUtils.instantiateClass(classes.loadClass("Model$Root" + call % ROUTES));
                    String template = "/route" + call % ROUTES + "{query}";
                    calls.add(wire.count(() -> client.post()
                            .uri(template, "")
                            .body(body)
                            .retrieve()
                            .body(body.getClass())));
                }
                return IntStream.range(0, rounds)
                        .mapToObj(round -> calls.subList(round * ROUTES, (round + 1) * ROUTES))
                        .toList();
            }
        } finally {
            Thread.currentThread().setContextClassLoader(own);
        }
    }

    @Test
    void allStayWarmInAnOrdinaryHeap() throws Exception {
        assertThat(call(4, "-Xmx1g").get(3))
                .allMatch(call -> call.requests() == 1 && call.hasAvro() && !call.hasSchema());
    }

    @Test
    void routesWhoseSchemasTheServerCannotKeepGoAsJson() throws Exception {
        List<List<CountingRelay.Count>> rounds = call(9, "-Xmx128m");

        assertThat(rounds.get(2)).filteredOn(call -> call.requests() > 1).hasSizeGreaterThan(ROUTES / 4);
        assertThat(rounds.get(8)).filteredOn(call -> call.requests() > 1).hasSizeLessThan(ROUTES / 10);
    }
}
