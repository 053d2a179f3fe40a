package dev.avrohttp.internal.exact.form;

import dev.avrohttp.internal.codec.support.Fault;

/**
 * Checks that the text of a leaf is one value, which cannot reach into the JSON around it. Whether that value is well formed is left to the
 * parser. The text may come in pieces.
 */
public final class LeafSyntax {
    private int depth;
    private int deepest;
    private int values;
    private int objects;
    private boolean inString;
    private boolean escaped;
    private boolean inWord;
    private boolean broken;

    public LeafSyntax add(byte[] text, int from, int to) {
        for (int at = from; at < to; at++) {
            byte unit = text[at];
            if (!inString) {
                outsideString(unit);
            } else if (escaped || unit == '\\') {
                escaped = !escaped;
            } else if (unit == '"') {
                inString = false;
            }
        }
        return this;
    }

    private void outsideString(byte unit) {
        boolean continues = inWord;
        inWord = false;
        switch (unit) {
            case ' ', '\t', '\n', '\r' -> {}
            case '"' -> {
                begin();
                inString = true;
            }
            case '[', '{' -> {
                begin();
                objects += unit == '{' ? 1 : 0;
                deepest = Math.max(deepest, ++depth);
            }
            case ']', '}' -> broken |= --depth < 0;
            case ',', ':' -> broken |= depth == 0;
            // To a lenient parser these start a comment or a string, which could end in another leaf.
            case '/', '#', '\'' -> broken = true;
            default -> {
                if (!continues) {
                    begin();
                }
                inWord = true;
            }
        }
    }

    private void begin() {
        values += depth == 0 ? 1 : 0;
        broken |= values > 1;
    }

    public boolean isOneValue() {
        return values == 1 && depth == 0 && !inString && !broken;
    }

    /** The most levels of nesting that have been open at once. */
    public int deepest() {
        return deepest;
    }

    int objects() {
        return objects;
    }

    /** Throws if the text so far cannot be the start of one value, or with {@code whole} if it is not all of one. */
    void require(boolean whole) {
        if (broken || (whole && !isOneValue())) {
            throw Fault.malformed("one JSON value in a leaf", "other text");
        }
    }
}
