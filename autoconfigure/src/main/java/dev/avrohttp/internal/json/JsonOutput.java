package dev.avrohttp.internal.json;

import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.Unicode;
import dev.avrohttp.internal.Utf8;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** Where JSON goes, and how. */
final class JsonOutput {
    private final JsonGenerator generator;
    private final JsonForm form;
    private final boolean masked;
    private final Limits limits;
    private final boolean takesUtf8;
    private byte @Nullable [] encoded;

    /** With {@code masked}, sensitive fields are starred out. Only a generator of our own is known to take raw UTF-8. */
    JsonOutput(JsonGenerator generator, JsonForm form, boolean masked, Limits limits, boolean takesUtf8) {
        this.generator = generator;
        this.form = form;
        this.masked = masked;
        this.limits = limits;
        this.takesUtf8 = takesUtf8;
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

    /** Refuses half of a surrogate pair. For text beyond Latin-1, encoding it here saves a pass for that check. */
    void writeString(String text) {
        if (Unicode.isLatin1(text)) {
            generator.writeString(text);
        } else if (!takesUtf8 || text.length() > Utf8.SPARE_SIZE) {
            generator.writeString(Unicode.requireWhole(text));
        } else {
            int room = 3 * text.length() + Long.BYTES;
            encoded = encoded == null || encoded.length < room ? new byte[2 * room] : encoded;
            int length = Utf8.encode(text, encoded, 0);
            if (Unicode.needsNoEscape(encoded, length)) {
                generator.writeRawUTF8String(encoded, 0, length);
            } else {
                generator.writeUTF8String(encoded, 0, length);
            }
        }
    }
}
