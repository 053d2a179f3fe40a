package dev.avrohttp.internal.codec.projection;

import java.util.List;

/**
 * What a reader takes from a schema.
 *
 * @param missing what its classes expect and the schema lacks, such as {@code Item.colour}
 */
public record FieldUse(FieldMask mask, List<String> missing) {

    /** For a reader that takes whatever comes. */
    public static FieldUse all(FieldList fields) {
        return new FieldUse(FieldMask.all(fields), List.of());
    }
}
