package dev.avrohttp.internal.codec.io;

import dev.avrohttp.internal.codec.support.Fault;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Strict checks where the JDK's conversions would put in a replacement character. */
public final class TextChecks {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle SHORT = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    /**
     * Table 3-7 of the Unicode Standard as an automaton. A state is a shift, and each byte's entry holds the next state
     * for every state, so a step is one load and one shift, with no branch to mispredict.
     */
    private static final long[] STEPS = new long[256];

    private static final int REFUSED = 0;
    private static final int WHOLE = 6;

    static {
        int one = 12;
        int two = 18;
        int three = 24;
        int[][] steps = {
            {WHOLE, 0x00, 0x7F, WHOLE},
            {WHOLE, 0xC2, 0xDF, one},
            {WHOLE, 0xE1, 0xEC, two},
            {WHOLE, 0xEE, 0xEF, two},
            {WHOLE, 0xF1, 0xF3, three},
            {one, 0x80, 0xBF, WHOLE},
            {two, 0x80, 0xBF, one},
            {three, 0x80, 0xBF, two},
            {WHOLE, 0xE0, 0xE0, 30},
            {30, 0xA0, 0xBF, one},
            {WHOLE, 0xED, 0xED, 36},
            {36, 0x80, 0x9F, one},
            {WHOLE, 0xF0, 0xF0, 42},
            {42, 0x90, 0xBF, two},
            {WHOLE, 0xF4, 0xF4, 48},
            {48, 0x80, 0x8F, two}
        };
        for (int[] step : steps) {
            for (int next = step[1]; next <= step[2]; next++) {
                STEPS[next] |= (long) step[3] << step[0];
            }
        }
    }

    private TextChecks() {}

    /** Returns the position at which the first sequence that is not valid UTF-8 starts, or -1. */
    public static int firstInvalid(byte[] bytes, int from, int to) {
        long state = WHOLE;
        for (int at = from; at < to; at += 64) {
            int end = at + Math.min(64, to - at);
            if ((state & 63) != WHOLE || !isAscii(bytes, at, end - at)) {
                for (int i = at; i < end; i++) {
                    state = STEPS[bytes[i] & 0xFF] >>> state;
                }
            }
        }
        if ((state & 63) == WHOLE) {
            return -1;
        }
        int start = from;
        state = WHOLE;
        for (int at = from; at < to && state != REFUSED; at++) {
            state = (STEPS[bytes[at] & 0xFF] >>> state) & 63;
            start = state == WHOLE ? at + 1 : start;
        }
        return start;
    }

    public static boolean isAscii(byte[] bytes, int from, int length) {
        long seen = 0;
        if (length >= Long.BYTES) {
            // The last word overlaps the one before, so no bytes are left for a loop of their own.
            int last = from + length - Long.BYTES;
            seen = (long) WORD.get(bytes, from) | (long) WORD.get(bytes, last);
            for (int at = from + Long.BYTES; at < last; at += Long.BYTES) {
                seen |= (long) WORD.get(bytes, at);
            }
        } else if (from <= bytes.length - Long.BYTES) {
            seen = (long) WORD.get(bytes, from) & ((1L << (length << 3)) - 1);
        } else {
            for (int at = from; at < from + length; at++) {
                seen |= bytes[at];
            }
        }
        return (seen & HIGH_BITS) == 0;
    }

    /**
     * The same for bytes that have just been copied. A load that spans two recent stores has to wait for both, so this
     * reads in the pieces in which the JVM copies: words, and then four bytes, two and one. It saves a few percent of the
     * time to write a record of short strings, and over a tenth when the buffer is also reused.
     */
    public static boolean isAsciiAfterCopy(byte[] bytes, int from, int length) {
        long seen = 0;
        int at = from;
        int end = from + length;
        if (length >= Long.BYTES) {
            seen = (long) WORD.get(bytes, at);
            at += Long.BYTES;
            if (length >= 2 * Long.BYTES) {
                seen |= (long) WORD.get(bytes, at);
                for (at += Long.BYTES; at <= end - Long.BYTES; at += Long.BYTES) {
                    seen |= (long) WORD.get(bytes, at);
                }
            }
        }
        if ((length & Integer.BYTES) != 0) {
            seen |= (int) INT.get(bytes, at);
            at += Integer.BYTES;
        }
        if ((length & Short.BYTES) != 0) {
            seen |= (short) SHORT.get(bytes, at);
        }
        if (length > 0) {
            seen |= bytes[end - 1];
        }
        return (seen & HIGH_BITS) == 0;
    }

    /** Whether an ASCII character occurs in some bytes. */
    public static boolean contains(Bytes text, char wanted) {
        byte[] bytes = text.array();
        long found = 0;
        int at = 0;
        for (; at <= text.length() - Long.BYTES; at += Long.BYTES) {
            found |= below((long) WORD.get(bytes, at) ^ (ONES * wanted), 1);
        }
        for (; at < text.length(); at++) {
            found |= bytes[at] == wanted ? HIGH_BITS : 0;
        }
        return found != 0;
    }

    /** Whether a JSON string can hold some bytes as they are. There must be a word of room after them. */
    public static boolean needsNoEscape(byte[] bytes, int length) {
        WORD.set(bytes, length, ONES * ' ');
        long found = 0;
        for (int at = 0; at < length; at += Long.BYTES) {
            long word = (long) WORD.get(bytes, at);
            found |= below(word, ' ') | below(word ^ (ONES * '"'), 1) | below(word ^ (ONES * '\\'), 1);
        }
        return found == 0;
    }

    /** Not zero if any byte of a word is below a bound. */
    private static long below(long word, int bound) {
        return (word - ONES * bound) & ~word & HIGH_BITS;
    }

    /**
     * The JIT drops this loop for a string that it knows to be held in single bytes. With {@code charAt}, Java 25 keeps
     * it, and takes twice as long to write a record of short strings.
     */
    public static boolean isLatin1(String text) {
        int length = text.length();
        for (int i = 0; i < length; i++) {
            if (text.codePointAt(i) > 0xFF) {
                return false;
            }
        }
        return true;
    }

    /** Refuses half a surrogate pair, which UTF-8 cannot hold. */
    public static String requireWhole(String text) {
        if (!isWhole(text)) {
            throw halfAPair();
        }
        return text;
    }

    /** Whether every surrogate is part of a pair. */
    public static boolean isWhole(String text) {
        int length = text.length();
        for (int i = 0; i < length; i++) {
            if (text.charAt(i) >= Character.MIN_SURROGATE) {
                return hasOnlyPairs(text, i);
            }
        }
        return true;
    }

    private static boolean hasOnlyPairs(String text, int from) {
        for (int i = from; i < text.length(); i++) {
            char unit = text.charAt(i);
            if (Character.isSurrogate(unit)) {
                boolean paired = Character.isHighSurrogate(unit)
                        ? i + 1 < text.length() && Character.isLowSurrogate(text.charAt(i + 1))
                        : i > 0 && Character.isHighSurrogate(text.charAt(i - 1));
                if (!paired) {
                    return false;
                }
            }
        }
        return true;
    }

    static Fault halfAPair() {
        return Fault.malformed("Unicode text", "half of a surrogate pair");
    }
}
