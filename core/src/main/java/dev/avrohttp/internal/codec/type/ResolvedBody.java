package dev.avrohttp.internal.codec.type;

import dev.avrohttp.internal.codec.projection.Projector;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A body that is ready to be encoded: one record, or a list of records of one type.
 *
 * @param type none for an empty list whose item type is not known
 * @param projected none if every field is written
 */
public record ResolvedBody(
        @Nullable RecordType type,
        Object value,
        boolean list,
        @Nullable RecordOutput projected) {

    public ResolvedBody(@Nullable RecordType type, Object value, boolean list) {
        this(type, value, list, null);
    }

    /** The same body with the fields that a caller reads. */
    public ResolvedBody projectedBy(Projector projector) {
        RecordOutput output = type == null ? null : projector.project(type);
        return output == null ? this : new ResolvedBody(type, value, list, output);
    }

    public RecordOutput output() {
        return projected != null ? projected : requireType().output(Projector.NONE);
    }

    public RecordType requireType() {
        return Objects.requireNonNull(type);
    }

    public Collection<?> records() {
        return list ? (Collection<?>) value : List.of(value);
    }

    public @Nullable WriterSchema schema() {
        return type == null ? null : new WriterSchema(output().schema(), list);
    }
}
