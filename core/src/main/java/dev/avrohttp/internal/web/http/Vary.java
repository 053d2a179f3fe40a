package dev.avrohttp.internal.web.http;

import java.util.LinkedHashMap;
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
}
