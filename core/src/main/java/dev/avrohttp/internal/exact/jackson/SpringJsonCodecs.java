package dev.avrohttp.internal.exact.jackson;

import java.util.Set;

/** Recognises Spring's own converter, encoder and decoder for Jackson 3. It goes by their names, since Jackson is optional. */
public final class SpringJsonCodecs {
    private static final Set<String> NAMES = Set.of(
            "org.springframework.http.converter.json.JacksonJsonHttpMessageConverter",
            "org.springframework.http.codec.json.JacksonJsonEncoder",
            "org.springframework.http.codec.json.JacksonJsonDecoder");

    private SpringJsonCodecs() {}

    /** A subclass may do anything, so it does not count. */
    public static boolean contains(Class<?> type) {
        return NAMES.contains(type.getName());
    }
}
