package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericFixed;
import org.jspecify.annotations.Nullable;

/** Turns a raw value into the Java value of a field, and back. */
public sealed interface ValueConverter {

    Object wrap(Object raw);

    boolean takes(Object value);

    /** Only for a value that this converter takes. */
    Object unwrap(Object value);

    /** A boxed primitive or a {@code String}. Any {@code CharSequence} can be written as a string. */
    record Plain(Class<?> type) implements ValueConverter {
        @Override
        public Object wrap(Object raw) {
            return raw;
        }

        @Override
        public boolean takes(Object value) {
            return type.isInstance(value) || (type == String.class && value instanceof CharSequence);
        }

        @Override
        public Object unwrap(Object value) {
            return type == String.class ? value.toString() : value;
        }
    }

    /** A class that is made from a string: {@code Utf8}, or one that the application's schema names in {@code java-class}. */
    record Stringable(Constructor<?> constructor) implements ValueConverter {
        @Override
        public Object wrap(Object raw) {
            try {
                return constructor.newInstance(raw);
            } catch (ReflectiveOperationException ex) {
                throw Fault.malformed("the text of a " + constructor.getName(), Excerpt.quoted((String) raw));
            }
        }

        @Override
        public boolean takes(Object value) {
            return constructor.getDeclaringClass().isInstance(value) || value instanceof CharSequence;
        }

        @Override
        public Object unwrap(Object value) {
            return value.toString();
        }
    }

    /** Bytes in a {@code ByteBuffer}. */
    record Buffer() implements ValueConverter {
        @Override
        public Object wrap(Object raw) {
            return ByteBuffer.wrap((byte[]) raw);
        }

        @Override
        public boolean takes(Object value) {
            return value instanceof ByteBuffer;
        }

        @Override
        public Object unwrap(Object value) {
            ByteBuffer buffer = (ByteBuffer) value;
            byte[] bytes = new byte[buffer.remaining()];
            buffer.get(buffer.position(), bytes);
            return bytes;
        }
    }

    /** A generated fixed class, or a generic fixed value where there is no constructor. */
    record Fixed(Schema schema, @Nullable Constructor<?> constructor) implements ValueConverter {
        @Override
        public Object wrap(Object raw) {
            return constructor == null
                    ? new GenericData.Fixed(schema, (byte[]) raw)
                    : GeneratedClasses.instantiate(constructor, raw);
        }

        @Override
        public boolean takes(Object value) {
            return value instanceof GenericFixed;
        }

        @Override
        public Object unwrap(Object value) {
            byte[] bytes = ((GenericFixed) value).bytes();
            if (bytes == null || bytes.length != schema.getFixedSize()) {
                throw Fault.of(
                        Reason.UNWRITABLE,
                        schema.getFixedSize() + " bytes",
                        bytes == null ? "null" : bytes.length + " bytes");
            }
            return bytes;
        }
    }

    /** A logical type in its usual Java class. */
    record Converted(Logical logical, Class<?> type) implements ValueConverter {
        @Override
        public Object wrap(Object raw) {
            return logical.toJava(raw);
        }

        @Override
        public boolean takes(Object value) {
            return type.isInstance(value);
        }

        @Override
        public Object unwrap(Object value) {
            return logical.toRaw(value);
        }
    }

    /** A logical type that the record holds as its underlying type. The value passes unchanged, even if it is outside the type. */
    record Unconverted(Logical logical, ValueConverter underlying) implements ValueConverter {
        @Override
        public Object wrap(Object raw) {
            return underlying.wrap(raw);
        }

        @Override
        public boolean takes(Object value) {
            return underlying.takes(value) || logical.javaType().isInstance(value);
        }

        @Override
        public Object unwrap(Object value) {
            return underlying.takes(value) ? underlying.unwrap(value) : logical.toRaw(value);
        }
    }

    /** A logical type with a conversion that the generated class registers. */
    record Custom(CustomConversion conversion, ValueConverter underlying) implements ValueConverter {
        @Override
        public Object wrap(Object raw) {
            return conversion.toJava(underlying.wrap(raw));
        }

        @Override
        public boolean takes(Object value) {
            return conversion.javaType().isInstance(value);
        }

        @Override
        public Object unwrap(Object value) {
            Object converted = conversion.toAvro(value);
            if (!underlying.takes(converted)) {
                throw conversion.wrongResult(converted);
            }
            return underlying.unwrap(converted);
        }
    }
}
