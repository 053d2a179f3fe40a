package dev.avrohttp.internal.web.client;

import java.net.URI;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;

/**
 * The calls that differ only in an identifier. This key is lossy, so it may only choose between encodings.
 *
 * @param port negative for none
 * @param method none where {@code operation} is no path, but the name of a client's method
 */
public record Route(String host, int port, @Nullable HttpMethod method, String operation) {
    /** A segment of a path with a digit in it, other than a version such as {@code v2}. */
    private static final Pattern IDENTIFIER = Pattern.compile("/(?!v\\d++(?:/|$))[^/\\d]*+\\d[^/]*+");

    private static final Pattern ORIGIN_OR_QUERY = Pattern.compile("^\\w+://[^/]*|\\?.*");
    private static final Pattern AFTER_FIRST_SEGMENT = Pattern.compile("^((?:/(?:api|v\\d+)(?=/))*+/[^/]*)/.+");

    /** {@code template} is the URI template that the caller used, if any. */
    public static Route of(HttpMethod method, URI uri, @Nullable Object template) {
        String path = template instanceof String text && text.contains("{")
                ? text
                : withoutIdentifiers(String.valueOf(uri.getRawPath()));
        return new Route(String.valueOf(uri.getHost()), uri.getPort(), method, path);
    }

    private static String withoutIdentifiers(String path) {
        for (int i = 0; i < path.length(); i++) {
            if (Character.isDigit(path.charAt(i))) {
                return IDENTIFIER.matcher(path).replaceAll("/*");
            }
        }
        return path;
    }

    /** The routes that may differ from this one only in a name that was joined into the URL by hand. Null if it has no place for one. */
    @Nullable
    Route family() {
        String first = method == null || operation.contains("{")
                ? operation
                : AFTER_FIRST_SEGMENT.matcher(operation).replaceFirst("$1/**");
        return first.equals(operation) ? null : new Route(host, port, method, first);
    }

    String server() {
        return port < 0 ? host : host + ":" + port;
    }

    /**
     * The route for an operator. A URL that was joined by hand may have a name in any segment, so without a template only the first is shown,
     * after any such as {@code api} and {@code v2}.
     */
    String shown() {
        if (method == null) {
            return toString();
        }
        String path = ORIGIN_OR_QUERY.matcher(operation).replaceAll("");
        return method + " " + server()
                + (path.contains("{")
                        ? withoutIdentifiers(path)
                        : AFTER_FIRST_SEGMENT.matcher(path).replaceFirst("$1/**"));
    }

    /** A query may hold a secret. */
    @Override
    public String toString() {
        return (method == null ? "" : method + " ") + operation.replaceFirst("\\?.*", "") + " at " + server();
    }
}
