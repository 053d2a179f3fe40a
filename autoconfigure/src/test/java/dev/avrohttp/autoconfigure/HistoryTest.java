package dev.avrohttp.autoconfigure;

import static dev.avrohttp.support.Notation.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.compatibility.Compatibility;
import dev.avrohttp.compatibility.IncompatibleSchemaException;
import dev.avrohttp.compatibility.SchemaHistory;
import dev.avrohttp.fixture.v1.Order;
import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Wire;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.util.ClassUtils;

class HistoryTest {
    @TempDir
    Path folder;

    private ClassLoader with(String file, String schema) throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("META-INF/avro/history/order"))
                        .resolve(file),
                Notation.schema(schema, "dev.avrohttp.fixture.v1").toString());
        return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
    }

    private static Throwable verify(ClassLoader loader, Compatibility mode) {
        ClassLoader before = ClassUtils.overrideThreadContextClassLoader(loader);
        try {
            return catchThrowable(() -> SchemaHistory.verify(mode));
        } finally {
            ClassUtils.overrideThreadContextClassLoader(before);
        }
    }

    private static Stream<Compatibility> broken(ClassLoader loader) {
        return Stream.of(Compatibility.values())
                .filter(mode -> verify(loader, mode) instanceof IncompatibleSchemaException);
    }

    private static ApplicationContextRunner app(ClassLoader loader) {
        return new ApplicationContextRunner()
                .withClassLoader(loader)
                .withConfiguration(AutoConfigurations.of(AvroHttpAutoConfiguration.class));
    }

    @Test
    void anEarlierSchemaIsKnownFromTheStart() throws IOException {
        String earlier = named("Order", "gone:int", "id:string");
        app(with("v1.avsc", earlier))
                .run(context -> assertThat(new Wire(context.getBean(AvroCodec.class))
                                .read(
                                        Order.class,
                                        Wire.AVRO + ";schema="
                                                + Fixtures.id(Notation.schema(earlier, "dev.avrohttp.fixture.v1")),
                                        Notation.hex("02 02 61"))
                                .getId())
                        .isEqualTo("a"));
    }

    @Test
    void aBreakStopsStartUpAndNamesTheFieldAndTheFix() throws IOException {
        ClassLoader loader = with("v1.avsc", named("Order", "code:string"));
        app(loader)
                .run(context -> assertThat(new IncompatibleSchemaFailureAnalyzer()
                                .analyze(context.getStartupFailure())
                                .getDescription())
                        .contains("order/v1.avsc", "$.id", "Give the field a default"));
        app(loader)
                .withPropertyValues("avro.http.compatibility=none")
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void eachModeChecksItsDirectionAndOnlyTransitiveOnesLookFarBack() throws IOException {
        assertThat(broken(with("v8.avsc", named("Order", "id:string", "gone:int"))))
                .containsExactly(
                        Compatibility.FORWARD,
                        Compatibility.FORWARD_TRANSITIVE,
                        Compatibility.FULL,
                        Compatibility.FULL_TRANSITIVE);
        with("v9.avsc", named("Order", "id:int"));
        assertThat(broken(with("v10.avsc", named("Order", "id:string"))))
                .containsExactly(
                        Compatibility.BACKWARD_TRANSITIVE,
                        Compatibility.FORWARD_TRANSITIVE,
                        Compatibility.FULL_TRANSITIVE);
    }

    @Test
    void aChangedScaleIsABreakThoughStockAvroAcceptsIt() throws IOException {
        assertThat(verify(
                        with("v1.avsc", named("Payment", "payer:string", "card:string", "amount:decimal(4,3)")),
                        Compatibility.BACKWARD))
                .hasMessageContaining("decimal(4,2) at $.amount");
    }

    @Test
    void aCheckWithNothingToCheckFails() throws IOException {
        assertThat(verify(getClass().getClassLoader(), Compatibility.FULL))
                .hasMessageContaining("There are no .avsc files");
        assertThat(verify(with("v1.avsc", named("Purchase", "id:string")), Compatibility.BACKWARD))
                .hasMessageContaining("give it an alias");
    }

    @Test
    void aBreakInTheItemsOfAnArrayIsFoundThoughAnEmptyOneCanBeRead() throws IOException {
        assertThat(verify(
                        with("v1.avsc", named("Order", "id:string", "items:" + named("Item", "sku:string") + "[]")),
                        Compatibility.BACKWARD))
                .hasMessageContaining("$.items[].quantity");
    }

    @Test
    void manyBreaksAreCutToTheFirstFewAndACount() throws IOException {
        ClassLoader loader = null;
        for (int version = 1; version <= 103; version++) {
            loader = with("v" + version + ".avsc", named("Order", "id:int", "gone" + version + ":int"));
        }
        assertThat(verify(loader, Compatibility.BACKWARD_TRANSITIVE).getMessage())
                .contains("v1.avsc", "v10.avsc")
                .hasLineCount(11)
                .endsWith("These are the first 10 of 103 breaks.");
    }
}
