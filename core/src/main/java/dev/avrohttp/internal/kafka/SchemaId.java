package dev.avrohttp.internal.kafka;

import dev.avrohttp.internal.codec.support.Fault;
import java.nio.ByteBuffer;
import java.util.UUID;

/** Confluent's name for a schema: a zero byte and a number, or the byte 1 and a GUID. It starts a message or is in a header. */
record SchemaId(Object value, int size) {
    private static final int NUMBER_SIZE = 1 + Integer.BYTES;
    private static final int GUID_SIZE = 1 + 2 * Long.BYTES;

    static SchemaId read(byte[] bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (bytes.length >= NUMBER_SIZE && bytes[0] == 0) {
            return new SchemaId(buffer.getInt(1), NUMBER_SIZE);
        }
        if (bytes.length >= GUID_SIZE && bytes[0] == 1) {
            return new SchemaId(new UUID(buffer.getLong(1), buffer.getLong(1 + Long.BYTES)), GUID_SIZE);
        }
        throw Fault.malformed("Confluent's framing, which starts with a zero byte and a schema id,", "other bytes");
    }

    static byte[] of(int id) {
        return ByteBuffer.allocate(NUMBER_SIZE).putInt(1, id).array();
    }

    static byte[] of(UUID guid) {
        return ByteBuffer.allocate(GUID_SIZE)
                .put((byte) 1)
                .putLong(guid.getMostSignificantBits())
                .putLong(guid.getLeastSignificantBits())
                .array();
    }
}
