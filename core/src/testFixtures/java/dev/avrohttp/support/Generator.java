package dev.avrohttp.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.compiler.specific.SpecificCompiler;
import org.apache.avro.generic.GenericData;

/** One setting of Avro's code generator. */
public record Generator(boolean strings, boolean setters, boolean decimals) {
    public static final Generator USUAL = new Generator(true, true, true);
    public static final Generator DEFAULTS = new Generator(false, true, false);

    public static Stream<Generator> all() {
        return IntStream.range(0, 8).mapToObj(bits -> new Generator((bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0));
    }

    /** Generates and compiles the schemas' classes, and returns them in a loader of their own. */
    public List<Class<?>> classes(List<Schema> schemas, Class<?>... conversions) {
        return Stock.unchecked(() -> {
            ClassLoader loader = new URLClassLoader(
                    new URL[] {compile(schemas, conversions).toUri().toURL()}, Generator.class.getClassLoader());
            List<Class<?>> classes = new ArrayList<>();
            for (Schema schema : schemas) {
                classes.add(loader.loadClass(schema.getFullName()));
            }
            return classes;
        });
    }

    public Path compile(List<Schema> schemas, Class<?>... conversions) throws IOException {
        Path folder = Files.createTempDirectory(Files.createDirectories(Path.of("target", "test-records")), "");
        SpecificCompiler compiler = new SpecificCompiler(schemas);
        compiler.setStringType(strings ? GenericData.StringType.String : GenericData.StringType.CharSequence);
        compiler.setCreateSetters(setters);
        Stream.of(conversions).forEach(compiler::addCustomConversion);
        compiler.setEnableDecimalLogicalType(decimals);
        compiler.compileToDestination(null, folder.toFile());
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "-nowarn",
                "-cp",
                Forked.classPath(entry ->
                        entry.contains("/avro") || entry.contains("/fasterxml/") || entry.endsWith("/test-classes"))));
        try (Stream<Path> files = Files.walk(folder)) {
            files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        assertThat(javax.tools.ToolProvider.getSystemJavaCompiler()
                        .run(null, errors, errors, arguments.toArray(String[]::new)))
                .as(errors::toString)
                .isZero();
        return folder;
    }
}
