package dev.avrohttp.internal.json;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.shape.ArrayShape;
import dev.avrohttp.internal.shape.Shape;
import java.util.IdentityHashMap;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;

/** The JSON mapping of a record type, or of a list of it. */
public final class JsonAdapter {

    private final Shape shape;
    private final JsonMapping mapping;

    private JsonAdapter(Shape shape, JsonMapping mapping) {
        this.shape = shape;
        this.mapping = mapping;
    }

    public static JsonAdapter of(Shape shape) {
        return new JsonAdapter(shape, JsonMapping.of(shape, new IdentityHashMap<>()));
    }

    public JsonAdapter list() {
        ArrayShape array = new ArrayShape(Schema.createArray(shape.schema()), shape);
        return new JsonAdapter(array, new ArrayMapping(array, mapping));
    }

    /** Reads the value at the parser's current token. {@code body} is what the parser reads, if that is at hand and the parser takes only valid UTF-8. */
    public Object read(JsonParser parser, JsonForm form, JsonOptions options, @Nullable Bytes body) {
        Object value;
        try {
            value = mapping.read(
                    new JsonCursor(parser, form, options, body),
                    options.limits().maxDepth());
        } catch (JacksonException ex) {
            throw JsonCursor.fault(ex);
        }
        if (value == null) {
            throw Fault.malformed("a record", "null");
        }
        return value;
    }

    public void write(Object value, JsonGenerator generator, Limits limits) {
        write(value, new JsonOutput(generator, JsonForm.PLAIN, false, limits, false));
    }

    void write(Object value, JsonOutput out) {
        try {
            mapping.write(value, out, out.limits().maxDepth());
        } catch (Fault fault) {
            throw fault.because(AvroHttpException.Reason.UNWRITABLE);
        }
    }
}
