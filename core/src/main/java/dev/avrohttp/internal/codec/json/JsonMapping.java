package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.EnumBinding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.binding.ScalarBinding;
import dev.avrohttp.internal.codec.binding.UnionBinding;
import java.util.IdentityHashMap;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** Reads and writes one binding as JSON, in either form. */
interface JsonMapping {

    /** Reads the value that starts at the cursor's token, and leaves the cursor on its last token. */
    @Nullable
    Object read(JsonCursor in, int depth);

    void write(@Nullable Object value, JsonOutput out, int depth);

    /** The kind of value that is written in this form. */
    Kind kind(JsonForm form);

    /** Whether a value could be of this type, going by its first token. */
    default boolean admits(JsonToken token, String text, JsonForm form) {
        return Kind.of(token) == kind(form);
    }

    /** How well the object that starts at a place on the tape fits, going by its own members; negative for not at all. */
    default int score(JsonTape tape, int start, JsonForm form) {
        return 0;
    }

    /** Builds the mapping for a binding. {@code built} holds those of named types, which may be recursive. */
    static JsonMapping of(Binding binding, IdentityHashMap<Binding, JsonMapping> built) {
        JsonMapping known = built.get(binding);
        if (known != null) {
            return known;
        }
        if (binding instanceof RecordBinding record) {
            RecordMapping mapping = new RecordMapping(record);
            built.put(binding, mapping);
            mapping.link(built);
            return mapping;
        }
        if (binding instanceof EnumBinding symbols) {
            JsonMapping mapping = new EnumMapping(symbols);
            built.put(binding, mapping);
            return mapping;
        }
        if (binding instanceof ArrayBinding array) {
            return new ArrayMapping(array, of(array.item(), built));
        }
        if (binding instanceof MapBinding map) {
            return new MapMapping(map, of(map.value(), built));
        }
        if (binding instanceof UnionBinding union) {
            return new UnionMapping(
                    union,
                    union.branches().stream().map(branch -> of(branch, built)).toList());
        }
        ScalarBinding scalar = (ScalarBinding) binding;
        return scalar.type() == Schema.Type.STRING && scalar.isPlain()
                ? new StringMapping(scalar)
                : new ScalarMapping(scalar);
    }

    /** The kinds of JSON value. */
    enum Kind {
        NULL,
        BOOLEAN,
        NUMBER,
        STRING,
        ARRAY,
        OBJECT,
        OTHER;

        static Kind of(JsonToken token) {
            return switch (token) {
                case VALUE_NULL -> NULL;
                case VALUE_TRUE, VALUE_FALSE -> BOOLEAN;
                case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> NUMBER;
                case VALUE_STRING -> STRING;
                case START_ARRAY -> ARRAY;
                case START_OBJECT -> OBJECT;
                default -> OTHER;
            };
        }
    }
}
