package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.exact.form.JsonReason;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.util.AntPathMatcher;
import org.springframework.util.PatternMatchUtils;
import org.springframework.util.StringUtils;

/** The settings under {@code avro.http.automatic}: where the exact form may stand in for JSON. */
public final class AutomaticMode {
    static final AutomaticMode OFF = new AutomaticMode(false, List.of(), List.of(), List.of());

    private static final AntPathMatcher PATHS = new AntPathMatcher();

    private final boolean enabled;
    private final List<Address> included;
    private final List<Address> excluded;
    private final Onlookers onlookers;

    /** A pattern of hosts and one of paths. An empty one matches any. */
    private record Address(String hosts, String paths) {
        static Address parse(String text) {
            String pattern = text.replaceFirst("^https?://", "").replaceFirst("^([^/]*):[\\d*]+(/|$)", "$1$2");
            int slash = pattern.contains("/") ? pattern.indexOf('/') : pattern.length();
            return new Address(pattern.substring(0, slash).toLowerCase(Locale.ROOT), pattern.substring(slash));
        }

        boolean matches(@Nullable String host, String path) {
            return (hosts.isEmpty()
                            || (host != null && PatternMatchUtils.simpleMatch(hosts, host.toLowerCase(Locale.ROOT))))
                    && (paths.isEmpty() || PATHS.match(paths, path));
        }
    }

    /** Each address is a host, a path that starts with a slash, or a host and then a path. A scheme and a port are ignored. */
    public AutomaticMode(boolean enabled, List<String> include, List<String> exclude, List<String> binarySafe) {
        this.enabled = enabled && ClassPath.has("tools.jackson.databind.ObjectMapper");
        this.included = parse(include);
        this.excluded = parse(exclude);
        this.onlookers = new Onlookers(binarySafe);
    }

    private static List<Address> parse(List<String> patterns) {
        return patterns.stream()
                .filter(StringUtils::hasText)
                .map(Address::parse)
                .toList();
    }

    public boolean isEnabled() {
        return enabled;
    }

    public Onlookers onlookers() {
        return onlookers;
    }

    /** Whether {@link #check} can find anything, and so is worth working out an address for. */
    public boolean hasAddresses() {
        return !included.isEmpty() || !excluded.isEmpty();
    }

    /** Returns null if the exact form may be used at an address. */
    public @Nullable Obstacle check(@Nullable String host, String path) {
        if (excluded.stream().anyMatch(address -> address.matches(host, path))) {
            return Obstacle.of(JsonReason.EXCLUDED);
        }
        if (!included.isEmpty() && included.stream().noneMatch(address -> address.matches(host, path))) {
            return Obstacle.of(JsonReason.NOT_INCLUDED);
        }
        return null;
    }
}
