package dev.avrohttp.internal.marked;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.BeanSerializer;
import tools.jackson.databind.ser.PropertyWriter;
import tools.jackson.databind.ser.UnrolledBeanSerializer;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.impl.UnknownSerializer;
import tools.jackson.databind.ser.std.NullSerializer;

/** A property that the mapper writes. It extends Jackson's writer only to see what that keeps to itself. */
final class WrittenProperty extends BeanPropertyWriter {

    private WrittenProperty(BeanPropertyWriter original) {
        super(original);
    }

    /** Returns the properties of a class by their names, as the mapper writes it in this place. */
    static Map<String, WrittenProperty> of(MapperView view, JavaType type, PropertyContext context) {
        ValueSerializer<Object> serializer = view.serializer(type, context.property());
        Map<String, WrittenProperty> properties = new TreeMap<>();
        if (serializer.getClass() == UnknownSerializer.class) {
            return properties;
        }
        if (!(serializer instanceof BeanSerializerBase bean)
                || (bean.getClass() != BeanSerializer.class && bean.getClass() != UnrolledBeanSerializer.class)) {
            throw MapperView.custom(serializer, context.path());
        }
        if (bean.getFilterId() != null) {
            throw context.unsupported("has a @JsonFilter", "Remove the filter");
        }
        if (bean.usesObjectId()) {
            throw context.unsupported("has @JsonIdentityInfo", "Hold ids in place of the objects");
        }
        for (Iterator<PropertyWriter> all = bean.properties(); all.hasNext(); ) {
            PropertyWriter writer = all.next();
            properties.put(writer.getName(), checked(view, type, writer, context.pathTo(writer.getName())));
        }
        return properties;
    }

    private static WrittenProperty checked(MapperView view, JavaType owner, PropertyWriter writer, String path) {
        if (writer instanceof AnyGetterWriter) {
            throw new Unsupported(path, "has @JsonAnyGetter", "Make it an ordinary map");
        }
        if (writer.getMember() != null) {
            view.requirePlain(writer.getMember(), path, false);
        }
        if (writer.getClass() != BeanPropertyWriter.class) {
            throw new Unsupported(
                    path,
                    "is written by a " + writer.getClass().getName(),
                    "Remove the module or annotation that adds it");
        }
        WrittenProperty property = new WrittenProperty((BeanPropertyWriter) writer);
        if (property.getViews() != null && property.getViews().length > 0) {
            throw new Unsupported(path, "has a @JsonView", "Use a class of its own for each view");
        }
        if (property.findPropertyInclusion(view.mapper().serializationConfig(), owner.getRawClass())
                        .getValueInclusion()
                == JsonInclude.Include.CUSTOM) {
            throw new Unsupported(path, "has a filter in its @JsonInclude", "Remove the filter");
        }
        if (property._nullSerializer != null && property._nullSerializer.getClass() != NullSerializer.class) {
            throw MapperView.custom(property._nullSerializer, path);
        }
        // A module can give one property another serializer than its type has.
        if (property._serializer != null
                && property._serializer.getClass()
                        != view.serializer(property.valueType(), writer).getClass()) {
            throw MapperView.custom(property._serializer, path);
        }
        return property;
    }

    JavaType valueType() {
        return getSerializationType() == null ? getType() : getSerializationType();
    }

    /** From the instance to the property's Java value. */
    MethodHandle getter() throws IllegalAccessException {
        if (getMember().getMember() instanceof Field field) {
            field.trySetAccessible();
            return MethodHandles.lookup().unreflectGetter(field);
        }
        Method method = (Method) getMember().getMember();
        method.trySetAccessible();
        return MethodHandles.lookup().unreflect(method);
    }

    /** Whether a null in Avro stands for a property that JSON leaves out, and so for a setter that is not called. */
    boolean isOmittedWhenNull() {
        // An empty Optional is JSON's null, unless the mapper leaves that out too.
        return _suppressNulls && (_suppressableValue != null || !getType().isReferenceType());
    }

    /** Returns how to turn the values that JSON leaves out, such as empty lists, into null; none if there are none. */
    @Nullable
    Translation omission(MapperView view) {
        Object omitted = _suppressNulls ? _suppressableValue : null;
        if (omitted == null) {
            return null;
        }
        if (!MARKER_FOR_EMPTY.equals(omitted)) {
            return value -> omitted.equals(value) ? null : value;
        }
        ValueSerializer<Object> serializer = view.serializer(valueType(), this);
        return value -> value == null || serializer.isEmpty(view.writing(), value) ? null : value;
    }
}
