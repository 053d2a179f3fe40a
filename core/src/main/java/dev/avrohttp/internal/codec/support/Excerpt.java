package dev.avrohttp.internal.codec.support;

/** Makes a peer's text fit for a message, a header or a log line: short, and on one line. */
public final class Excerpt {

    private Excerpt() {}

    /** A few characters of a value, in quotes. */
    public static String quoted(CharSequence text) {
        return '"' + of(text, 32) + '"';
    }

    /** A name from a schema. */
    public static String name(CharSequence text) {
        return of(text, 80);
    }

    public static String of(CharSequence text, int max) {
        StringBuilder result = new StringBuilder();
        int index = 0;
        while (index < text.length() && result.length() < max) {
            int point = Character.codePointAt(text, index);
            index += Character.charCount(point);
            switch (Character.getType(point)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.SURROGATE,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR -> {
                    for (char unit : Character.toChars(point)) {
                        result.append(String.format("\\u%04x", (int) unit));
                    }
                }
                default -> result.appendCodePoint(point);
            }
        }
        return index < text.length() ? result + "..." : result.toString();
    }
}
