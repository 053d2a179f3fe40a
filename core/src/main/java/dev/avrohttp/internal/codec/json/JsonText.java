package dev.avrohttp.internal.codec.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.io.TextChecks;
import dev.avrohttp.internal.codec.support.Fault;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Brings the bytes of a JSON body to UTF-8, however they were saved. */
public final class JsonText {

    private JsonText() {}

    /** Returns the size of UTF-8's byte-order mark if a body starts with it, else zero. */
    public static int markLength(Bytes start) {
        return start.startsWith(0xEF, 0xBB, 0xBF) ? 3 : 0;
    }

    /** Whether a body is how servers write an empty {@code Optional}. */
    public static boolean isNull(Bytes body) {
        return body.startsWith('n', 'u', 'l', 'l') && new String(body.array(), 4, body.length() - 4, UTF_8).isBlank();
    }

    static void requireUtf8(Bytes text) {
        int invalid = TextChecks.firstInvalid(text.array(), 0, text.length());
        if (invalid >= 0) {
            throw Fault.malformed("text in UTF-8", "a byte at offset " + invalid + " that is not valid in it")
                    .hint("The body must be in UTF-8, or its Content-Type must name its charset.");
        }
    }

    /**
     * A body in UTF-8 is returned unchecked. What the bytes say of themselves goes before the declared charset, which
     * servers fill in unasked.
     */
    public static Bytes toUtf8(Bytes body, @Nullable Charset declared) {
        Charset charset = charsetOf(body, declared);
        if (charset.equals(UTF_8)) {
            return body;
        }
        try {
            String text = charset.newDecoder()
                    .decode(ByteBuffer.wrap(body.array(), 0, body.length()))
                    .toString();
            return Bytes.of(text.getBytes(UTF_8));
        } catch (CharacterCodingException ex) {
            throw Fault.malformed("text in " + charset.name(), "bytes that are not valid in it");
        }
    }

    /** JSON begins with two ASCII characters, so their zero bytes give away a wide encoding with no byte-order mark. */
    public static Charset charsetOf(Bytes start, @Nullable Charset declared) {
        byte[] bytes = start.array();
        if (markLength(start) > 0) {
            return UTF_8;
        }
        if (start.startsWith(0, 0)) {
            return Charset.forName("UTF-32BE");
        }
        if (start.length() >= 4 && bytes[2] == 0 && bytes[3] == 0 && (bytes[1] == 0 || start.startsWith(0xFF, 0xFE))) {
            return Charset.forName("UTF-32LE");
        }
        if (start.startsWith(0xFE, 0xFF) || start.startsWith(0)) {
            return StandardCharsets.UTF_16BE;
        }
        if (start.startsWith(0xFF, 0xFE) || (start.length() >= 2 && bytes[1] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        return declared == null ? UTF_8 : declared;
    }
}
