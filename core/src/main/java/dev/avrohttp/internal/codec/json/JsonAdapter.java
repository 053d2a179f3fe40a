package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.BindingFactory;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** The JSON mapping of a record type, or of a list of it. */
public final class JsonAdapter {

    private final Mapped written;
    private final Mapped read;
    private final boolean knowsDefaults;

    private record Mapped(Binding binding, JsonMapping mapping) {
        static Mapped of(Binding binding, boolean own) {
            return new Mapped(binding, new MappingFactory(own).mapping(binding));
        }

        Mapped list() {
            ArrayBinding array = BindingFactory.array(binding);
            return new Mapped(array, new ArrayMapping(array, mapping));
        }
    }

    private JsonAdapter(Mapped written, Mapped read, boolean knowsDefaults) {
        this.written = written;
        this.read = read;
        this.knowsDefaults = knowsDefaults;
    }

    public static JsonAdapter of(Binding binding) {
        Mapped both = Mapped.of(binding, true);
        return new JsonAdapter(both, both, true);
    }

    /** For a class that is written with other properties than it is read with. */
    public static JsonAdapter of(Binding written, Binding read) {
        return new JsonAdapter(Mapped.of(written, true), Mapped.of(read, true), true);
    }

    /** For a schema that may be a peer's. If it is not a record, {@code asRecord} takes or refuses each value that is read. */
    public static JsonAdapter of(Binding binding, KnownSchema schema, Function<@Nullable Object, Object> asRecord) {
        Mapped both = Mapped.of(binding, schema.origin().isOwn());
        if (!(binding instanceof RecordBinding)) {
            both = new Mapped(binding, ConvertedMapping.of(both.mapping(), asRecord, value -> value));
        }
        return new JsonAdapter(both, both, !schema.isStructureOnly());
    }

    public JsonAdapter list() {
        return new JsonAdapter(written.list(), read.list(), knowsDefaults);
    }

    /**
     * Reads the value at the parser's current token. For a record, that may also be its first name or its end, since Jackson
     * enters an object to find a type id.
     *
     * @param body what the parser reads, if that is at hand and the parser takes only valid UTF-8
     */
    public Object read(
            JsonParser parser, JsonForm form, JsonOptions options, @Nullable Bytes body, MemoryAccount account) {
        JsonMapping mapping = read.mapping();
        Object value;
        try {
            JsonCursor in = new JsonCursor(parser, form, options, body, account);
            in.knowsDefaults = knowsDefaults;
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
        return read.mapping() instanceof ObjectMapping object && object.takes(name);
    }

    public void write(Object value, JsonGenerator generator, Limits limits) {
        write(value, new JsonOutput(generator, JsonForm.PLAIN, false, limits, false));
    }

    void write(Object value, JsonOutput out) {
        try {
            written.mapping().write(value, out, out.limits().maxDepth());
        } catch (Fault fault) {
            throw fault.asUnwritable();
        }
    }
}
