package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.web.body.Sampler;
import dev.avrohttp.internal.web.http.ContentCoding;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an application's clients have learned of one route. It only chooses between encodings, so forgetting it costs only bytes. */
final class RouteState {
    private static final int MAX_SCHEMAS = 8;
    private static final int MAX_BURST = 64;

    /** After a refusal, a route is not trusted with more codings for this long. Instances behind one address may differ. */
    private static final long DISTRUST = TimeUnit.MINUTES.toNanos(1);

    /** An invitation lasts this long after the last answer that had it. So does what a refusal has shown of a route's formats. */
    private static final long MEMORY = TimeUnit.MINUTES.toNanos(5);

    final Route route;

    /** See {@link Route#family}. */
    final @Nullable RouteState family;

    /** See {@link Route#shown}. */
    final Supplier<String> shown;

    /** The turns at the exact form, in each direction. */
    final Backoff requests;

    final Backoff answers;

    /** Picks the requests for the self-check. */
    final Sampler sampler;

    /** Whether an answer has brought a schema in the exact form, which the cache may have dropped since. */
    volatile boolean hasHadSchema;

    private final LongSupplier clock;
    private final AtomicInteger containersLeft = new AtomicInteger();
    private volatile int burst = -1;
    private volatile long invitedUntil;
    private volatile long jsonOnlyUntil;
    private volatile long avroOnlyUntil;
    private volatile long distrustedUntil;
    private volatile List<ContentCoding> codings = List.of();
    private volatile List<String> sentSchemas = List.of();

    RouteState(Route route, @Nullable RouteState family, LongSupplier clock) {
        long now = clock.getAsLong();
        this.route = route;
        this.shown = new Lazy<>(route::shown);
        this.clock = clock;
        this.family = family;
        this.requests = new Backoff(family == null ? null : family.requests, clock);
        this.answers = new Backoff(family == null ? null : family.answers, clock);
        this.sampler = new Sampler(clock);
        this.invitedUntil = now;
        this.jsonOnlyUntil = now;
        this.avroOnlyUntil = now;
        this.distrustedUntil = now;
    }

    private boolean isAhead(long time) {
        return clock.getAsLong() - time < 0;
    }

    boolean isInvited() {
        return isAhead(invitedUntil);
    }

    void setInvited(boolean invited) {
        invitedUntil = clock.getAsLong() + (invited ? MEMORY : 0);
    }

    boolean isJsonOnly() {
        return isAhead(jsonOnlyUntil);
    }

    void markJsonOnly() {
        avroOnlyUntil = clock.getAsLong();
        jsonOnlyUntil = avroOnlyUntil + MEMORY;
    }

    boolean isAvroOnly() {
        return isAhead(avroOnlyUntil);
    }

    /** For a route whose handler names an Avro type, and no other. */
    void markAvroOnly() {
        jsonOnlyUntil = clock.getAsLong();
        avroOnlyUntil = jsonOnlyUntil + MEMORY;
    }

    /** Returns whether this is the first request with a schema in the exact form, which the server is then unlikely to have. */
    boolean addSentSchema(String id) {
        List<String> sent = sentSchemas;
        if (sent.contains(id)) {
            return false;
        }
        sentSchemas =
                Stream.concat(Stream.of(id), sent.stream()).limit(MAX_SCHEMAS).toList();
        return true;
    }

    void forgetSentSchemas() {
        sentSchemas = List.of();
    }

    /**
     * Behind a round-robin balancer, each bare body can reach one instance and each retry another, so that the first never learns. From the
     * second refusal in a row, some requests therefore start as containers.
     */
    synchronized void markSchemaRefused() {
        burst = burst < 0 ? 0 : Math.min(MAX_BURST, Math.max(1, 2 * burst));
        containersLeft.set(burst);
    }

    /** Whether the last bare body has been refused for its schema. */
    boolean hasRefusedSchema() {
        return burst >= 0;
    }

    void markSchemaAccepted() {
        if (burst >= 0) {
            burst = -1;
            containersLeft.set(0);
        }
    }

    /** Returns whether this request is one of those that start as containers. */
    boolean takeContainerTurn() {
        return containersLeft.get() > 0 && containersLeft.getAndDecrement() > 0;
    }

    /** The codings that the route is known to read, with the best first. It is empty if the route has not said. */
    List<ContentCoding> codings() {
        return codings;
    }

    void markCodingsOffered(List<ContentCoding> offered) {
        if (!isAhead(distrustedUntil)) {
            codings = offered;
        }
    }

    /** Keeps to what every recent refusal has listed. */
    synchronized void markCodingRefused(List<ContentCoding> offered) {
        codings = isAhead(distrustedUntil)
                ? offered.stream().filter(codings::contains).toList()
                : offered;
        distrustedUntil = clock.getAsLong() + DISTRUST;
    }

    void forgetCodings() {
        codings = List.of();
        distrustedUntil = clock.getAsLong();
    }
}
