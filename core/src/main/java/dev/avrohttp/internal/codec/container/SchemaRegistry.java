package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import org.jspecify.annotations.Nullable;

/** The ids of Confluent's framing. Either call may wait for the network. */
public interface SchemaRegistry {

    WriterSchema schema(int id);

    /** Returns a schema's id under a subject; with none given, under the one that is configured for it. */
    int id(KnownSchema schema, @Nullable String subject);
}
