package dev.avrohttp.internal.web.http;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** The headers of the exact form, apart from the {@link Offer}. */
public final class ExactHeaders {
    /** Version 0.2.0 would misread this form, so it has a type of its own. */
    public static final String TYPE = "application/avro-exact";

    /**
     * The header with the schema id of a datum. In the exact form the body is that datum. Otherwise it is a container that stands for
     * the datum, for a client that has listed ids.
     */
    public static final String DATUM = "Avro-Datum";

    /** The response header that says what has become of a request's body. It has one of the four words that follow. */
    public static final String REQUEST = "Avro-Request";

    /** Later requests of this route may come in the exact form. */
    public static final String INVITED = "invited";

    /** The body has reached its handler, so a 415 is the application's own. The route is not invited. */
    public static final String READ = "read";

    /** With a 415: send the same data in a container. */
    public static final String SCHEMA = "schema";

    /** With a 415: send JSON. */
    public static final String JSON = "json";

    /** These describe a body in the exact form as it is on the wire. The JSON that it stands for has none of them. */
    public static final List<String> FRAMING = List.of(
            HttpHeaders.CONTENT_LENGTH,
            HttpHeaders.CONTENT_ENCODING,
            HttpHeaders.TRANSFER_ENCODING,
            ContentCoding.OWN_HEADER,
            DATUM);

    /** An application that sets one of these has its JSON in mind. It would be false of any other bytes. */
    public static final List<String> ABOUT_JSON = List.of(
            HttpHeaders.CONTENT_LENGTH,
            HttpHeaders.CONTENT_ENCODING,
            "Content-Digest",
            "Repr-Digest",
            "Content-MD5",
            "Digest");

    /** The same for an answer. A cache that revalidates could take one form for another. */
    public static final List<String> ABOUT_ANSWER = Stream.concat(
                    Stream.of(HttpHeaders.ETAG, HttpHeaders.LAST_MODIFIED), ABOUT_JSON.stream())
            .toList();

    private ExactHeaders() {}

    /** Whether a header is one of {@link #FRAMING}. */
    public static boolean isFraming(String name) {
        for (int i = 0; i < FRAMING.size(); i++) {
            if (FRAMING.get(i).equalsIgnoreCase(name)) {
                return true;
            }
        }
        return false;
    }

    public static boolean isExact(@Nullable String contentType) {
        return contentType != null
                && contentType.regionMatches(true, 0, TYPE, 0, TYPE.length())
                && (contentType.length() == TYPE.length() || "; ".indexOf(contentType.charAt(TYPE.length())) >= 0);
    }

    public static boolean isExact(HttpHeaders headers) {
        return isExact(headers.getFirst(Format.CONTENT_TYPE));
    }

    /** Whether the exact form can stand in for a type. None stands for the first type of Jackson's converter. */
    public static boolean standsInFor(@Nullable MediaType type) {
        return type == null
                || (type.getSubtype().equals("json")
                        && type.getType().equals("application")
                        && (type.getParameters().isEmpty()
                                || (type.getParameters().size() == 1
                                        && StandardCharsets.UTF_8.equals(type.getCharset()))));
    }

    /** The same for the value of a {@code Content-Type}, which must be there. */
    public static boolean isPlainJson(@Nullable String contentType) {
        MediaType type = Format.parse(contentType);
        return type != null && standsInFor(type);
    }

    /** Returns the label of the exact form that stands in for a label of JSON, with its charset if it has one. */
    public static String exactLabel(@Nullable String json) {
        if (json != null && isExact(json)) {
            return json;
        }
        return json != null && json.contains(";") && isPlainJson(json)
                ? TYPE + json.substring(json.indexOf(';'))
                : TYPE;
    }

    /** Gives a message that label in place of the one that it has. */
    public static void labelAsExact(HttpHeaders headers) {
        headers.set(HttpHeaders.CONTENT_TYPE, exactLabel(headers.getFirst(HttpHeaders.CONTENT_TYPE)));
    }

    /** The way back from {@link #exactLabel}. */
    public static String jsonLabel(@Nullable String exact) {
        if (exact == null || !exact.contains(";")) {
            return MediaType.APPLICATION_JSON_VALUE;
        }
        String json = MediaType.APPLICATION_JSON_VALUE + exact.substring(exact.indexOf(';'));
        return isPlainJson(json) ? json : MediaType.APPLICATION_JSON_VALUE;
    }

    /** Copies an answer's headers, but for what belongs to one hop. */
    public static HttpHeaders withoutHop(HttpHeaders wire) {
        HttpHeaders shown = new HttpHeaders();
        wire.forEach((name, lines) -> addUnlessHop(name, lines, shown));
        return shown;
    }

    /** The same for one header. */
    public static void addUnlessHop(String name, List<String> lines, HttpHeaders shown) {
        if (name.equalsIgnoreCase(HttpHeaders.VARY)) {
            String others = Vary.without(Offer.HEADER, lines);
            if (!others.isEmpty()) {
                shown.set(name, others);
            }
        } else if (!name.equalsIgnoreCase(REQUEST)) {
            shown.addAll(name, lines);
        }
    }

    /** Whether a response has one of the words of {@link #REQUEST}. */
    public static boolean says(HttpHeaders response, String word) {
        return word.equals(response.getFirst(REQUEST));
    }
}
