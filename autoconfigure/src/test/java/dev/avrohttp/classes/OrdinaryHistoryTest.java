package dev.avrohttp.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.AvroRecord;
import dev.avrohttp.autoconfigure.AvroHttpAutoConfiguration;
import dev.avrohttp.compatibility.Compatibility;
import dev.avrohttp.compatibility.SchemaHistory;
import java.io.IOException;
import java.lang.reflect.Type;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.avro.SchemaFormatter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The history check on the schema files of earlier versions of a class. */
class OrdinaryHistoryTest {
    private static final String HERE = "dev.avrohttp.classes.OrdinaryHistoryTest";

    @TempDir
    Path folder;

    @AvroRecord(aliases = "old.Call")
    record Visit(String petName, Instant at, String notes) {}

    @RestController
    static class VisitController {
        @GetMapping("/visits")
        Bookings.Slice<Visit> visits() {
            return new Bookings.Slice<>(0, List.of());
        }
    }

    /** Earlier versions, in a namespace that keeps them from being taken for the current one. */
    private static final class Earlier {
        @AvroRecord(name = "Visit", namespace = "earlier")
        record WithoutNotes(String petName, Instant at, String gone) {}

        @AvroRecord(name = "Visit", namespace = "earlier")
        record WithMillis(String petName, long at) {}
    }

    private ClassLoader history(Type earlier, String name) throws IOException {
        String schema = SchemaFormatter.format(
                "json/pretty", AvroCodec.create().adapter(earlier).schema());
        int dot = name.lastIndexOf('.');
        Files.writeString(
                Files.createDirectories(folder.resolve("META-INF/avro/history")).resolve("v1.avsc"),
                schema.replace("\"earlier\"", '"' + name.substring(0, dot) + '"')
                        .replace("\"Visit\"", '"' + name.substring(dot + 1) + '"'));
        return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
    }

    private static Throwable verify(ClassLoader loader, Compatibility mode, Class<?>... moved) {
        ClassLoader before = ClassUtils.overrideThreadContextClassLoader(loader);
        try {
            return catchThrowable(() -> SchemaHistory.verify(mode, moved));
        } finally {
            ClassUtils.overrideThreadContextClassLoader(before);
        }
    }

    private static ApplicationContextRunner app(ClassLoader loader) {
        return new ApplicationContextRunner()
                .withClassLoader(loader)
                .withBean(VisitController.class)
                .withConfiguration(
                        AutoConfigurations.of(AvroHttpAutoConfiguration.class, JacksonAutoConfiguration.class));
    }

    @Test
    void nullablePropertiesMayComeAndGo() throws IOException {
        assertThat(verify(history(Earlier.WithoutNotes.class, HERE + ".Visit"), Compatibility.FULL))
                .isNull();
    }

    @Test
    void aNumberThatBecameATimeIsABreakInBothDirections() throws IOException {
        ClassLoader loader = history(Earlier.WithMillis.class, HERE + ".Visit");
        assertThat(verify(loader, Compatibility.BACKWARD))
                .hasMessageContainingAll("Visit cannot read data written with v1.avsc", "$.at");
        assertThat(verify(loader, Compatibility.FORWARD))
                .hasMessageContainingAll("A service on v1.avsc cannot read", "$.at");
        app(loader).run(context -> assertThat(context).getFailure().hasMessageContaining("$.at"));
    }

    @Test
    void aRenamedClassIsFoundByItsAlias() throws IOException {
        ClassLoader loader = history(Earlier.WithMillis.class, "old.Call");
        assertThat(verify(loader, Compatibility.BACKWARD)).hasMessageContaining("no class has that name or alias");
        assertThat(verify(loader, Compatibility.BACKWARD, Visit.class)).hasMessageContaining("$.at");
    }

    @Test
    void aGenericClassIsCheckedWithTheArgumentsThatAHandlerGivesIt() throws IOException {
        ClassLoader loader = history(
                ResolvableType.forClassWithGenerics(Bookings.Slice.class, Earlier.WithMillis.class)
                        .getType(),
                HERE + ".Visit");
        app(loader)
                .run(context ->
                        assertThat(context).getFailure().hasMessageContainingAll("SliceOfVisit", "$.items[].at"));
        assertThat(verify(loader, Compatibility.BACKWARD)).isNull();
    }
}
