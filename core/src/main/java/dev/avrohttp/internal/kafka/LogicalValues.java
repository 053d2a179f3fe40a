package dev.avrohttp.internal.kafka;

import dev.avrohttp.internal.codec.binding.Logical;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Gives the logical types in a generic value their Java classes, such as {@code Instant} and {@code BigDecimal}. */
final class LogicalValues {
    private LogicalValues() {}

    static @Nullable Object convert(Schema schema, @Nullable Object value) {
        if (value == null) {
            return null;
        }
        if (schema.isUnion()) {
            return convert(schema.getTypes().get(GenericData.get().resolveUnion(schema, value)), value);
        }
        if (value instanceof IndexedRecord record) {
            schema.getFields()
                    .forEach(field -> record.put(field.pos(), convert(field.schema(), record.get(field.pos()))));
            return record;
        }
        if (value instanceof Collection<?> items) {
            List<@Nullable Object> converted = new ArrayList<>(items.size());
            items.forEach(item -> converted.add(convert(schema.getElementType(), item)));
            return converted;
        }
        if (value instanceof Map<?, ?> entries) {
            Map<Object, @Nullable Object> converted = new LinkedHashMap<>();
            entries.forEach((key, item) -> converted.put(key, convert(schema.getValueType(), item)));
            return converted;
        }
        Logical logical = Logical.of(schema);
        return logical == null
                ? value
                : logical.toJava(
                        value instanceof ByteBuffer buffer
                                ? bytesOf(buffer)
                                : value instanceof GenericFixed fixed ? fixed.bytes() : value);
    }

    static byte[] bytesOf(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(buffer.position(), bytes);
        return bytes;
    }
}
