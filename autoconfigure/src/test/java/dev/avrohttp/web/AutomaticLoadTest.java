package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.avrohttp.exact.Sources;
import dev.avrohttp.support.Forked;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Loads on a service in automatic mode, in a small heap. Each has a twin with the starter off, and whatever that serves must be served.
 * {@code scripts/soak.sh} sets {@code load.all}, which adds the other stack and client, and runs every twin.
 */
@Tag("load")
class AutomaticLoadTest {
    private static final boolean ALL = Boolean.getBoolean("load.all");
    private static final boolean VIRTUAL = Boolean.getBoolean("load.virtual");
    private static final String ON = "avro.http.automatic.enabled=true";
    private static final String OFF = "avro.http.enabled=false";

    @TempDir
    private Path folder;

    private interface Load {
        void run(String mode) throws Exception;
    }

    private interface ServerLoad<T> {
        T run(LoadedCaller caller) throws Exception;
    }

    private static String[] properties(String mode) {
        return new String[] {
            mode,
            "logging.level.root=warn",
            "spring.http.codecs.max-in-memory-size=32MB",
            "spring.http.clients.imperative.factory=simple",
            "spring.mvc.async.request-timeout=2m",
            "spring.threads.virtual.enabled=" + VIRTUAL
        };
    }

    private static String[] command(String mode, String... start) {
        return Stream.concat(Stream.of(start), Stream.of(properties(mode))).toArray(String[]::new);
    }

    /** {@code usual} says that Jackson is known to serve the load. Any other is tried only in the soak. */
    private static void besideTwin(String name, boolean usual, Load load) {
        assumeTrue(usual || ALL);
        Throwable ours = outcome(name + ": Avro", load, ON);
        Throwable twin = ALL ? outcome(name + ": Jackson", load, OFF) : null;
        if (ours != null && twin == null) {
            throw new AssertionError(name + " is served through Jackson, but not in automatic mode", ours);
        }
    }

    private static Throwable outcome(String name, Load load, String mode) {
        long start = System.nanoTime();
        try {
            load.run(mode);
            report(name + " served in " + (System.nanoTime() - start) / 1_000_000 + " ms");
            return null;
        } catch (Exception | AssertionError failure) {
            report(name + " failed");
            return failure;
        }
    }

    private static void report(String line) {
        System.out.println("automatic load, " + (VIRTUAL ? "virtual" : "platform") + " threads: " + line);
    }

    /** The callers are in this JVM, whose heap is large. */
    private <T> T onServer(Stack stack, String mode, ServerLoad<T> load) throws Exception {
        String classPath = Forked.classPath(jar -> true) + File.pathSeparator + folder.resolve("lasting");
        String[] command =
                command(mode, "-Xmx256m", "-XX:SoftRefLRUPolicyMSPerMB=0", LoadedArchive.class.getName(), stack.name());
        try (Forked.Running server = Forked.start(classPath, command);
                App callers = App.start(null, List.of(), properties(mode))) {
            Pattern listening = Pattern.compile("Listening at (\\S+)\\.\\R");
            Matcher url = await().atMost(Duration.ofMinutes(2))
                    .until(() -> listening.matcher(server.output()), Matcher::find);
            T result = load.run(new LoadedCaller(callers, url.group(1), false));
            assertThat(server.process().isAlive()).as(server.output()).isTrue();
            return result;
        }
    }

    @ParameterizedTest
    @CsvSource({"MVC,/async,72", "MVC,/blocking,88", "WEBFLUX,/async,24", "WEBFLUX,/async,72"})
    void requestsOfTwoMegabytesWaitInTheirHandler(Stack stack, String path, int callers) {
        besideTwin(
                stack + ", " + callers + " requests of 2 MB wait in " + path,
                stack == Stack.MVC,
                mode -> onServer(stack, mode, caller -> {
                    caller.call("/expect?callers=0", "", Void.class);
                    IntStream.range(0, 3).forEach(warm -> caller.call(path, LoadedArchive.book(20), int.class));
                    caller.call("/expect?callers=" + callers, "", Void.class);
                    return assertThat(LoadedCaller.together(
                                    callers, () -> caller.call(path, LoadedArchive.book(2000), int.class)))
                            .containsOnly(2000);
                }));
    }

