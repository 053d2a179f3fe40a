package dev.avrohttp.internal.codec.binding;

import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A UUID as a string, or as 16 fixed bytes. */
public record UuidLogical(boolean fixed) implements Logical {
    public static final int LENGTH = 36;

    private static final VarHandle QUAD = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final int[] DIGITS = IntStream.range(0, 256)
            .map(unit -> HexFormat.isHexDigit(unit) ? HexFormat.fromHexDigit(unit) : -1)
            .toArray();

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
        byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
        UUID uuid = parse(bytes, 0, bytes.length);
        if (uuid == null) {
            throw invalid(text);
        }
        return uuid;
    }

    /** The same from ASCII bytes; null if they are not the standard form. */
    public static @Nullable UUID parse(byte[] bytes, int at, int length) {
        if (length != LENGTH
                || bytes[at + 8] != '-'
                || bytes[at + 13] != '-'
                || bytes[at + 18] != '-'
                || bytes[at + 23] != '-') {
            return null;
        }
        long first = hex(bytes, at) << 16 | hex(bytes, at + 4);
        long second = hex(bytes, at + 9) << 16 | hex(bytes, at + 14);
        long third = hex(bytes, at + 19) << 16 | hex(bytes, at + 24);
        long fourth = hex(bytes, at + 28) << 16 | hex(bytes, at + 32);
        return (first | second | third | fourth) < 0 ? null : new UUID(first << 32 | second, third << 32 | fourth);
    }

    /** Four digits; negative if any is none. */
    @SuppressWarnings("IntLongMath")
    private static long hex(byte[] bytes, int at) {
        return DIGITS[bytes[at] & 0xFF] << 12
                | DIGITS[bytes[at + 1] & 0xFF] << 8
                | DIGITS[bytes[at + 2] & 0xFF] << 4
                | DIGITS[bytes[at + 3] & 0xFF];
    }

    /** Writes the standard form as ASCII. */
    public static void format(UUID uuid, byte[] bytes, int at) {
        long high = uuid.getMostSignificantBits();
        long low = uuid.getLeastSignificantBits();
        format(high >> 32, bytes, at, at + 4);
        format(high, bytes, at + 9, at + 14);
        format(low >> 32, bytes, at + 19, at + 24);
        format(low, bytes, at + 28, at + 32);
        bytes[at + 8] = '-';
        bytes[at + 13] = '-';
        bytes[at + 18] = '-';
        bytes[at + 23] = '-';
    }

    /** Spreads 32 bits over eight bytes, and makes digits of them all at once. */
    private static void format(long bits, byte[] bytes, int first, int second) {
        long digits = (bits & 0xFFFF0000L) << 16 | (bits & 0xFFFFL);
        digits = (digits << 8 | digits) & 0x00FF00FF00FF00FFL;
        digits = (digits << 4 | digits) & 0x0F0F0F0F0F0F0F0FL;
        digits += 0x3030303030303030L + ((digits + 0x0606060606060606L) >> 4 & 0x0101010101010101L) * ('a' - '0' - 10);
        QUAD.set(bytes, first, (int) (digits >> 32));
        QUAD.set(bytes, second, (int) digits);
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
