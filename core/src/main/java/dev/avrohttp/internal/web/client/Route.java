package dev.avrohttp.internal.web.client;

import java.net.URI;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;

/** The calls that differ only in an identifier. This key is lossy, so it may only choose between encodings. */
public record Route(String server, String operation) {
    /** A segment of a path with a digit in it, other than a version such as {@code v2}. */
    private static final Pattern IDENTIFIER = Pattern.compile("/(?!v\\d++(?:/|$))[^/\\d]*+\\d[^/]*+");

    private static final Pattern ORIGIN_OR_QUERY = Pattern.compile("^\\w+://[^/]*|\\?.*");
    private static final Pattern AFTER_FIRST_SEGMENT = Pattern.compile("^((?:/(?:api|v\\d+)(?=/))*+/[^/]*)/.+");

    /** {@code template} is the URI template that the caller used, if any. */
    public static Route of(HttpMethod method, URI uri, @Nullable Object template) {
        String path = template instanceof String text && text.contains("{")
                ? text
                : IDENTIFIER.matcher(String.valueOf(uri.getRawPath())).replaceAll("/*");
        return new Route(uri.getHost() + ":" + uri.getPort(), method + " " + path);
    }

    /**
     * The route for an operator. A URL that was joined by hand may have a name in any segment, so without a template only the first
     * is shown, after any such as {@code api} and {@code v2}.
     */
    String shown() {
        int start = operation.indexOf(' ') + 1;
        if (start == 0) {
            return toString();
        }
        String path = ORIGIN_OR_QUERY.matcher(operation.substring(start)).replaceAll("");
        return operation.substring(0, start)
                + server
                + (path.contains("{")
                        ? IDENTIFIER.matcher(path).replaceAll("/*")
                        : AFTER_FIRST_SEGMENT.matcher(path).replaceFirst("$1/**"));
    }

    /** A query may hold a secret. */
    @Override
    public String toString() {
        return operation.replaceFirst("\\?.*", "") + " at " + server;
    }
}
