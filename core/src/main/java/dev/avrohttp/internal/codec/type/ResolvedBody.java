package dev.avrohttp.internal.codec.type;

import dev.avrohttp.internal.codec.schema.WriterSchema;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A body that is ready to be encoded: one record, or a list of records of one type.
 *
 * @param type none for an empty list whose item type is not known
 */
public record ResolvedBody(@Nullable RecordType type, Object value, boolean list) {

    public RecordType requireType() {
        return Objects.requireNonNull(type);
    }

    public Collection<?> records() {
        return list ? (Collection<?>) value : List.of(value);
    }

    public @Nullable WriterSchema schema() {
        return type == null ? null : new WriterSchema(type.schema(), list);
    }
}
