package dev.avrohttp.internal.codec.binding;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Conversion;
import org.apache.avro.Schema;
import org.apache.avro.specific.AvroGenerated;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificExceptionBase;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Reflection on the classes that Avro generates. */
public final class GeneratedClasses {

    private GeneratedClasses() {}

    /** Whether this is a record class that can be instantiated. */
    public static boolean isRecord(Class<?> type) {
        return SpecificRecord.class.isAssignableFrom(type) && !Modifier.isAbstract(type.getModifiers());
    }

    public static Schema schemaOf(Class<?> type) {
        if (isRecord(type)) {
            return ((SpecificRecord) instantiate(constructor(type))).getSchema();
        }
        try {
            return (Schema) type.getField("SCHEMA$").get(null);
        } catch (ReflectiveOperationException ex) {
            throw new IllegalStateException(type.getName() + " is not a class that Avro generated", ex);
        }
    }

    /** Finds the class of a named type. Only for the application's own schemas: a peer's must never load a class. */
    public static @Nullable Class<?> find(Schema schema, @Nullable ClassLoader loader) {
        String name = SpecificData.getClassName(schema);
        Class<?> type = load(name, loader);
        // The generator and the library may be of versions that disagree on whether the name is a reserved word.
        return type != null
                ? type
                : load(name.endsWith("$") ? name.substring(0, name.length() - 1) : name + "$", loader);
    }

    private static @Nullable Class<?> load(String name, @Nullable ClassLoader loader) {
        try {
            return Class.forName(name, false, loader);
        } catch (ClassNotFoundException ex) {
            return null;
        }
    }

    /**
     * The conversions that may apply within a field. Each class has its own model. The generator of Avro 1.9 leaves some
     * conversions out of it, but does name the one of the field itself.
     */
    static List<Conversion<?>> conversions(Object record, int field) {
        List<Conversion<?>> conversions = new ArrayList<>();
        if (record instanceof SpecificRecordBase base) {
            Conversion<?> own = base.getConversion(field);
            if (own != null) {
                conversions.add(own);
            }
            conversions.addAll(base.getSpecificData().getConversions());
        } else {
            SpecificData model =
                    record instanceof SpecificExceptionBase error ? error.getSpecificData() : SpecificData.get();
            conversions.addAll(model.getConversions());
        }
        return conversions;
    }

    /** The generator adds a dollar sign to a reserved word. Which words are reserved depends on its version. */
    static @Nullable Field member(Class<?> type, Schema.Field field) {
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            if (owner.getDeclaredAnnotation(AvroGenerated.class) != null) {
                Field member = instanceField(owner, field.name());
                return member == null ? instanceField(owner, field.name() + "$") : member;
            }
        }
        return null;
    }

    private static @Nullable Field instanceField(Class<?> owner, String name) {
        try {
            Field member = owner.getDeclaredField(name);
            return Modifier.isStatic(member.getModifiers()) ? null : member;
        } catch (NoSuchFieldException ex) {
            return null;
        }
    }

    /** The class that an attribute such as {@code java-class} names, if it can be made from a string. */
    static @Nullable Class<?> stringClass(Schema schema, String attribute, @Nullable ClassLoader loader) {
        String name = schema.getProp(attribute);
        try {
            return name == null
                    ? null
                    : Class.forName(name, false, loader)
                            .getDeclaredConstructor(String.class)
                            .getDeclaringClass();
        } catch (ClassNotFoundException | NoSuchMethodException ex) {
            return null;
        }
    }

    static Constructor<?> constructor(Class<?> type, Class<?>... parameters) {
        try {
            Constructor<?> constructor = type.getDeclaredConstructor(parameters);
            constructor.trySetAccessible();
            return constructor;
        } catch (NoSuchMethodException ex) {
            throw new IllegalStateException(
                    type.getName() + " needs a constructor that takes " + List.of(parameters), ex);
        }
    }

    static Object instantiate(Constructor<?> constructor, Object... arguments) {
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException ex) {
            throw new IllegalStateException("Cannot create a " + constructor.getName(), ex);
        }
    }
}
