package dev.avrohttp.internal.kafka;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.support.Fault;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.Schema.Type;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** The schemas of values that are not records. */
final class ValueSchemas {
    private static final Map<Class<?>, Schema> PRIMITIVES = Map.of(
            Boolean.class, Schema.create(Type.BOOLEAN),
            Integer.class, Schema.create(Type.INT),
            Long.class, Schema.create(Type.LONG),
            Float.class, Schema.create(Type.FLOAT),
            Double.class, Schema.create(Type.DOUBLE),
            String.class, Schema.create(Type.STRING),
            byte[].class, Schema.create(Type.BYTES));

    private ValueSchemas() {}

    /** Whether a value is for the record codec: a record, or a plain list of records. */
    static boolean isRecords(@Nullable Object value) {
        if (value instanceof GenericContainer) {
            return value instanceof IndexedRecord;
        }
        if (value instanceof Collection<?> items) {
            Object first = items.isEmpty() ? null : items.iterator().next();
            return !(first instanceof Collection)
                    && isRecords(first)
                    && items.stream()
                            .allMatch(item -> item != null
                                    && item.getClass()
                                            == Objects.requireNonNull(first).getClass());
        }
        return value != null && primitive(value) == null && !(value instanceof Map);
    }

    private static @Nullable Schema primitive(Object value) {
        return PRIMITIVES.get(
                value instanceof CharSequence
                        ? String.class
                        : value instanceof ByteBuffer ? byte[].class : value.getClass());
    }

    /** A list or a map takes its schema from its first value. */
    static Schema of(@Nullable Object value) {
        if (value instanceof GenericContainer container) {
            return container.getSchema();
        }
        if (value instanceof Collection<?> items) {
            return Schema.createArray(ofFirst(items));
        }
        if (value instanceof Map<?, ?> entries) {
            return Schema.createMap(ofFirst(entries.values()));
        }
        Schema schema = value == null ? null : primitive(value);
        if (schema == null) {
            throw Fault.mismatch("a value of an Avro type", value);
        }
        return schema;
    }

    private static Schema ofFirst(Collection<?> values) {
        if (values.isEmpty()) {
            throw Fault.stating(Reason.UNWRITABLE, "An empty list or map does not show what its schema is.")
                    .hint("Send a GenericData.Array, which has a schema, or set use.latest.version=true.");
        }
        return of(values.iterator().next());
    }
}
