package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.web.http.ContentCoding;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** What the clients of an application have learned of the routes that they call. Forgetting it costs only bytes. */
public final class RouteCache {
    private static final Log logger = LogFactory.getLog(RouteCache.class);

    private static final int MAX_ROUTES = 1024;
    private static final int MAX_SCHEMAS = 8;
    private static final int MAX_BURST = 64;
    private static final int MAX_LOGGED_SERVERS = 100;

    /** After a refusal, a route is not trusted with more codings for this long. Instances behind one address may differ. */
    private static final long DISTRUST = TimeUnit.MINUTES.toNanos(1);

    /** After this long, a route that took only JSON is offered Avro again. */
    private static final long JSON_ONLY = TimeUnit.MINUTES.toNanos(5);

    private final LongSupplier clock;
    private final BoundedCache<SchemaKey, List<WriterSchema>> schemas;
    private final BoundedCache<Route, Refusals> refusals = BoundedCache.ofSize(MAX_ROUTES);
    private final BoundedCache<Route, Long> jsonOnlyUntil = BoundedCache.ofSize(MAX_ROUTES);
    private final BoundedCache<Route, Codings> codings = BoundedCache.ofSize(MAX_ROUTES);
    private final BoundedCache<Route, Long> avroOnlyUntil = BoundedCache.ofSize(MAX_ROUTES);
    private final BoundedCache<Route, ExactRoute> exact = BoundedCache.ofSize(MAX_ROUTES);
    private final Set<String> loggedServers = ConcurrentHashMap.newKeySet();

    RouteCache(Limits limits, LongSupplier clock) {
        this.clock = clock;
        this.schemas = SchemaCatalog.cache(
                SchemaCatalog.capacity(limits),
                held -> held.stream().map(WriterSchema::item).toList());
    }

    ExactRoute exact(Route route) {
        ExactRoute known = exact.get(route);
        if (known == null) {
            known = new ExactRoute(route, clock);
            exact.put(route, known);
        }
        return known;
    }

    /** With no {@code reading}, those in the exact form. */
    List<WriterSchema> schemas(Route route, @Nullable ResponseKind reading) {
        return Objects.requireNonNullElse(schemas.get(new SchemaKey(route, reading)), List.of());
    }

    void addSchema(Route route, @Nullable ResponseKind reading, WriterSchema schema) {
        schemas.update(
                new SchemaKey(route, reading),
                earlier -> Stream.concat(
                                Stream.of(schema),
                                schemas(route, reading).stream()
                                        .filter(other -> !other.id().equals(schema.id())))
                        .limit(MAX_SCHEMAS)
                        .toList());
    }

    /**
     * Behind a round-robin balancer, each bare body can reach one instance and each retry another, so that the first never learns.
     * From the second refusal in a row, some requests therefore start as containers.
     */
    void markSchemaRefused(Route route) {
        refusals.update(route, earlier -> {
            int burst = earlier == null ? 0 : Math.min(MAX_BURST, Math.max(1, 2 * earlier.burst()));
            return new Refusals(burst, new AtomicInteger(burst));
        });
    }

    void markSchemaAccepted(Route route) {
        if (refusals.get(route) != null) {
            refusals.remove(route);
        }
    }

    /** Returns whether this request is one of those that start as containers. */
    boolean takeContainerTurn(Route route) {
        Refusals now = refusals.get(route);
        return now != null && now.left().getAndUpdate(left -> Math.max(0, left - 1)) > 0;
    }

    /** URLs that are joined by hand make any number of routes, so only a server's first is logged at INFO. */
    void markJsonOnly(Route route, boolean hasStarter) {
        jsonOnlyUntil.put(route, clock.getAsLong() + JSON_ONLY);
        avroOnlyUntil.remove(route);
        if (hasStarter) {
            return;
        }
        String message = route + " does not read Avro, so it is sent JSON. Avro is tried again every five minutes.";
        if (loggedServers.size() < MAX_LOGGED_SERVERS && loggedServers.add(route.server())) {
            logger.info(message + " Other routes of this server are logged at DEBUG.");
        } else {
            logger.debug(message);
        }
    }

    /** For a route whose handler names an Avro type, and no other. */
    void markAvroOnly(Route route) {
        avroOnlyUntil.put(route, clock.getAsLong() + JSON_ONLY);
        jsonOnlyUntil.remove(route);
    }

    boolean isAvroOnly(Route route) {
        Long until = avroOnlyUntil.get(route);
        return until != null && isAhead(until);
    }

    boolean isJsonOnly(Route route) {
        Long until = jsonOnlyUntil.get(route);
        return until != null && isAhead(until);
    }

    /** The codings that a route is known to read, with the best first. It is empty if the route has not said. */
    List<ContentCoding> codings(Route route) {
        Codings known = codings.get(route);
        return known == null ? List.of() : known.read();
    }

    void markCodingsOffered(Route route, List<ContentCoding> offered) {
        Codings known = codings.get(route);
        if (known == null || (!isAhead(known.distrustedUntil()) && !known.read().equals(offered))) {
            codings.put(route, new Codings(offered, clock.getAsLong()));
        }
    }

    /** Keeps to what every recent refusal has listed. */
    void markCodingRefused(Route route, List<ContentCoding> offered) {
        codings.update(
                route,
                known -> new Codings(
                        known == null || !isAhead(known.distrustedUntil())
                                ? offered
                                : offered.stream()
                                        .filter(known.read()::contains)
                                        .toList(),
                        clock.getAsLong() + DISTRUST));
    }

    void forgetCodings(Route route) {
        codings.remove(route);
    }

    private boolean isAhead(long time) {
        return clock.getAsLong() - time < 0;
    }

    /** See {@link Answer#saw} for why readers do not share schemas. */
    private record SchemaKey(Route route, @Nullable ResponseKind reading) {}

    private record Codings(List<ContentCoding> read, long distrustedUntil) {}

    private record Refusals(int burst, AtomicInteger left) {}
}
