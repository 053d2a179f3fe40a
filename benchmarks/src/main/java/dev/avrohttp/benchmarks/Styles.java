package dev.avrohttp.benchmarks;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonPOJOBuilder;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.module.kotlin.KotlinModule;

/** The order of 100 lines in the other styles that services write their classes in. */
@State(Scope.Thread)
public class Styles {
    @Param("kotlin")
    public String workload;

    @Param("ours-exact")
    public String codec;

    private Codec subject;
    private Object value;

    /** What a client reads of a page. */
    public record LinePage(List<Plain.LineItem> content, long totalElements, int totalPages) {}

    public record BuiltOrder(String orderId, List<BuiltLine> lineItems) {}

    /** Has the builder that Lombok's {@code @Jacksonized} would make. */
    @JsonDeserialize(builder = BuiltLine.Builder.class)
    public record BuiltLine(@Nullable String sku, @Nullable String description) {
        @JsonPOJOBuilder(withPrefix = "")
        public static final class Builder {
            private @Nullable String sku;
            private @Nullable String description;

            public Builder sku(String text) {
                sku = text;
                return this;
            }

            public Builder description(String text) {
                description = text;
                return this;
            }

            public BuiltLine build() {
                return new BuiltLine(sku, description);
            }
        }
    }

    @Setup
    public void prepare() throws IOException {
        JsonMapper mapper = JsonMapper.builder()
                .addModule(new KotlinModule.Builder().build())
                .build();
        byte[] json = Workload.named("order-100").plainJson();
        Class<?> type = workload.equals("kotlin")
                ? KotlinOrder.class
                : workload.equals("builder") ? BuiltOrder.class : LinePage.class;
        value = type == LinePage.class
                ? new PageImpl<>(mapper.readValue(json, Plain.Order.class).lineItems(), PageRequest.of(0, 100), 950)
                : mapper.readValue(json, type);
        ObjectReader reader = mapper.readerFor(type);
        ObjectWriter writer = mapper.writerFor(value.getClass());
        Codec jackson = new Starter.Calls(
                plain -> Bytes.of(writer.writeValueAsBytes(plain)),
                bytes -> reader.readValue(bytes.array(), 0, bytes.length()));
        subject = codec.equals("jackson") ? jackson : new Exact(mapper, value.getClass(), type);
        if (!roundTrip().equals(jackson.decode(jackson.encode(value)))) {
            throw new IllegalStateException(codec + " does not give what JSON gives for " + workload);
        }
    }

    @Benchmark
    public Object roundTrip() throws IOException {
        return subject.decode(subject.encode(value));
    }
}
