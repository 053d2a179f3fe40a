package dev.avrohttp.internal.json;

import dev.avrohttp.internal.shape.ArrayShape;
import dev.avrohttp.internal.shape.EnumShape;
import dev.avrohttp.internal.shape.MapShape;
import dev.avrohttp.internal.shape.RecordShape;
import dev.avrohttp.internal.shape.ScalarShape;
import dev.avrohttp.internal.shape.Shape;
import dev.avrohttp.internal.shape.UnionShape;
import java.util.IdentityHashMap;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** Reads and writes one shape as JSON, in either form. */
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

    /** Builds the mapping for a shape. {@code built} holds those of named types, which may be recursive. */
    static JsonMapping of(Shape shape, IdentityHashMap<Shape, JsonMapping> built) {
        JsonMapping known = built.get(shape);
        if (known != null) {
            return known;
        }
        if (shape instanceof RecordShape record) {
            RecordMapping mapping = new RecordMapping(record);
            built.put(shape, mapping);
            mapping.link(built);
            return mapping;
        }
        if (shape instanceof EnumShape symbols) {
            JsonMapping mapping = new EnumMapping(symbols);
            built.put(shape, mapping);
            return mapping;
        }
        if (shape instanceof ArrayShape array) {
            return new ArrayMapping(array, of(array.item(), built));
        }
        if (shape instanceof MapShape map) {
            return new MapMapping(map, of(map.value(), built));
        }
        if (shape instanceof UnionShape union) {
            return new UnionMapping(
                    union,
                    union.branches().stream().map(branch -> of(branch, built)).toList());
        }
        ScalarShape scalar = (ScalarShape) shape;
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
