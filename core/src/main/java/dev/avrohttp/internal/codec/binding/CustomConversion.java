package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Fault;
import org.apache.avro.Conversion;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A conversion that a generated class registers, applied to one type of its schema. */
public record CustomConversion(Conversion<?> conversion, Schema schema, LogicalType type) {
    /** A conversion works even where the application has not registered a factory for its logical type. */
    static CustomConversion of(Conversion<?> conversion, Schema schema) {
        LogicalType type = schema.getLogicalType();
        return new CustomConversion(
                conversion, schema, type == null ? new LogicalType(conversion.getLogicalTypeName()) : type);
    }

    Class<?> javaType() {
        return conversion.getConvertedType();
    }

    Object toJava(Object value) {
        try {
            return Conversions.convertToLogicalType(value, schema, type, conversion);
        } catch (RuntimeException ex) {
            throw refused(ex);
        }
    }

    Object toAvro(Object value) {
        @Nullable Object converted;
        try {
            converted = Conversions.convertToRawType(value, schema, type, conversion);
        } catch (RuntimeException ex) {
            throw refused(ex);
        }
        if (converted == null) {
            throw wrongResult(null);
        }
        return converted;
    }

    Fault wrongResult(@Nullable Object result) {
        return Fault.mismatch(
                schema.getType().getName() + " from " + conversion.getClass().getName(), result);
    }

    private Fault refused(RuntimeException ex) {
        return Fault.malformed(
                Binding.describe(schema), "a value that its conversion refuses (" + Fault.complaint(ex) + ")");
    }
}
