package dev.avrohttp.internal.codec.projection;

import dev.avrohttp.internal.codec.schema.KnownSchema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a server writes one schema with.
 *
 * @param <W> what writes some of its fields
 */
public interface Projectable<W> {

    KnownSchema schema();

    FieldList fields();

    /** A name for each of those fields, such as {@code Product.id}. */
    List<String> fieldNames();

    /** Returns null if it can leave fields out at present. */
    default @Nullable String whyWhole() {
        return null;
    }

    /** Returns what writes the fields that a mask keeps, and touches no other. {@code projected} is their schema. */
    W project(FieldMask mask, KnownSchema projected);
}
