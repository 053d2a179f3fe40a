package dev.avrohttp.internal.codec.type;

import dev.avrohttp.internal.codec.binary.RecordWriter;
import dev.avrohttp.internal.codec.schema.KnownSchema;

/** What records are written with: the schema that a reader is told, and the writer of its fields. */
public record RecordOutput(KnownSchema schema, RecordWriter writer) {}