    @ParameterizedTest
    @CsvSource({"MVC,15", "WEBFLUX,3"})
    void aServerThatKeepsMostOfItsHeapGivesLargeAnswers(Stack stack, int megabytes) {
        besideTwin(
                stack + " keeps 150 MB, and gives " + megabytes + " MB to 24 callers",
                stack == Stack.MVC,
                mode -> onServer(stack, mode, caller -> {
                    caller.call("/keep?megabytes=150", "", Void.class);
                    caller.readLargeBooks(megabytes);
                    return null;
                }));
    }

    /** Jackson's reactive codecs hold a body whole, and do not serve these loads with 15 MB. */
    @ParameterizedTest
    @CsvSource({"RestClient,read,15", "RestClient,send,15", "WebClient,read,3", "WebClient,send,3"})
    void aClientInASmallHeapHasLargeBodies(String client, String way, int megabytes) {
        besideTwin(
                client + " in 192 MB, 24 threads " + way + " " + megabytes + " MB",
                client.equals("RestClient"),
                mode -> {
                    try (App server = App.start(Stack.MVC, List.of(LoadedArchive.class), properties(mode))) {
                        Forked.run(
                                Forked.classPath(jar -> true),
                                Duration.ofMinutes(2),
                                command(
                                        mode,
                                        "-Xmx192m",
                                        LoadedCaller.class.getName(),
                                        server.url(),
                                        way,
                                        client,
                                        String.valueOf(megabytes)));
                    }
                });
    }

    @ParameterizedTest
    @EnumSource
    void emptyRecordsThatStandForLargeObjectsAreRefused(Stack stack) throws Exception {
        assumeTrue(stack == Stack.WEBFLUX || ALL);
        int status = onServer(
                stack,
                ON,
                caller -> new Curl(caller.url() + "/wide")
                        .header("Content-Encoding", "gzip")
                        .post("application/avro-exact", LoadedArchive.emptyRecords(1_900_000))
                        .status());

        report(stack + ", 1,900,000 empty records for a class with 30 longs: " + status);
        assertThat(status).isEqualTo(stack == Stack.MVC ? 415 : 413);
    }

    @ParameterizedTest
    @EnumSource
    void classesThatManyBodiesShareArePlannedOnce(Stack stack) throws Exception {
        assumeTrue(stack == Stack.MVC || ALL);
        StringBuilder model = new StringBuilder("public class Model {");
        for (int part = 0; part < 15; part++) {
            model.append("public static class Part" + part + " {");
            for (int field = 0; field < 15; field++) {
                model.append(
                        field % 2 == 0
                                ? "public String text" + field + " = \"a\";"
                                : "public long number" + field + ";");
            }
            model.append('}');
        }
        for (int root = 0; root < 120; root++) {
            model.append("public static class Root" + root + " { public int own" + root + ";");
            IntStream.range(0, 15)
                    .forEach(part -> model.append("public Part%d part%<d = new Part%<d();".formatted(part)));
            model.append('}');
        }
        Sources.compile(Files.createDirectory(folder.resolve("lasting")), Map.of("Model", model + "}"))
                .close();
        ServerLoad<Long> heap = caller -> {
            for (int root = 0; root < 120; root++) {
                // The JVM gives a method handle code of its own after 127 calls.
                for (int call = 0; call < 140; call++) {
                    new Curl(caller.url() + "/model/" + root)
                            .header("Avro-Offer", "answer")
                            .get();
                }
            }
            return caller.call("/heap", null, long.class) >> 20;
        };

        long ours = onServer(stack, ON, heap);
        long twin = onServer(stack, OFF, heap);

        report(stack + ", 120 classes with 241 fields: " + ours + " MB stay in use, and " + twin + " MB with Jackson");
        assertThat(ours - twin).isLessThan(15);
    }

    @ParameterizedTest
    @EnumSource
    void classesFromLoadersThatAreThrownAwayAreUnloaded(Stack stack) throws Exception {
        assumeTrue(stack == Stack.MVC || ALL);
        Sources.compile(folder, Map.of("Reloaded", "public class Reloaded extends dev.avrohttp.exact.Parts.Base {}"))
                .close();
        ServerLoad<Long> alive = caller -> {
            for (int call = 0; call < 12_000; call++) {
                new Curl(caller.url() + "/reloaded?alone=" + (call % 4 == 0) + "&folder=" + folder)
                        .header("Avro-Offer", "answer")
                        .get();
            }
            return caller.call("/loaders", null, long.class);
        };

        long ours = onServer(stack, ON, alive);
        long twin = onServer(stack, OFF, alive);

        report(stack + ", 12,000 class loaders: " + ours + " stay alive, and " + twin + " with Jackson");
        assertThat(ours).isLessThan(twin + 100);
    }
}
