package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.schema.WriterSchema;
import org.jspecify.annotations.Nullable;

/** What one exchange knows of schemas besides the catalog, which may forget a peer's at any time. */
public interface SchemaMemory {

    SchemaMemory NONE = new SchemaMemory() {};

    default @Nullable WriterSchema find(String id) {
        return null;
    }

    /** Told the schema of each body that names or carries one. */
    default void saw(WriterSchema schema) {}
}
