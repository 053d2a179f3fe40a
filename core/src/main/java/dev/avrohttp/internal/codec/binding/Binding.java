package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Excerpt;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** One type of a schema, bound to the Java class of its values. */
public sealed interface Binding
        permits ScalarBinding, EnumBinding, ArrayBinding, MapBinding, UnionBinding, RecordBinding, ConvertedBinding {

    Schema schema();

    /** Whether a Java value belongs to this type, as far as is needed to choose a union's branch. */
    boolean holds(@Nullable Object value);

    /** The type in the words of an error message. */
    default String describe() {
        return describe(schema());
    }

    static String describe(Schema schema) {
        if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
            return "decimal(" + decimal.getPrecision() + "," + decimal.getScale() + ")";
        }
        String logical = schema.getProp(LogicalType.LOGICAL_TYPE_PROP);
        if (logical != null) {
            return Excerpt.name(logical);
        }
        return switch (schema.getType()) {
            case RECORD, ENUM -> schema.getType().getName() + " " + Excerpt.name(schema.getFullName());
            case FIXED -> "fixed(" + schema.getFixedSize() + ") " + Excerpt.name(schema.getFullName());
            case UNION ->
                "one of "
                        + Excerpt.of(
                                schema.getTypes().stream()
                                        .limit(20)
                                        .map(Binding::describe)
                                        .toList()
                                        .toString(),
                                160);
            default -> schema.getType().getName();
        };
    }
}
