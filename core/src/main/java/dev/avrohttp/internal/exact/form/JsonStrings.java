package dev.avrohttp.internal.exact.form;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.io.ByteOutput;
import java.util.HexFormat;
import java.util.stream.IntStream;

/** Escapes text as Jackson does by default. */
public final class JsonStrings {
    private static final byte[][] ESCAPES =
            IntStream.range(0, 0x80).mapToObj(JsonStrings::escape).toArray(byte[][]::new);

    private JsonStrings() {}

    /** Is empty for a character that stands for itself. */
    private static byte[] escape(int unit) {
        int named = "\b\t\n\f\r\"\\".indexOf(unit);
        String escape = named >= 0
                ? "\\" + "btnfr\"\\".charAt(named)
                : unit < ' ' ? "\\u" + HexFormat.of().withUpperCase().toHexDigits((char) unit) : "";
        return escape.getBytes(ISO_8859_1);
    }

    private static boolean needsEscape(byte unit) {
        return unit >= 0 && (unit < ' ' || unit == '"' || unit == '\\');
    }

    static void writeEscaped(byte[] utf8, int from, int to, ByteOutput out) {
        int plain = from;
        for (int at = from; at < to; at++) {
            if (needsEscape(utf8[at])) {
                out.write(utf8, plain, at - plain);
                out.write(ESCAPES[utf8[at]]);
                plain = at + 1;
            }
        }
        out.write(utf8, plain, to - plain);
    }

    static long escapedLength(byte[] utf8, int from, int length) {
        long size = length;
        for (int at = from; at < from + length; at++) {
            if (needsEscape(utf8[at])) {
                size += ESCAPES[utf8[at]].length - 1;
            }
        }
        return size;
    }

    /** A text as a JSON string. */
    public static byte[] quoted(String text) {
        byte[] utf8 = text.getBytes(UTF_8);
        ByteOutput out = new ByteOutput(utf8.length + 2);
        out.write('"');
        writeEscaped(utf8, 0, utf8.length, out);
        out.write('"');
        return out.bytes().toArray();
    }

    static int quotedLength(String text) {
        byte[] utf8 = text.getBytes(UTF_8);
        return (int) escapedLength(utf8, 0, utf8.length) + 2;
    }
}
