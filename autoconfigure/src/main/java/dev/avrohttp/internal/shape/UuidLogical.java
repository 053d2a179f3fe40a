package dev.avrohttp.internal.shape;

import dev.avrohttp.internal.Excerpt;
import dev.avrohttp.internal.Fault;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.UUID;

/** A UUID as a string, or as 16 fixed bytes. */
public record UuidLogical(boolean fixed) implements Logical {

    @Override
    public Class<?> javaType() {
        return UUID.class;
    }

    @Override
    public Object toJava(Object raw) {
        if (fixed) {
            ByteBuffer bytes = ByteBuffer.wrap((byte[]) raw);
            return new UUID(bytes.getLong(), bytes.getLong());
        }
        return parse((String) raw);
    }

    /** Takes the standard form only, where {@link UUID#fromString} also takes short groups and signs. */
    public static UUID parse(String text) {
        if (text.length() == 36
                && text.charAt(8) == '-'
                && text.charAt(13) == '-'
                && text.charAt(18) == '-'
                && text.charAt(23) == '-') {
            try {
                return new UUID(
                        hex(text, 0, 8) << 32 | hex(text, 9, 13) << 16 | hex(text, 14, 18),
                        hex(text, 19, 23) << 48 | hex(text, 24, 36));
            } catch (NumberFormatException ex) {
                throw invalid(text);
            }
        }
        throw invalid(text);
    }

    private static long hex(String text, int from, int to) {
        return HexFormat.fromHexDigitsToLong(text, from, to);
    }

    private static Fault invalid(String text) {
        return Fault.malformed("a UUID such as 123e4567-e89b-12d3-a456-426614174000", Excerpt.quoted(text));
    }

    @Override
    public Object toRaw(Object value) {
        UUID uuid = (UUID) value;
        return fixed
                ? ByteBuffer.allocate(16)
                        .putLong(uuid.getMostSignificantBits())
                        .putLong(uuid.getLeastSignificantBits())
                        .array()
                : uuid.toString();
    }
}
