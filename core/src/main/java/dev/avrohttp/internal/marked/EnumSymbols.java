package dev.avrohttp.internal.marked;

import dev.avrohttp.internal.codec.binding.EnumBinding;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.util.TokenBuffer;

/** Binds an enum by trying each of its constants on the mapper, so that its symbols are the values that JSON has. */
final class EnumSymbols {

    private static final String NO_SUCH_SYMBOL = "no such symbol";

    private final MapperView view;
    private final JavaType type;
    private final PropertyContext context;
    private final Enum<?>[] constants;

    /** The constant that each symbol is read as, starting with the written symbols in their order. */
    private final Map<String, Object> symbols = new LinkedHashMap<>();

    private EnumSymbols(MapperView view, JavaType type, PropertyContext context) {
        this.view = view;
        this.type = type;
        this.context = context;
        this.constants = (Enum<?>[]) type.getRawClass().getEnumConstants();
    }

    static EnumBinding bind(
            MapperView view, JavaType type, SchemaNames.Name name, PropertyContext context, boolean reading) {
        EnumSymbols found = new EnumSymbols(view, type, context);
        String fallback = null;
        if (type.getRawClass().getPackageName().equals("java.time")) {
            // Jackson's numbers for months depend on a setting.
            Arrays.stream(found.constants).forEach(constant -> found.symbols.put(constant.name(), constant));
        } else {
            fallback = found.probe(reading);
        }
        Schema schema =
                Schema.createEnum(name.name(), null, name.namespace(), List.copyOf(found.symbols.keySet()), fallback);
        return new EnumBinding(name.withAliases(schema), type.getRawClass(), List.copyOf(found.symbols.values()));
    }

    /** Returns the symbol that stands in for unknown ones, if the mapper has one. */
    private @Nullable String probe(boolean reading) {
        ValueSerializer<Object> serializer = view.serializer(type, null);
        ValueDeserializer<Object> deserializer = view.deserializer(type, null);
        if (!MapperView.isStandard(serializer)
                && !serializer.getClass().getName().equals("tools.jackson.databind.ser.jackson.JsonValueSerializer")) {
            throw MapperView.custom(serializer, context.path());
        }
        if (!MapperView.isStandard(deserializer)) {
            throw MapperView.custom(deserializer, context.path());
        }
        for (Enum<?> constant : constants) {
            TokenBuffer json = view.tokens(serializer, constant);
            Object read = reading ? read(deserializer, json) : constant;
            if (read == null) {
                throw context.unsupported(
                        "has the constant " + constant.name() + ", which Jackson cannot read back",
                        "Mend the enum's creator");
            }
            if (symbols.put(symbol(json), read) != null) {
                throw context.unsupported(
                        "has two constants with the Avro symbol " + symbol(json),
                        "Give one another name with @JsonProperty");
            }
        }
        if (reading) {
            addAliases(deserializer);
        }
        Object fallback = read(deserializer, MapperView.text(NO_SUCH_SYMBOL));
        return fallback == null ? null : List.copyOf(symbols.keySet()).get(((Enum<?>) fallback).ordinal());
    }

    private void addAliases(ValueDeserializer<Object> deserializer) {
        DeserializationConfig config = view.mapper().deserializationConfig();
        String[][] aliases = new String[constants.length][];
        config.getAnnotationIntrospector()
                .findEnumAliases(config, view.reading().introspectClassAnnotations(type), constants, aliases);
        Arrays.stream(aliases).filter(Objects::nonNull).flatMap(Arrays::stream).forEach(alias -> {
            Object constant = read(deserializer, MapperView.text(alias));
            if (constant != null) {
                symbols.putIfAbsent(SchemaNames.legal(alias), constant);
            }
        });
    }

    private String symbol(TokenBuffer json) {
        try (JsonParser parser = json.asParser()) {
            if (!parser.nextToken().isScalarValue()) {
                throw context.unsupported("is an enum that is not a single value in JSON", "Write it as a string");
            }
            return SchemaNames.legal(parser.getString());
        }
    }

    private @Nullable Object read(ValueDeserializer<Object> deserializer, TokenBuffer json) {
        try {
            return view.parse(deserializer, json);
        } catch (RuntimeException refused) {
            return null;
        }
    }
}
