package dev.avrohttp.internal.registry;

import dev.avrohttp.internal.codec.schema.WriterSchema;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A schema as the registry holds it. Only newer registries give it a GUID. */
public record RegisteredSchema(int id, @Nullable UUID guid, WriterSchema schema) {}
