package dev.avrohttp.internal.web.http;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** The headers of the exact form, apart from the {@link Offer}. */
public final class ExactHeaders {
    /** Version 0.2.0 would misread this form, so it has a type of its own. */
    public static final String TYPE = "application/avro-exact";

    /** The response header that says what has become of a request's body. It has one of the four words that follow. */
    public static final String REQUEST = "Avro-Request";

    /** Later requests of this route may come in the exact form. */
    public static final String INVITED = "invited";

    /** The exact form has been taken, so a 415 is the application's own, but it gains nothing here. */
    public static final String READ = "read";

    /** With a 415: send the same data in a container. */
    public static final String SCHEMA = "schema";

    /** With a 415: send JSON. */
    public static final String JSON = "json";

    private ExactHeaders() {}

    public static boolean isExact(@Nullable String contentType) {
        return contentType != null
                && contentType.regionMatches(true, 0, TYPE, 0, TYPE.length())
                && (contentType.length() == TYPE.length() || "; ".indexOf(contentType.charAt(TYPE.length())) >= 0);
    }

    public static boolean isExact(HttpHeaders headers) {
        return isExact(headers.getFirst(HttpHeaders.CONTENT_TYPE));
    }

    /** Whether the exact form can stand in for a type. None stands for the first type of Jackson's converter. */
    public static boolean standsInFor(@Nullable MediaType type) {
        return type == null
                || (type.equalsTypeAndSubtype(MediaType.APPLICATION_JSON)
                        && (type.getParameters().isEmpty()
                                || (type.getParameters().size() == 1
                                        && StandardCharsets.UTF_8.equals(type.getCharset()))));
    }

    /** Whether a response has one of the words of {@link #REQUEST}. */
    public static boolean says(HttpHeaders response, String word) {
        return response.getOrEmpty(REQUEST).contains(word);
    }
}
