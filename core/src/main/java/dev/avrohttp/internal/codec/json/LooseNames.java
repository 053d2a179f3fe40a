package dev.avrohttp.internal.codec.json;

import java.util.HashMap;
import java.util.Map;

/** Finds a field or a symbol by a name that differs from its own in case or in separators. */
final class LooseNames {

    static final int NONE = -1;
    static final int SEVERAL = -2;

    private final Map<String, Integer> positions = new HashMap<>();

    /** Returns the folded name. */
    String add(String name, int position) {
        String folded = fold(name);
        positions.merge(folded, position, (first, second) -> first.equals(second) ? first : SEVERAL);
        return folded;
    }

    int find(String name) {
        return positions.getOrDefault(fold(name), NONE);
    }

    static String fold(String name) {
        StringBuilder folded = new StringBuilder(name.length());
        name.codePoints()
                .filter(point ->
                        point != '_' && point != '-' && !Character.isWhitespace(point) && !Character.isSpaceChar(point))
                .forEach(point -> folded.appendCodePoint(Character.toLowerCase(point)));
        return folded.toString();
    }
}
