package dev.avrohttp.internal.web.http;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/** The {@code Vary} header. */
public final class Vary {
    private Vary() {}

    /** Returns one line with each name once. Of several lines, nginx before 1.23 keeps only the last. */
    public static String merge(Stream<String> lines) {
        Map<String, String> names = new LinkedHashMap<>();
        lines.flatMap(line -> Stream.of(StringUtils.tokenizeToStringArray(line, ",")))
                .forEach(name -> names.putIfAbsent(name.toLowerCase(Locale.ROOT), name));
        return names.containsKey("*") ? "*" : String.join(", ", names.values());
    }

    /** Returns one line with every name but one. It may be empty. */
    public static String without(String name, List<String> lines) {
        if (lines.size() == 1 && lines.get(0).equals(name)) {
            return "";
        }
        return merge(lines.stream()
                .flatMap(line -> Stream.of(StringUtils.tokenizeToStringArray(line, ",")))
                .filter(other -> !other.equalsIgnoreCase(name)));
    }
}
