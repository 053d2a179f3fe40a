package dev.avrohttp.internal.web.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.JsonPreview;
import dev.avrohttp.internal.exact.form.ExactDatum;
import java.io.IOException;
import java.io.StringWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.Schema;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** Prints each body as JSON while its logger is at DEBUG. */
final class BodyLog implements BodyListener {
    private static final Log logger = LogFactory.getLog("dev.avrohttp.bodies");
    private static final JsonFactory JSON = new JsonFactory();

    private final JsonPreview view;
    private final SchemaCatalog catalog;
    private volatile int maxLength = 1000;
    private volatile List<String> masked = List.of();

    BodyLog(JsonPreview view, SchemaCatalog catalog) {
        this.view = view;
        this.catalog = catalog;
    }

    void configure(int length, List<String> maskedProperties) {
        maxLength = length;
        masked = List.copyOf(maskedProperties);
    }

    @Override
    public void completed(BodyMetadata metadata, @Nullable Object value, long size, long nanos) {
        if (logger.isDebugEnabled()) {
            logger.debug(describe(metadata) + ", " + size + " bytes: " + (value == null ? "a stream" : show(value)));
        }
    }

    private String show(Object value) {
        try {
            JsonPreview.Text text = view.of(value, true, maxLength);
            Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
            names.addAll(masked);
            if (value instanceof ExactDatum) {
                // A generated record is a leaf there, so its sensitive fields can be told only by their names.
                Set<String> seen = new HashSet<>();
                catalog.all().forEach(schema -> addSensitive(schema.schema(), names, seen));
            }
            String json = new String(text.bytes().array(), UTF_8);
            return Excerpt.of(
                    (names.isEmpty() ? json : mask(json, names)) + (text.whole() ? "" : "..."), maxLength + 3);
        } catch (RuntimeException ex) {
            return "not shown (" + ex.getClass().getSimpleName() + ")";
        }
    }

    private static void addSensitive(Schema schema, Set<String> names, Set<String> seen) {
        switch (schema.getType()) {
            case ARRAY -> addSensitive(schema.getElementType(), names, seen);
            case MAP -> addSensitive(schema.getValueType(), names, seen);
            case UNION -> schema.getTypes().forEach(branch -> addSensitive(branch, names, seen));
            case RECORD -> {
                for (Schema.Field field :
                        seen.add(ObjectUtils.identityToString(schema)) ? schema.getFields() : List.<Schema.Field>of()) {
                    if (FieldBinding.isSensitive(field)) {
                        names.add(field.name());
                    }
                    addSensitive(field.schema(), names, seen);
                }
            }
            default -> {}
        }
    }

    /** Text that has been cut short is copied as far as it is whole. */
    private static String mask(String json, Set<String> names) {
        StringWriter text = new StringWriter();
        try (JsonParser in = JSON.createParser(json);
                JsonGenerator out = JSON.createGenerator(text).disable(JsonGenerator.Feature.AUTO_CLOSE_JSON_CONTENT)) {
            for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
                out.copyCurrentEventExact(in);
                if (token == JsonToken.FIELD_NAME && names.contains(in.currentName())) {
                    out.writeString("***");
                    in.nextToken();
                    in.skipChildren();
                }
            }
        } catch (IOException cutShort) {
            // What has been copied is shown.
        }
        return text.toString();
    }

    @Override
    public void failed(BodyMetadata metadata, Fault fault) {
        if (logger.isDebugEnabled()) {
            logger.debug(describe(metadata) + ", failed: " + fault.getMessage());
        }
    }

    private static String describe(BodyMetadata metadata) {
        return metadata.side().name().toLowerCase(Locale.ROOT) + " " + metadata.direction() + " " + metadata.record()
                + " as " + metadata.format().tag();
    }
}
