package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.io.Utf8Converter;
import dev.avrohttp.internal.codec.support.Limits;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** Where JSON goes, and how. */
final class JsonOutput {
    /** Where the decimal point goes: after a sign and seven digits. */
    private static final int POINT = 8;

    private final JsonGenerator generator;
    private final JsonForm form;
    private final boolean masked;
    private final Limits limits;
    private final boolean takesRaw;
    private byte @Nullable [] encoded;
    private char @Nullable [] digits;

    /** With {@code masked}, sensitive fields are starred out. Only a generator of our own is known to take raw text. */
    JsonOutput(JsonGenerator generator, JsonForm form, boolean masked, Limits limits, boolean takesRaw) {
        this.generator = generator;
        this.form = form;
        this.masked = masked;
        this.limits = limits;
        this.takesRaw = takesRaw;
    }

    JsonGenerator generator() {
        return generator;
    }

    JsonForm form() {
        return form;
    }

    boolean masked() {
        return masked;
    }

    Limits limits() {
        return limits;
    }

    int descend(int depth) {
        if (depth <= 0) {
            throw limits.tooDeep();
        }
        return depth - 1;
    }

    /**
     * Writes a finite number as the generator would. Most have few decimals, and need no search for their shortest form:
     * of the decimals with 15 digits or fewer, only one can round to a given double.
     */
    void writeDouble(double value) {
        double size = Math.abs(value);
        long scaled = (long) (size * 1e8 + 0.5);
        if (!takesRaw || size < 1e-3 || size >= 1e7 || (double) scaled / 1e8 != size) {
            generator.writeNumber(value);
            return;
        }
        digits = digits == null ? new char[POINT + 9] : digits;
        char[] text = digits;
        int end = POINT + 1;

        int rest = (int) (scaled % 100_000_000);
        do {
            text[end++] = (char) ('0' + rest / 10_000_000);
            rest = rest % 10_000_000 * 10;
        } while (rest != 0);
        int start = POINT;
        text[POINT] = '.';
        rest = (int) (scaled / 100_000_000);
        do {
            text[--start] = (char) ('0' + rest % 10);
            rest /= 10;
        } while (rest != 0);
        if (value < 0) {
            text[--start] = '-';
        }
        generator.writeNumber(text, start, end - start);
    }

    /** Refuses half of a surrogate pair. For text beyond Latin-1, encoding it here saves a pass for that check. */
    void writeString(String text) {
        if (TextChecks.isLatin1(text)) {
            generator.writeString(text);
        } else if (!takesRaw || text.length() > Utf8Converter.SPARE_SIZE) {
            generator.writeString(TextChecks.requireWhole(text));
        } else {
            int room = 3 * text.length() + Long.BYTES;
            encoded = encoded == null || encoded.length < room ? new byte[2 * room] : encoded;
            int length = Utf8Converter.encode(text, encoded, 0);
            if (TextChecks.needsNoEscape(encoded, length)) {
                generator.writeRawUTF8String(encoded, 0, length);
            } else {
                generator.writeUTF8String(encoded, 0, length);
            }
        }
    }
}
