package dev.avrohttp.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;

/** Compiles classes that a test has written. */
public final class Sources {
    private Sources() {}

    /** Takes the source of each class by its name, and returns a loader that has them. */
    public static URLClassLoader compile(Path folder, Map<String, String> classes) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "-parameters", "-proc:none", "-encoding", "UTF-8", "-cp", System.getProperty("java.class.path")));
        for (Map.Entry<String, String> source : classes.entrySet()) {
            arguments.add(Files.writeString(folder.resolve(source.getKey() + ".java"), source.getValue())
                    .toString());
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        return load(folder);
    }

    /** Returns another loader of the same classes. */
    public static URLClassLoader load(Path folder) throws IOException {
        return new URLClassLoader(new URL[] {folder.toUri().toURL()}, Sources.class.getClassLoader());
    }
}
