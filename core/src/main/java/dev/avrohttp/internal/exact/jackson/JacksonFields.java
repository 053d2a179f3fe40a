package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.projection.FieldReader;
import dev.avrohttp.internal.codec.projection.FieldUse;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.exact.form.ExactSchema;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;

/** Reads the exact form as one mapper reads one type. */
record JacksonFields(ObjectMapper mapper, JavaType type) implements FieldReader {

    @Override
    public FieldUse useOf(KnownSchema known) {
        ExactSchema schema = ExactSchema.of(new WriterSchema(known, false));
        try {
            if (schema.fields().takesMask()
                    && MapperSettings.allowReading(mapper)
                    && !MapperSettings.haveProblemHandlers(mapper)) {
                return new FieldSearch(mapper, schema).from(ReadSite.root(mapper, type));
            }
        } catch (RuntimeException | LinkageError unknownJackson) {
            // Any field may be read, then.
        }
        return FieldUse.all(schema.fields());
    }
}
