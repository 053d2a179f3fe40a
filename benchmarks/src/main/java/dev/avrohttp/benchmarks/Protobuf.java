package dev.avrohttp.benchmarks;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import com.google.protobuf.Timestamp;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.apache.avro.generic.GenericRecord;

/** Protobuf's generated code. The message is built once, so it has its size at hand. */
record Protobuf(Parser<? extends Message> parser) implements Codec {
    @Override
    public Bytes encode(Object value) {
        return Bytes.of(((Message) value).toByteArray());
    }

    @Override
    public Object decode(Bytes bytes) throws IOException {
        return parser.parseFrom(bytes.array(), 0, bytes.length());
    }

    /** Copies a record into a message, by the names of its fields. */
    static Message copy(GenericRecord record, Message.Builder message) {
        for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
            Object value = record.get(field.getName());
            if (value instanceof List<?> items) {
                items.forEach(item -> message.addRepeatedField(field, convert(item, field, message)));
            } else if (value != null) {
                message.setField(field, convert(value, field, message));
            }
        }
        return message.build();
    }

    private static Object convert(Object value, FieldDescriptor field, Message.Builder parent) {
        if (value instanceof GenericRecord record) {
            return copy(record, parent.newBuilderForField(field));
        }
        if (value instanceof Enum<?> symbol) {
            return field.getEnumType().findValueByName(symbol.name());
        }
        if (value instanceof Instant time) {
            return Timestamp.newBuilder()
                    .setSeconds(time.getEpochSecond())
                    .setNanos(time.getNano())
                    .build();
        }
        if (value instanceof LocalDate day) {
            return (int) day.toEpochDay();
        }
        if (value instanceof BigDecimal amount) {
            return amount.unscaledValue().longValueExact();
        }
        return value instanceof UUID ? value.toString() : value;
    }
}
