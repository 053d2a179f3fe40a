package dev.avrohttp.internal.exact.form;

import java.util.HexFormat;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns any text into a name that Avro allows, and back. */
final class EscapedNames {
    private static final String ESCAPE = "_x";
    private static final Pattern ESCAPED = Pattern.compile("_x([0-9A-Fa-f]{4})?");

    private EscapedNames() {}

    /** Returns a name that is not yet taken, and adds it. An escape with no digits stands for nothing. */
    static String escape(String text, Set<String> taken) {
        StringBuilder name = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char unit = text.charAt(i);
            boolean plain = unit < 0x80
                    && (Character.isLetter(unit)
                            || (Character.isDigit(unit) && i > 0)
                            || (unit == '_' && !text.startsWith(ESCAPE, i)));
            if (plain) {
                name.append(unit);
            } else {
                name.append(ESCAPE).append(HexFormat.of().withUpperCase().toHexDigits(unit));
            }
        }
        while (name.isEmpty() || !taken.add(name.toString())) {
            name.append(ESCAPE);
        }
        return name.toString();
    }

    static String unescape(String name) {
        return !name.contains(ESCAPE)
                ? name
                : ESCAPED.matcher(name)
                        .replaceAll(match -> match.group(1) == null
                                ? ""
                                : Matcher.quoteReplacement(
                                        String.valueOf((char) HexFormat.fromHexDigits(match.group(1)))));
    }
}
