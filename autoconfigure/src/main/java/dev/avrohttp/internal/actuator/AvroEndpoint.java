package dev.avrohttp.internal.actuator;

import dev.avrohttp.internal.codec.binary.RecordReader;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.JsonTrees;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.discovery.RecordClasses;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.InvalidEndpointRequestException;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.util.StringUtils;

/** The actuator endpoint {@code avro}. */
@Endpoint(id = "avro")
public final class AvroEndpoint {
    private final AvroHttpContext context;
    private final RecordClasses classes;
    private final Supplier<List<KnownSchema>> fromRegistry;

    public AvroEndpoint(AvroHttpContext context, RecordClasses classes, Supplier<List<KnownSchema>> fromRegistry) {
        context.report().enable();
        this.context = context;
        this.classes = classes;
        this.fromRegistry = fromRegistry;
    }

    @ReadOperation
    public Map<String, Object> schemas() {
        Map<String, Object> all = new LinkedHashMap<>();
        all.put("routes", context.report().describe());
        all.put("schemas", known().map(this::summary).toList());
        return all;
    }

    @ReadOperation
    public @Nullable Map<String, Object> schema(@Selector String id) {
        WriterSchema found = find(id);
        if (found == null) {
            return null;
        }
        Map<String, Object> details = summary(found.item());
        details.put("schema", JsonTrees.readValue(found.item().text()));
        return details;
    }

    /** {@code body} is in Base64, and {@code schema} is the id of a bare datum's schema. */
    @WriteOperation
    public Map<String, @Nullable Object> decode(String body, @Nullable String schema) {
        WriterSchema found = find(Objects.requireNonNullElse(schema, ""));
        if (schema != null && found == null) {
            throw invalid("Expected the id of a known schema but found " + Excerpt.quoted(schema) + ".");
        }
        byte[] captured;
        try {
            captured = Base64.getDecoder().decode(StringUtils.trimAllWhitespace(body));
        } catch (IllegalArgumentException ex) {
            throw invalid("Expected a body in Base64.");
        }
        return CapturedBody.decode(context, captured, found);
    }

    private static InvalidEndpointRequestException invalid(String message) {
        return new InvalidEndpointRequestException(message, message);
    }

    private Stream<KnownSchema> known() {
        classes.roots().forEach(context.types()::of);
        Set<String> ids = new HashSet<>();
        return Stream.concat(context.types().catalog().all().stream(), fromRegistry.get().stream())
                .sorted(Comparator.comparing(KnownSchema::origin)
                        .thenComparing(schema -> schema.schema().getFullName()))
                .filter(schema -> ids.add(schema.id()));
    }

    private @Nullable WriterSchema find(String id) {
        return known().flatMap(schema -> new WriterSchema(schema, false).bothForms().stream())
                .filter(schema -> schema.id().equals(id))
                .findFirst()
                .orElse(null);
    }

    private Map<String, Object> summary(KnownSchema schema) {
        Stream<Object> readers = Stream.concat(
                schema.derived().stream(),
                context.types().inUse().stream()
                        .filter(type -> type.schema().id().equals(schema.id()))
                        .map(RecordType::reader));
        Map<String, Object> summary = new LinkedHashMap<>();
        summary.put("id", schema.id());
        summary.put("arrayId", schema.arrayId());
        summary.put("name", schema.schema().getFullName());
        summary.put("origin", schema.origin().name().toLowerCase(Locale.ROOT));
        summary.put(
                "compiled", readers.anyMatch(reader -> reader instanceof RecordReader plan && plan.compiled() != null));
        return summary;
    }
}
