package dev.avrohttp.internal.http;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.avrohttp.internal.schema.SchemaCatalog;
import dev.avrohttp.internal.schema.WriterSchema;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;

/** What the clients of an application have learned of the routes that they call. */
public final class Routes {
    private static final int MAX_SCHEMAS = 8;
    private static final int MAX_BURST = 64;
    private static final Pattern SEGMENT_WITH_DIGIT = Pattern.compile("/[^/\\d]*+\\d[^/]*+");

    final Protocol protocol;
    private final Cache<String, List<WriterSchema>> seen;
    private final Cache<String, Refusals> refusals =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(1024).build();

    public Routes(Protocol protocol) {
        this.protocol = protocol;
        this.seen = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(Math.max(4L * protocol.limits().maxSchemaSize(), 4 << 20))
                .<String, List<WriterSchema>>weigher((route, schemas) -> schemas.stream()
                        .mapToInt(schema -> SchemaCatalog.weight(schema.item()))
                        .sum())
                .build();
    }

    /** Calls that differ only in an identifier share a route. Two routes taken for one merely list more ids. */
    static String key(HttpMethod method, URI uri, @Nullable Object template) {
        String path = template instanceof String text && text.contains("{")
                ? text
                : SEGMENT_WITH_DIGIT.matcher(String.valueOf(uri.getRawPath())).replaceAll("/*");
        return method + " " + uri.getHost() + ":" + uri.getPort() + " " + path;
    }

    List<WriterSchema> seen(String route) {
        return Objects.requireNonNullElse(seen.getIfPresent(route), List.of());
    }

    void saw(String route, WriterSchema schema) {
        seen.asMap()
                .merge(
                        route,
                        List.of(schema),
                        (earlier, added) -> Stream.concat(
                                        added.stream(),
                                        earlier.stream()
                                                .filter(other -> !other.id().equals(schema.id())))
                                .limit(MAX_SCHEMAS)
                                .toList());
    }

    /**
     * Behind a round-robin balancer, each bare body can reach one instance and each retry another, so that the first
     * never learns. From the second refusal in a row, some requests therefore start as containers.
     */
    void refused(String route) {
        refusals.asMap().merge(route, new Refusals(0, 0), (earlier, first) -> {
            int burst = Math.min(MAX_BURST, Math.max(1, 2 * earlier.burst()));
            return new Refusals(burst, burst);
        });
    }

    void accepted(String route) {
        if (refusals.getIfPresent(route) != null) {
            refusals.invalidate(route);
        }
    }

    boolean startsWithContainer(String route) {
        Refusals now = refusals.getIfPresent(route);
        return now != null
                && now.left() > 0
                && refusals.asMap().replace(route, now, new Refusals(now.burst(), now.left() - 1));
    }

    private record Refusals(int burst, int left) {}
}
