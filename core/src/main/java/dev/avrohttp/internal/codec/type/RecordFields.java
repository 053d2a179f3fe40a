package dev.avrohttp.internal.codec.type;

import dev.avrohttp.internal.codec.projection.FieldList;
import dev.avrohttp.internal.codec.projection.FieldReader;
import dev.avrohttp.internal.codec.projection.FieldUse;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import org.jspecify.annotations.Nullable;

/**
 * Reads records by Avro's own rules.
 *
 * @param type none where every field is kept, as in a generic record or a {@link dev.avrohttp.Lossless} one
 */
public record RecordFields(@Nullable RecordType type) implements FieldReader {

    public static RecordFields of(RecordTypeCache types, BodyType target) {
        return new RecordFields(target.lossless() ? null : types.declared(target));
    }

    @Override
    public FieldUse useOf(KnownSchema schema) {
        return type == null ? FieldUse.all(FieldList.of(schema)) : type.useOf(schema);
    }
}
