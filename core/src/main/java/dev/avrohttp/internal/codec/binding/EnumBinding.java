package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericEnumSymbol;
import org.jspecify.annotations.Nullable;

/** An enum, with its values in the order of its symbols. */
public record EnumBinding(Schema schema, Class<?> javaType, List<Object> values) implements Binding {

    public int ordinal(@Nullable Object value) {
        if (value instanceof Enum<?> constant && javaType.isInstance(value)) {
            return constant.ordinal();
        }
        if (value instanceof GenericEnumSymbol<?> symbol) {
            String name = value instanceof Enum<?> constant
                    ? symbol.getSchema().getEnumSymbols().get(constant.ordinal())
                    : symbol.toString();
            if (schema.hasEnumSymbol(name)) {
                return schema.getEnumOrdinal(name);
            }
            throw unknown(name);
        }
        throw Fault.mismatch(describe(), value);
    }

    public String symbol(@Nullable Object value) {
        return schema.getEnumSymbols().get(ordinal(value));
    }

    /** The value that stands in for a symbol that this enum does not have. */
    public @Nullable Object fallback() {
        String symbol = schema.getEnumDefault();
        return symbol == null ? null : values.get(schema.getEnumOrdinal(symbol));
    }

    public Fault unknown(String symbol) {
        List<String> symbols = schema.getEnumSymbols();
        return Fault.malformed(
                "one of "
                        + Excerpt.of(
                                symbols.subList(0, Math.min(symbols.size(), 200))
                                        .toString(),
                                400),
                Excerpt.quoted(symbol));
    }

    @Override
    public boolean holds(@Nullable Object value) {
        return value instanceof GenericEnumSymbol<?> symbol
                ? symbol.getSchema().getFullName().equals(schema.getFullName())
                : javaType.isInstance(value);
    }
}
