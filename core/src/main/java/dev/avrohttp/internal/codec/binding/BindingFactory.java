package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.schema.CanonicalForm;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Conversion;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.generic.GenericData;
import org.jspecify.annotations.Nullable;

/** Builds the binding of a generated class, or of any schema for generic records. */
public final class BindingFactory {

    private final boolean generic;
    private final @Nullable ClassLoader loader;
    private final Map<String, Binding> named = new HashMap<>();

    private BindingFactory(boolean generic, @Nullable ClassLoader loader) {
        this.generic = generic;
        this.loader = loader;
    }

    public static RecordBinding of(Class<?> recordClass) {
        return new BindingFactory(false, recordClass.getClassLoader())
                .record(GeneratedClasses.schemaOf(recordClass), recordClass);
    }

    /** Holds values as stock Avro's generic records do, with strings as {@code String}. It loads no class. */
    public static Binding generic(Schema schema) {
        return new BindingFactory(true, null).binding(schema, Object.class, GenericData.get());
    }

    private Binding binding(Schema schema, Type declared, GenericData model) {
        return switch (schema.getType()) {
            case RECORD, ENUM -> named(schema, declared);
            case ARRAY -> new ArrayBinding(schema, binding(schema.getElementType(), argument(declared, 0), model));
            case MAP ->
                new MapBinding(
                        schema,
                        scalar(Schema.create(Schema.Type.STRING), raw(argument(declared, 0)), model),
                        binding(schema.getValueType(), argument(declared, 1), model));
            case UNION ->
                new UnionBinding(
                        schema,
                        schema.getTypes().stream()
                                .map(branch -> binding(branch, declared, model))
                                .toList(),
                        Objects.requireNonNullElse(schema.getIndexNamed("null"), -1));
            default -> scalar(schema, raw(declared), model);
        };
    }

    private Binding named(Schema schema, Type declared) {
        Binding known = named.get(schema.getFullName());
        if (known != null) {
            return known;
        }
        Class<?> type = generic ? null : classOf(schema, raw(declared));
        if (schema.getType() == Schema.Type.RECORD) {
            return record(schema, type);
        }
        Binding binding = type == null
                ? new EnumBinding(
                        schema,
                        GenericData.EnumSymbol.class,
                        schema.getEnumSymbols().stream()
                                .<Object>map(symbol -> new GenericData.EnumSymbol(schema, symbol))
                                .toList())
                : new EnumBinding(schema, type, List.<Object>of((Object[]) type.getEnumConstants()));
        named.put(schema.getFullName(), binding);
        return binding;
    }

    private RecordBinding record(Schema schema, @Nullable Class<?> type) {
        RecordBinding binding = new RecordBinding(schema, type == null ? null : GeneratedClasses.constructor(type));
        named.put(schema.getFullName(), binding);
        GenericData model = type == null ? GenericData.get() : GeneratedClasses.model(binding.create());
        List<FieldBinding> fields = new ArrayList<>();
        for (Schema.Field field : schema.getFields()) {
            Field member = type == null ? null : GeneratedClasses.member(type, schema, field);
            Binding value = binding(field.schema(), member == null ? Object.class : member.getGenericType(), model);
            fields.add(new FieldBinding(field, value, FieldBinding.isSensitive(field), member));
        }
        binding.define(fields);
        return binding;
    }

    private Class<?> classOf(Schema schema, Class<?> declared) {
        Class<?> type =
                GenericContainer.class.isAssignableFrom(declared) ? declared : GeneratedClasses.find(schema, loader);
        if (type == null) {
            throw new IllegalStateException(
                    "No generated class for " + schema.getFullName() + ". Put it on the class path.");
        }
        if (!CanonicalForm.of(GeneratedClasses.schemaOf(type)).equals(CanonicalForm.of(schema))) {
            throw new IllegalStateException(
                    type.getName()
                            + " was generated from another version of its schema than a class that contains it. Generate both again.");
        }
        return type;
    }

    private ScalarBinding scalar(Schema schema, Class<?> declared, GenericData model) {
        Logical logical = Logical.of(schema);
        Conversion<?> conversion = generic ? null : model.getConversionFor(schema.getLogicalType());
        ValueConverter converter;
        if (conversion == null || !declared.isAssignableFrom(conversion.getConvertedType())) {
            converter = underlying(schema, declared, generic);
            converter = logical == null ? converter : new ValueConverter.Unconverted(logical, converter);
        } else if (logical != null && conversion.getClass().getName().startsWith("org.apache.avro.")) {
            converter = new ValueConverter.Converted(logical, logical.javaType());
        } else {
            converter = new ValueConverter.Custom(conversion, schema, underlying(schema, Object.class, true));
        }
        return new ScalarBinding(schema, schema.getType(), logical, converter);
    }

    private ValueConverter underlying(Schema schema, Class<?> declared, boolean genericFixed) {
        return switch (schema.getType()) {
            case BOOLEAN -> new ValueConverter.Plain(Boolean.class);
            case INT -> new ValueConverter.Plain(Integer.class);
            case LONG -> new ValueConverter.Plain(Long.class);
            case FLOAT -> new ValueConverter.Plain(Float.class);
            case DOUBLE -> new ValueConverter.Plain(Double.class);
            // A String rather than a Utf8 wherever the field allows, so that map.get("k") finds its key.
            case STRING ->
                declared.isAssignableFrom(String.class)
                        ? new ValueConverter.Plain(String.class)
                        : new ValueConverter.Stringable(GeneratedClasses.constructor(declared, String.class));
            case BYTES -> new ValueConverter.Buffer();
            case FIXED ->
                new ValueConverter.Fixed(
                        schema,
                        genericFixed ? null : GeneratedClasses.constructor(classOf(schema, declared), byte[].class));
            default -> new ValueConverter.Plain(Void.class);
        };
    }

    private static Type argument(Type type, int index) {
        return type instanceof ParameterizedType parameterized && index < parameterized.getActualTypeArguments().length
                ? parameterized.getActualTypeArguments()[index]
                : Object.class;
    }

    private static Class<?> raw(Type type) {
        if (type instanceof ParameterizedType parameterized) {
            return (Class<?>) parameterized.getRawType();
        }
        return type instanceof Class<?> plain ? plain : Object.class;
    }
}
