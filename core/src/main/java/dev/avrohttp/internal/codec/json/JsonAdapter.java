package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import java.util.IdentityHashMap;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** The JSON mapping of a record type, or of a list of it. */
public final class JsonAdapter {

    private final Binding binding;
    private final JsonMapping mapping;

    private JsonAdapter(Binding binding, JsonMapping mapping) {
        this.binding = binding;
        this.mapping = mapping;
    }

    public static JsonAdapter of(Binding binding) {
        return new JsonAdapter(binding, JsonMapping.of(binding, new IdentityHashMap<>()));
    }

    public JsonAdapter list() {
        ArrayBinding array = new ArrayBinding(Schema.createArray(binding.schema()), binding);
        return new JsonAdapter(array, new ArrayMapping(array, mapping));
    }

    /**
     * Reads the value at the parser's current token. For a record, that may also be its first name or its end, since Jackson
     * enters an object to find a type id.
     *
     * @param body what the parser reads, if that is at hand and the parser takes only valid UTF-8
     */
    public Object read(
            JsonParser parser, JsonForm form, JsonOptions options, @Nullable Bytes body, MemoryAccount account) {
        Object value;
        try {
            JsonCursor in = new JsonCursor(parser, form, options, body, account);
            boolean entered =
                    in.token() == JsonToken.PROPERTY_NAME || (body == null && in.token() == JsonToken.END_OBJECT);
            value = entered && mapping instanceof ObjectMapping object
                    ? object.readMembers(in, options.limits().maxDepth())
                    : mapping.read(in, options.limits().maxDepth());
        } catch (JacksonException ex) {
            throw JsonCursor.fault(ex);
        }
        if (value == null) {
            throw Fault.malformed("a record", "null");
        }
        return value;
    }

    /** Whether a record has a field that would take a member of this name. */
    public boolean takes(String name) {
        return mapping instanceof ObjectMapping object && object.takes(name);
    }

    public void write(Object value, JsonGenerator generator, Limits limits) {
        write(value, new JsonOutput(generator, JsonForm.PLAIN, false, limits, false));
    }

    void write(Object value, JsonOutput out) {
        try {
            mapping.write(value, out, out.limits().maxDepth());
        } catch (Fault fault) {
            throw fault.asUnwritable();
        }
    }
}
