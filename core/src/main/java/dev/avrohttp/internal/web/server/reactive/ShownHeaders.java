package dev.avrohttp.internal.web.server.reactive;

import java.util.AbstractMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.CollectionUtils;

/**
 * A view of a request's headers in which some are replaced or hidden. Spring's wrappers around headers keep only their map, so the view is a
 * map. A change goes through to the request, against whose own headers an exchange checks conditions.
 */
final class ShownHeaders extends AbstractMap<String, List<String>> {
    /** The name that a list of all headers has. Whoever asks with this very object is going through them, as a filter does to copy them. */
    @SuppressWarnings("UnnecessaryStringBuilder")
    private static final String LISTED_LENGTH = new StringBuilder(HttpHeaders.CONTENT_LENGTH).toString();

    private final HttpHeaders wire;
    private final Function<String, @Nullable List<String>> shown;
    private final @Nullable Supplier<@Nullable List<String>> length;

    private ShownHeaders(
            HttpHeaders wire,
            Function<String, @Nullable List<String>> shown,
            @Nullable Supplier<@Nullable List<String>> length) {
        this.wire = wire;
        this.shown = shown;
        this.length = length;
    }

    /**
     * Both functions return null for the lines that are on the wire.
     *
     * @param length answers whoever asks for {@code Content-Length} by name
     */
    static HttpHeaders of(
            HttpHeaders wire,
            Function<String, @Nullable List<String>> shown,
            @Nullable Supplier<@Nullable List<String>> length) {
        return HttpHeaders.readOnlyHttpHeaders(CollectionUtils.toMultiValueMap(new ShownHeaders(wire, shown, length)));
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public @Nullable List<String> get(Object key) {
        String name = (String) key;
        return lines(
                name,
                length != null && key != LISTED_LENGTH && name.equalsIgnoreCase(LISTED_LENGTH)
                        ? length.get()
                        : shown.apply(name));
    }

    private @Nullable List<String> lines(String name, @Nullable List<String> replaced) {
        if (replaced == null) {
            return wire.get(name);
        }
        return replaced.isEmpty() ? null : replaced;
    }

    @Override
    public boolean containsKey(Object key) {
        return get(key) != null;
    }

    @Override
    public @Nullable List<String> put(String name, List<String> lines) {
        return new HttpHeaders(wire).put(name, lines);
    }

    @Override
    public @Nullable List<String> remove(Object name) {
        return new HttpHeaders(wire).remove((String) name);
    }

    @Override
    public Set<Entry<String, List<String>>> entrySet() {
        Map<String, List<String>> all = new LinkedHashMap<>();
        for (String listed : wire.headerNames()) {
            String name = listed.equalsIgnoreCase(LISTED_LENGTH) ? LISTED_LENGTH : listed;
            List<String> lines = lines(name, shown.apply(name));
            if (lines != null) {
                all.put(name, lines);
            }
        }
        return all.entrySet();
    }
}
