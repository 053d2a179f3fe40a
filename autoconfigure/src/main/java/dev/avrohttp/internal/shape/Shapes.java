package dev.avrohttp.internal.shape;

import dev.avrohttp.internal.schema.WireForm;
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

/** Builds the shape of a generated class, or of any schema for generic records. */
public final class Shapes {

    private final boolean generic;
    private final @Nullable ClassLoader loader;
    private final Map<String, Shape> named = new HashMap<>();

    private Shapes(boolean generic, @Nullable ClassLoader loader) {
        this.generic = generic;
        this.loader = loader;
    }

    public static RecordShape of(Class<?> recordClass) {
        return new Shapes(false, recordClass.getClassLoader())
                .record(GeneratedClasses.schemaOf(recordClass), recordClass);
    }

    /** Holds values as stock Avro's generic records do, with strings as {@code String}. It loads no class. */
    public static Shape generic(Schema schema) {
        return new Shapes(true, null).shape(schema, Object.class, GenericData.get());
    }

    private Shape shape(Schema schema, Type declared, GenericData model) {
        return switch (schema.getType()) {
            case RECORD, ENUM -> named(schema, declared);
            case ARRAY -> new ArrayShape(schema, shape(schema.getElementType(), argument(declared, 0), model));
            case MAP ->
                new MapShape(
                        schema,
                        scalar(Schema.create(Schema.Type.STRING), raw(argument(declared, 0)), model),
                        shape(schema.getValueType(), argument(declared, 1), model));
            case UNION ->
                new UnionShape(
                        schema,
                        schema.getTypes().stream()
                                .map(branch -> shape(branch, declared, model))
                                .toList(),
                        Objects.requireNonNullElse(schema.getIndexNamed("null"), -1));
            default -> scalar(schema, raw(declared), model);
        };
    }

    private Shape named(Schema schema, Type declared) {
        Shape known = named.get(schema.getFullName());
        if (known != null) {
            return known;
        }
        Class<?> type = generic ? null : classOf(schema, raw(declared));
        if (schema.getType() == Schema.Type.RECORD) {
            return record(schema, type);
        }
        Shape shape = type == null
                ? new EnumShape(
                        schema,
                        GenericData.EnumSymbol.class,
                        schema.getEnumSymbols().stream()
                                .<Object>map(symbol -> new GenericData.EnumSymbol(schema, symbol))
                                .toList())
                : new EnumShape(schema, type, List.<Object>of((Object[]) type.getEnumConstants()));
        named.put(schema.getFullName(), shape);
        return shape;
    }

    private RecordShape record(Schema schema, @Nullable Class<?> type) {
        RecordShape shape = new RecordShape(schema, type == null ? null : GeneratedClasses.constructor(type));
        named.put(schema.getFullName(), shape);
        GenericData model = type == null ? GenericData.get() : GeneratedClasses.model(shape.create());
        List<FieldShape> fields = new ArrayList<>();
        for (Schema.Field field : schema.getFields()) {
            Field member = type == null ? null : GeneratedClasses.member(type, schema, field);
            Shape value = shape(field.schema(), member == null ? Object.class : member.getGenericType(), model);
            fields.add(new FieldShape(field, value, FieldShape.isSensitive(field), member));
        }
        shape.define(fields);
        return shape;
    }

    private Class<?> classOf(Schema schema, Class<?> declared) {
        Class<?> type =
                GenericContainer.class.isAssignableFrom(declared) ? declared : GeneratedClasses.find(schema, loader);
        if (type == null) {
            throw new IllegalStateException(
                    "No generated class for " + schema.getFullName() + ". Put it on the class path.");
        }
        if (!WireForm.of(GeneratedClasses.schemaOf(type)).equals(WireForm.of(schema))) {
            throw new IllegalStateException(
                    type.getName()
                            + " was generated from another version of its schema than a class that contains it. Generate both again.");
        }
        return type;
    }

    private ScalarShape scalar(Schema schema, Class<?> declared, GenericData model) {
        Logical logical = Logical.of(schema);
        Conversion<?> conversion = generic ? null : model.getConversionFor(schema.getLogicalType());
        Holder holder;
        if (conversion == null || !declared.isAssignableFrom(conversion.getConvertedType())) {
            holder = underlying(schema, declared, generic);
            holder = logical == null ? holder : new Holder.Unconverted(logical, holder);
        } else if (logical != null && conversion.getClass().getName().startsWith("org.apache.avro.")) {
            holder = new Holder.Converted(logical, logical.javaType());
        } else {
            holder = new Holder.Custom(conversion, schema, underlying(schema, Object.class, true));
        }
        return new ScalarShape(schema, schema.getType(), logical, holder);
    }

    private Holder underlying(Schema schema, Class<?> declared, boolean genericFixed) {
        return switch (schema.getType()) {
            case BOOLEAN -> new Holder.Plain(Boolean.class);
            case INT -> new Holder.Plain(Integer.class);
            case LONG -> new Holder.Plain(Long.class);
            case FLOAT -> new Holder.Plain(Float.class);
            case DOUBLE -> new Holder.Plain(Double.class);
            // A String rather than a Utf8 wherever the field allows, so that map.get("k") finds its key.
            case STRING ->
                declared.isAssignableFrom(String.class)
                        ? new Holder.Plain(String.class)
                        : new Holder.Stringable(GeneratedClasses.constructor(declared, String.class));
            case BYTES -> new Holder.Buffer();
            case FIXED ->
                new Holder.Fixed(
                        schema,
                        genericFixed ? null : GeneratedClasses.constructor(classOf(schema, declared), byte[].class));
            default -> new Holder.Plain(Void.class);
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
