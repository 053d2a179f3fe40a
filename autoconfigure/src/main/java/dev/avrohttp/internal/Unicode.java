package dev.avrohttp.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Strict checks where the JDK's conversions would put in a replacement character. */
public final class Unicode {

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Unicode() {}

    /** Returns the position of the first byte that is not valid UTF-8, or -1. */
    public static int firstInvalid(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to) {
            if (at + 8 <= to && ((long) WORD.get(bytes, at) & 0x8080808080808080L) == 0) {
                at += 8;
            } else if (bytes[at] >= 0) {
                at++;
            } else {
                int size = sequenceSize(bytes, at, to);
                if (size == 0) {
                    return at;
                }
                at += size;
            }
        }
        return -1;
    }

    /** The length of the well-formed sequence that starts here (table 3-7 of the Unicode Standard), or zero. */
    private static int sequenceSize(byte[] bytes, int at, int to) {
        int lead = bytes[at] & 0xFF;
        int size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
        if (lead < 0xC2 || lead > 0xF4 || size > to - at) {
            return 0;
        }
        int second = bytes[at + 1] & 0xFF;
        int low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
        int high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
        boolean valid = second >= low
                && second <= high
                && (size < 3 || (bytes[at + 2] & 0xC0) == 0x80)
                && (size < 4 || (bytes[at + 3] & 0xC0) == 0x80);
        return valid ? size : 0;
    }

    /** Refuses half a surrogate pair, which UTF-8 cannot hold. */
    public static String requireWhole(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= Character.MIN_SURROGATE) {
                checkPairs(text, i);
                break;
            }
        }
        return text;
    }

    private static void checkPairs(String text, int from) {
        int at = from;
        while (at < text.length()) {
            int point = text.codePointAt(at);
            if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
                throw halfAPair();
            }
            at += Character.charCount(point);
        }
    }

    public static Fault halfAPair() {
        return Fault.malformed("Unicode text", "half of a surrogate pair");
    }
}
