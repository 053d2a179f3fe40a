package dev.avrohttp.internal.codec.binding;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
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
        try {
            return Class.forName(SpecificData.getClassName(schema), false, loader);
        } catch (ClassNotFoundException ex) {
            return null;
        }
    }

    /** The conversions of logical types live in each class's own model. */
    static SpecificData model(Object record) {
        if (record instanceof SpecificRecordBase base) {
            return base.getSpecificData();
        }
        return record instanceof SpecificExceptionBase error ? error.getSpecificData() : SpecificData.get();
    }

    static @Nullable Field member(Class<?> type, Schema record, Schema.Field field) {
        String name = SpecificData.mangle(field.name(), record.isError());
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            if (owner.getDeclaredAnnotation(AvroGenerated.class) != null) {
                try {
                    return owner.getDeclaredField(name);
                } catch (NoSuchFieldException ex) {
                    return null;
                }
            }
        }
        return null;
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
