package dev.avrohttp.internal.codec.projection;

import dev.avrohttp.internal.codec.schema.KnownSchema;

/** What a client reads an answer with. Two that are equal read the same fields. */
public interface FieldReader {

    /** Returns what it reads of a schema. A field is left out of that only if skipping it can have no effect. */
    FieldUse useOf(KnownSchema schema);
}
