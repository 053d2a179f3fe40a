package dev.avrohttp.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs a main class in a JVM of its own, for a test that needs a small heap or another class path. */
public final class Forked {
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private Forked() {}

    /** The filter does not see the checkout's own path, which may hold any word. */
    public static String classPath(Predicate<String> keep) {
        String checkout = Path.of("..").toAbsolutePath().normalize().toString();
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> keep.test(entry.replace(checkout, "").replace('\\', '/')))
                .collect(Collectors.joining(File.pathSeparator));
    }

    /** Returns the output, and fails unless the program ends well. */
    public static String run(String classPath, Duration patience, String... arguments) throws Exception {
        try (Running program = start(classPath, arguments)) {
            boolean ended = program.process().waitFor(patience.toSeconds(), TimeUnit.SECONDS);
            String output = program.output();
            assertThat(ended && program.process().exitValue() == 0)
                    .as(() -> program.log() + "\n" + output.substring(Math.max(0, output.length() - 6000)))
                    .isTrue();
            return output;
        }
    }

    public static Running start(String classPath, String... arguments) throws IOException {
        Path log = Files.createTempFile(Path.of("target"), "forked", ".log");
        List<String> command = new ArrayList<>(List.of(JAVA, "-XX:+ExitOnOutOfMemoryError"));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("-XX:TieredStopAtLevel"))
                .forEach(command::add);
        command.addAll(List.of(arguments));
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().put("CLASSPATH", classPath);
        return new Running(builder.start(), log);
    }

    /** A program that is ended when this is closed. */
    public record Running(Process process, Path log) implements AutoCloseable {
        public String output() throws IOException {
            return new String(Files.readAllBytes(log), UTF_8);
        }

        @Override
        public void close() {
            process.destroyForcibly();
        }
    }
}
