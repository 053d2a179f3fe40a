package dev.avrohttp.internal.codec.json;

import java.util.Arrays;
import tools.jackson.core.JsonToken;

/**
 * The tokens of one object, kept so that a union can look at it before it chooses a branch. Unions within it use the
 * same tape, so a body is copied once at most however they nest.
 */
final class JsonTape {

    private static final JsonToken[] TOKENS = JsonToken.values();

    /** The memory for a name and a value, while the arrays grow. */
    static final int TOKEN_FOOTPRINT = 48;

    private final StringBuilder text = new StringBuilder();
    private byte[] tokens = new byte[16];
    private int[] textEnds = new int[16];
    private int[] lasts = new int[16];
    private int size;

    /** Adds a token and returns its place. */
    int add(JsonToken token, String value) {
        if (size == tokens.length) {
            int capacity = size + (size >> 1);
            tokens = Arrays.copyOf(tokens, capacity);
            textEnds = Arrays.copyOf(textEnds, capacity);
            lasts = Arrays.copyOf(lasts, capacity);
        }
        tokens[size] = (byte) token.ordinal();
        textEnds[size] = text.append(value).length();
        lasts[size] = size;
        return size++;
    }

    /** Ends the array or object that starts at a place. */
    void close(int start, JsonToken token) {
        int end = add(token, "");
        lasts[start] = end;
    }

    int size() {
        return size;
    }

    JsonToken token(int at) {
        return TOKENS[tokens[at]];
    }

    String text(int at) {
        return text.substring(at == 0 ? 0 : textEnds[at - 1], textEnds[at]);
    }

    /** The place after the value that starts at a place. */
    int after(int at) {
        return lasts[at] + 1;
    }
}
