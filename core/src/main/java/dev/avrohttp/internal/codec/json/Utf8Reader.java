package dev.avrohttp.internal.codec.json;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.io.Utf8Converter;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;

/** The characters of a body after its byte-order mark, checked as they are decoded. */
final class Utf8Reader extends Reader {
    private final Bytes text;
    private int position;

    Utf8Reader(Bytes text) {
        this.text = text;
        this.position = JsonText.markLength(text);
    }

    /** There must be room for four characters. */
    @Override
    public int read(char[] units, int offset, int room) throws CharacterCodingException {
        if (position == text.length()) {
            return -1;
        }
        int end = position + Math.min(room, text.length() - position);
        for (int back = 0; back < 3 && end < text.length() && (text.array()[end] & 0xC0) == 0x80; back++) {
            end--;
        }
        int after = Utf8Converter.decode(text.array(), position, end, units, offset);
        if (after < 0) {
            throw new CharacterCodingException();
        }
        position = end;
        return after - offset;
    }

    @Override
    public void close() {}
}
