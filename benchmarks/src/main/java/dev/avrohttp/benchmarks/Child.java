package dev.avrohttp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A main class in a JVM of its own, and the words of the first line that it prints. */
record Child(Process process, List<String> words) implements AutoCloseable {
    static Child start(Class<?> main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms1g",
                "-Xmx1g",
                "-XX:+UseG1GC",
                "-Dpayloads=" + Payloads.folder(),
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String line = Objects.requireNonNull(process.inputReader(UTF_8).readLine(), "The child printed nothing");
        return new Child(process, List.of(line.split(" ", -1)));
    }

    double number(int index) {
        return Double.parseDouble(words.get(index));
    }

    @Override
    public void close() throws IOException {
        process.getOutputStream().close();
        process.onExit().join();
    }

    /** Sends it a line, and returns the number that it answers with. */
    double ask(String line) throws IOException {
        process.outputWriter(UTF_8).append(line).append('\n').flush();
        return Double.parseDouble(
                Objects.requireNonNull(process.inputReader(UTF_8).readLine(), "The child has ended"));
    }
}
