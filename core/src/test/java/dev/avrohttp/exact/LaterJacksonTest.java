package dev.avrohttp.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import java.math.BigDecimal;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.cfg.PackageVersion;
import tools.jackson.databind.json.JsonMapper;

/** What Jackson 3.2 has added. The classes are compiled here, since Boot's Jackson may be older. */
class LaterJacksonTest {
    private static final String SOURCE = """
            import com.fasterxml.jackson.annotation.*;
            import java.math.BigDecimal;
            import java.util.function.Supplier;
            import tools.jackson.core.StreamWriteFeature;
            import tools.jackson.databind.json.JsonMapper;

            public class Later {
                public interface Open {}
                public interface Hidden {}
                public record Person(@JsonView(Open.class) String name, @JsonView(Hidden.class) String secret) {}
                public record Viewed(int id, @JsonApplyView(Open.class) Person person) {}

                @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, defaultImpl = Usual.class, writeTypeIdForDefaultImpl = OptBoolean.FALSE)
                public interface Kind {}
                public record Usual(int size) implements Kind {}
                public record Typed(int id, Usual kind) {}

                public static Object view() { return new Viewed(1, new Person("ada", "hunter2")); }
                public static Object typeId() { return new Typed(1, new Usual(2)); }
                public static Object plainDecimals() {
                    return JsonMapper.builder()
                            .generatorInitializer((config, generator) -> generator.configure(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN, true))
                            .build();
                }
            }
            """;

    record Price(BigDecimal amount) {}

    @Test
    void eachNewSettingIsLeftToJacksonBeforeTheSelfCheckIsNeeded(@TempDir Path folder) throws Exception {
        assumeTrue(PackageVersion.VERSION.getMinorVersion() >= 2);
        ExactMapper mapper = new ExactMapper(new JsonMapper());
        try (URLClassLoader loader = Sources.compile(folder, Map.of("Later", SOURCE))) {
            Class<?> later = loader.loadClass("Later");
            Sending view = Sending.exact(mapper, later.getMethod("view").invoke(null), null);
            Sending typeId = Sending.exact(mapper, later.getMethod("typeId").invoke(null), null);
            Sending decimals = Sending.exact(
                    new ExactMapper(
                            (JsonMapper) later.getMethod("plainDecimals").invoke(null)),
                    new Price(new BigDecimal("1E+3")),
                    null);

            assertThat(view.text()).isEqualTo("{\"id\":1,\"person\":{\"name\":\"ada\"}}");
            assertThat(typeId.text()).isEqualTo("{\"id\":1,\"kind\":{\"size\":2}}");
            assertThat(decimals.text()).isEqualTo("{\"amount\":1000}");
            assertThat(List.of(view, typeId, decimals)).noneMatch(sent -> sent.reason() == JsonReason.DIFFERS);
        }
    }

    record Order(long id, List<Parts.Payment> payments, Parts.Open rest, Map<String, BigDecimal> totals) {}

    @Test
    void ordinaryClassesAreCompiledOnAnyJackson() {
        ExactMapper mapper = new ExactMapper(new JsonMapper());
        Order order = new Order(1, List.of(new Parts.Cash(2)), new Parts.Open(), Map.of("net", BigDecimal.ONE));

        assertThat(Trip.of(mapper, order, null, mapper, mapper.mapper().constructType(Order.class))
                        .path())
                .isEqualTo(Trip.Path.COMPILED);
    }
}
