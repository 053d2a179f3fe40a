package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import org.jspecify.annotations.Nullable;

/** The ids of Confluent's framing. Any call may wait for the network. */
public interface SchemaRegistry {

    /** An id is unique only within one context of the registry. The subject of {@code reader} says which one. */
    WriterSchema schema(int id, @Nullable KnownSchema reader);

    default WriterSchema schema(int id) {
        return schema(id, null);
    }

    /** Returns a schema's id under a subject; with none given, under the one that is configured for it. */
    int id(KnownSchema schema, @Nullable String subject);
}
