package dev.avrohttp.internal.codec.binary;

import com.fasterxml.jackson.databind.JsonNode;
import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.io.parsing.ResolvingGrammarGenerator;
import org.apache.avro.util.internal.Accessor;
import org.jspecify.annotations.Nullable;

/** A field's default. One that could be changed is decoded anew for each record, so no two records share it. */
public final class DefaultValue {

    private static final int MAX_PARTS = 1 << 20;

    private final FieldBinding field;
    private final byte[] encoded;
    private final Step step;
    private final @Nullable Object constant;
    private final boolean shared;

    private DefaultValue(FieldBinding field, byte[] encoded) {
        this.field = field;
        this.encoded = encoded;
        this.step = new Planner(Limits.DEFAULT).plan(field.binding().schema(), field.binding());
        Object value = decode();
        this.shared = value == null
                || value instanceof String
                || value instanceof Number
                || value instanceof Boolean
                || value instanceof GenericEnumSymbol<?>
                || value instanceof Temporal
                || value instanceof UUID;
        this.constant = shared ? value : null;
    }

    /** Only for a field that has a default. */
    public static DefaultValue of(FieldBinding field) {
        try {
            JsonNode value = Accessor.defaultValue(field.field());
            spend(field.binding().schema(), value, MAX_PARTS, Limits.DEFAULT.maxDepth());
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            Encoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
            ResolvingGrammarGenerator.encode(encoder, field.binding().schema(), value);
            return new DefaultValue(field, bytes.toByteArray());
        } catch (IOException | RuntimeException ex) {
            throw Fault.stating(
                            Reason.INCOMPATIBLE,
                            "The field {path} needs its default, which is not a valid "
                                    + field.binding().describe() + ".")
                    .hint("Correct the default in the schema.");
        }
    }

    /** A record's default takes in the defaults of the fields that it leaves out, which can double or never end. */
    private static int spend(Schema schema, JsonNode value, int budget, int depth) {
        if (budget < 0 || depth < 0) {
            throw new IllegalArgumentException("The default has no end");
        }
        int left = budget - 1 - (value.isTextual() ? value.textValue().length() : 0);
        for (Schema type : schema.isUnion() ? schema.getTypes() : List.of(schema)) {
            if (type.getType() == Schema.Type.RECORD && (value.isObject() || !schema.isUnion())) {
                for (Schema.Field inner : type.getFields()) {
                    JsonNode part = value.has(inner.name()) ? value.get(inner.name()) : Accessor.defaultValue(inner);
                    left = part == null ? left : spend(inner.schema(), part, left, depth - 1);
                }
            } else if (type.getType() == Schema.Type.ARRAY || type.getType() == Schema.Type.MAP) {
                for (JsonNode item : value) {
                    left = spend(
                            type.getType() == Schema.Type.MAP ? type.getValueType() : type.getElementType(),
                            item,
                            left,
                            depth - 1);
                }
            } else if (type.getType() == Schema.Type.FIXED && (left -= type.getFixedSize()) < 0) {
                throw new IllegalArgumentException("The default is too large");
            }
        }
        return left;
    }

    FieldBinding field() {
        return field;
    }

    /** See {@link Limits#maxWeight}. */
    public int weight() {
        return shared ? 1 : Limits.RECORD_WEIGHT + encoded.length;
    }

    /** Roughly the memory that each use takes. */
    public int footprint() {
        return shared ? 0 : Footprint.STRING * (1 + encoded.length);
    }

    boolean isShared() {
        return shared;
    }

    public @Nullable Object get() {
        return shared ? constant : decode();
    }

    private @Nullable Object decode() {
        return ReadInterpreter.read(
                step, new BinaryInput(encoded, 0, encoded.length, Limits.DEFAULT), Limits.DEFAULT.maxDepth());
    }
}
