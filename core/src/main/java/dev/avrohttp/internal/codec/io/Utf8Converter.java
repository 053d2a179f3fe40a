package dev.avrohttp.internal.codec.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Converts text that is not ASCII, checking it in the same pass. The JDK's conversions would need a second pass for the
 * check, and allocate three times the size of their result.
 *
 * <p>Each direction is one long method. The JIT then leaves it out of its callers, which stay small enough to be inlined.
 */
public final class Utf8Converter {
    /** Longer strings are left to the JDK, so that the spare arrays stay small. */
    public static final int SPARE_SIZE = 4096;

    /** Arrays to hold a string's characters. */
    private static final SpareBuffers<char[]> SPARES = new SpareBuffers<>();

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private Utf8Converter() {}

    /**
     * Writes a string of at most {@link #SPARE_SIZE} characters where there is room for three bytes each and one more,
     * and returns the position after it.
     */
    public static int encode(String text, byte[] bytes, int from) {
        int at = from;
        int length = text.length();
        if (TextChecks.isLatin1(text)) {
            for (int i = 0; i < length; i++) {
                int unit = text.codePointAt(i);
                if (unit >= 0x80) {
                    bytes[at++] = (byte) (0xC0 | unit >> 6);
                }
                bytes[at++] = (byte) (unit < 0x80 ? unit : 0x80 | (unit & 0x3F));
            }
            return at;
        }
        char[] units = take();
        text.getChars(0, length, units, 0);
        // One store for each character saves the checks of bounds that one for each byte would take.
        for (int i = 0; i < length; i++) {
            int unit = units[i];
            if (unit < 0x80) {
                bytes[at++] = (byte) unit;
            } else if (unit < 0x800) {
                INT.set(bytes, at, 0x80C0 | unit >> 6 | (unit & 0x3F) << 8);
                at += 2;
            } else if ((unit & 0xF800) != 0xD800) {
                INT.set(bytes, at, 0x8080E0 | unit >> 12 | (unit & 0xFC0) << 2 | (unit & 0x3F) << 16);
                at += 3;
            } else if (unit < Character.MIN_LOW_SURROGATE && i + 1 < length && Character.isLowSurrogate(units[i + 1])) {
                int point = Character.toCodePoint((char) unit, units[i + 1]);
                INT.set(
                        bytes,
                        at,
                        0x808080F0
                                | point >> 18
                                | (point & 0x3F000) >> 4
                                | (point & 0xFC0) << 10
                                | (point & 0x3F) << 24);
                at += 4;
            } else if (unit < Character.MIN_LOW_SURROGATE || i == 0 || !Character.isHighSurrogate(units[i - 1])) {
                throw TextChecks.halfAPair();
            }
        }
        SPARES.keep(units);
        return at;
    }

    private static char[] take() {
        char[] spare = SPARES.take();
        return spare == null ? new char[SPARE_SIZE] : spare;
    }

    /** Returns null for bytes that are not UTF-8. */
    public static @Nullable String decode(byte[] bytes, int from, int length) {
        if (length > SPARE_SIZE) {
            return TextChecks.firstInvalid(bytes, from, from + length) < 0
                    ? new String(bytes, from, length, UTF_8)
                    : null;
        }
        char[] units = take();
        int count = decode(bytes, from, from + length, units, 0);
        String text = count < 0 ? null : new String(units, 0, count);
        SPARES.keep(units);
        return text;
    }

    /** Fills an array that has room for one character a byte. Returns the position after the last, or -1 if the bytes are not UTF-8. */
    public static int decode(byte[] bytes, int from, int to, char[] units, int offset) {
        int count = offset;
        int at = from;
        while (at < to) {
            int lead = bytes[at];
            if (lead >= 0) {
                units[count++] = (char) lead;
                at++;
            } else if (lead < (byte) 0xE0) {
                if (lead < (byte) 0xC2 || to - at < 2 || bytes[at + 1] >= (byte) 0xC0) {
                    return -1;
                }
                units[count++] = (char) ((lead & 0x1F) << 6 | (bytes[at + 1] & 0x3F));
                at += 2;
            } else if (lead < (byte) 0xF0) {
                if (to - at < 3 || bytes[at + 1] >= (byte) 0xC0 || bytes[at + 2] >= (byte) 0xC0) {
                    return -1;
                }
                int unit = (lead & 0x0F) << 12 | (bytes[at + 1] & 0x3F) << 6 | (bytes[at + 2] & 0x3F);
                if (unit < 0x800 || (unit & 0xF800) == 0xD800) {
                    return -1;
                }
                units[count++] = (char) unit;
                at += 3;
            } else {
                if (lead > (byte) 0xF4
                        || to - at < 4
                        || bytes[at + 1] >= (byte) 0xC0
                        || bytes[at + 2] >= (byte) 0xC0
                        || bytes[at + 3] >= (byte) 0xC0) {
                    return -1;
                }
                int point = (lead & 0x07) << 18
                        | (bytes[at + 1] & 0x3F) << 12
                        | (bytes[at + 2] & 0x3F) << 6
                        | (bytes[at + 3] & 0x3F);
                if (point < Character.MIN_SUPPLEMENTARY_CODE_POINT || point > Character.MAX_CODE_POINT) {
                    return -1;
                }
                units[count++] = Character.highSurrogate(point);
                units[count++] = Character.lowSurrogate(point);
                at += 4;
            }
        }
        return count;
    }
}
