package dev.avrohttp.internal.web.protocol;

import dev.avrohttp.internal.codec.bytes.BoundedCache;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;

/** What the clients of an application have learned of the routes that they call. */
final class RouteCache {
    private static final int MAX_SCHEMAS = 8;
    private static final int MAX_BURST = 64;
    private static final Pattern SEGMENT_WITH_DIGIT = Pattern.compile("/[^/\\d]*+\\d[^/]*+");

    /** After a refusal, a route is not trusted with more for this long. Instances behind one address may differ. */
    private static final long DISTRUST = TimeUnit.MINUTES.toNanos(1);

    /** After this long, a route that took only JSON is offered Avro again. */
    private static final long JSON_ONLY = TimeUnit.MINUTES.toNanos(5);

    private final BoundedCache<String, Long> jsonOnlyUntil = BoundedCache.ofSize(1024);
    private final BoundedCache<String, Boolean> readAsRecords = BoundedCache.ofSize(1024);
    private final BoundedCache<String, Coding> codings = BoundedCache.ofSize(1024);
    private final BoundedCache<String, List<WriterSchema>> seen;
    private final BoundedCache<String, Refusals> refusals = BoundedCache.ofSize(1024);

    RouteCache(Limits limits) {
        this.seen = SchemaCatalog.cache(
                SchemaCatalog.capacity(limits),
                schemas -> schemas.stream().map(WriterSchema::item).toList());
    }

    /** Calls that differ only in an identifier share a route. Two routes taken for one merely list more ids. */
    static String key(HttpMethod method, URI uri, @Nullable Object template) {
        String path = template instanceof String text && text.contains("{")
                ? text
                : SEGMENT_WITH_DIGIT.matcher(String.valueOf(uri.getRawPath())).replaceAll("/*");
        return method + " " + uri.getHost() + ":" + uri.getPort() + " " + path;
    }

    List<WriterSchema> seen(String route) {
        return Objects.requireNonNullElse(seen.get(route), List.of());
    }

    void saw(String route, WriterSchema schema) {
        seen.update(
                route,
                earlier -> Stream.concat(
                                Stream.of(schema),
                                seen(route).stream().filter(other -> !other.id().equals(schema.id())))
                        .limit(MAX_SCHEMAS)
                        .toList());
    }

    /**
     * Behind a round-robin balancer, each bare body can reach one instance and each retry another, so that the first
     * never learns. From the second refusal in a row, some requests therefore start as containers.
     */
    void refused(String route) {
        refusals.update(route, earlier -> {
            int burst = earlier == null ? 0 : Math.min(MAX_BURST, Math.max(1, 2 * earlier.burst()));
            return new Refusals(burst, new AtomicInteger(burst));
        });
    }

    void accepted(String route) {
        if (refusals.get(route) != null) {
            refusals.remove(route);
        }
    }

    boolean startsWithContainer(String route) {
        Refusals now = refusals.get(route);
        return now != null && now.left().getAndUpdate(left -> Math.max(0, left - 1)) > 0;
    }

    /** Notes that a route refused Avro and took JSON, and returns whether that is news. */
    boolean tookOnlyJson(String route) {
        boolean news = jsonOnlyUntil.get(route) == null;
        jsonOnlyUntil.put(route, System.nanoTime() + JSON_ONLY);
        return news;
    }

    boolean takesOnlyJson(String route) {
        Long until = jsonOnlyUntil.get(route);
        return until != null && System.nanoTime() - until < 0;
    }

    void wasReadAsRecords(String route) {
        readAsRecords.put(route, true);
    }

    /** Whether the application has read an answer of this route as a class that can also be read from Avro. */
    boolean isReadAsRecords(String route) {
        return readAsRecords.get(route) != null;
    }

    /** The best coding that a route is known to read. */
    ContentCoding coding(String route) {
        Coding known = codings.get(route);
        return known == null ? ContentCoding.GZIP : known.coding();
    }

    void offered(String route, ContentCoding coding) {
        Coding known = codings.get(route);
        if (known == null
                || (System.nanoTime() - known.until() >= 0 && !known.coding().equals(coding))) {
            codings.put(route, new Coding(coding, System.nanoTime()));
        }
    }

    void refusedAllBut(String route, ContentCoding coding) {
        codings.put(route, new Coding(coding, System.nanoTime() + DISTRUST));
    }

    private record Coding(ContentCoding coding, long until) {}

    private record Refusals(int burst, AtomicInteger left) {}
}
