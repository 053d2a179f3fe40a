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
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;

/** Builds the binding of a generated class, or of any schema for generic records. */
public final class BindingFactory {

    private final boolean generic;
    private final @Nullable ClassLoader loader;
    private final Map<String, Binding> named = new HashMap<>();
    private final Schema stringSchema = Schema.create(Schema.Type.STRING);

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
        return new BindingFactory(true, null).binding(schema, Object.class, List.of());
    }

    /** A union of other bindings, such as those of the generated classes that share a topic. */
    public static UnionBinding union(List<? extends Binding> branches) {
        return UnionBinding.of(
                Schema.createUnion(branches.stream().map(Binding::schema).toList()), List.copyOf(branches));
    }

    public static ArrayBinding array(Binding item) {
        return new ArrayBinding(Schema.createArray(item.schema()), item);
    }

    private Binding binding(Schema schema, Type declared, List<Conversion<?>> conversions) {
        return switch (schema.getType()) {
            case RECORD, ENUM, ARRAY, MAP -> {
                Conversion<?> conversion = conversion(schema, raw(declared), conversions);
                yield conversion == null
                        ? complex(schema, declared, conversions)
                        : new ConvertedBinding(
                                unconverted(schema, conversions), CustomConversion.of(conversion, schema));
            }
            case UNION ->
                UnionBinding.of(
                        schema,
                        schema.getTypes().stream()
                                .map(branch -> binding(branch, declared, conversions))
                                .toList());
            case FIXED ->
                generic
                        ? named.computeIfAbsent(schema.getFullName(), name -> scalar(schema, Object.class, conversions))
                        : scalar(schema, raw(declared), conversions);
            default -> scalar(schema, stringClass(schema, SpecificData.CLASS_PROP, raw(declared)), conversions);
        };
    }

    private Binding complex(Schema schema, Type declared, List<Conversion<?>> conversions) {
        return switch (schema.getType()) {
            case ARRAY ->
                new ArrayBinding(schema, binding(schema.getElementType(), argument(declared, 0), conversions));
            case MAP ->
                new MapBinding(
                        schema,
                        scalar(
                                stringSchema,
                                stringClass(schema, SpecificData.KEY_CLASS_PROP, raw(argument(declared, 0))),
                                conversions),
                        binding(schema.getValueType(), argument(declared, 1), conversions));
            default -> named(schema, declared);
        };
    }

    /** What a conversion is handed: as in stock Avro, the generated class if there is one, and else a generic value. */
    private Binding unconverted(Schema schema, List<Conversion<?>> conversions) {
        if (schema.getType() == Schema.Type.RECORD || schema.getType() == Schema.Type.ENUM) {
            Class<?> type = GeneratedClasses.find(schema, loader);
            if (type == null || !GenericContainer.class.isAssignableFrom(type)) {
                return generic(schema);
            }
        }
        return complex(schema, Object.class, conversions);
    }

    private static @Nullable Conversion<?> conversion(
            Schema schema, Class<?> declared, List<Conversion<?>> conversions) {
        String name = schema.getProp(LogicalType.LOGICAL_TYPE_PROP);
        for (Conversion<?> conversion : conversions) {
            boolean applies = schema.getLogicalType() != null || Logical.of(schema) != null || !isAvros(conversion);
            if (applies
                    && conversion.getLogicalTypeName().equals(name)
                    && declared.isAssignableFrom(conversion.getConvertedType())) {
                return conversion;
            }
        }
        return null;
    }

    private static boolean isAvros(Conversion<?> conversion) {
        return conversion.getClass().getName().startsWith("org.apache.avro.");
    }

    /** A field that holds a union is an {@code Object}, so there only the schema names the class of a string. */
    private Class<?> stringClass(Schema schema, String attribute, Class<?> declared) {
        return generic || declared != Object.class
                ? declared
                : Objects.requireNonNullElse(GeneratedClasses.stringClass(schema, attribute, loader), declared);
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
        Object sample = type == null ? null : binding.create();
        List<FieldBinding> fields = new ArrayList<>();
        for (Schema.Field field : schema.getFields()) {
            Field member = type == null ? null : GeneratedClasses.member(type, field);
            List<Conversion<?>> conversions =
                    sample == null ? List.of() : GeneratedClasses.conversions(sample, field.pos());
            Binding value =
                    binding(field.schema(), member == null ? Object.class : member.getGenericType(), conversions);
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
                    "There is no generated class for " + schema.getFullName() + ". Put it on the class path.");
        }
        if (!CanonicalForm.of(GeneratedClasses.schemaOf(type)).equals(CanonicalForm.of(schema))) {
            throw new IllegalStateException(
                    type.getName()
                            + " was generated from another version of its schema than a class that contains it. Generate both again.");
        }
        return type;
    }

    private ScalarBinding scalar(Schema schema, Class<?> declared, List<Conversion<?>> conversions) {
        Logical logical = Logical.of(schema);
        Conversion<?> conversion = conversion(schema, declared, conversions);
        ValueConverter converter;
        if (logical != null && (conversion == null ? declared == logical.javaType() : isAvros(conversion))) {
            converter = new ValueConverter.Converted(logical, logical.javaType());
        } else if (conversion != null) {
            converter = new ValueConverter.Custom(
                    CustomConversion.of(conversion, schema), underlying(schema, Object.class, true));
        } else {
            converter = underlying(schema, declared, generic);
            converter = logical == null ? converter : new ValueConverter.Unconverted(logical, converter);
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
