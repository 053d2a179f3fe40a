package dev.avrohttp.internal.web.client;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** What a client has learned of one route and the exact form. Both forms mean the same, so none of it can change a result. */
final class ExactRoute {
    /** An invitation lasts this long after the last answer that had it. */
    private static final long INVITED = TimeUnit.MINUTES.toNanos(5);

    private static final int MAX_SCHEMAS = 8;

    /** See {@link Route#shown}. */
    final String shown;

    final Backoff requests;
    final Backoff answers;

    private final LongSupplier clock;
    private volatile long invitedUntil;
    private volatile List<String> sentSchemas = List.of();

    ExactRoute(Route route, LongSupplier clock) {
        this.shown = route.shown();
        this.clock = clock;
        this.requests = new Backoff(clock);
        this.answers = new Backoff(clock);
        this.invitedUntil = clock.getAsLong();
    }

    boolean isInvited() {
        return clock.getAsLong() - invitedUntil < 0;
    }

    void setInvited(boolean invited) {
        invitedUntil = clock.getAsLong() + (invited ? INVITED : 0);
    }

    /** Returns whether this is the first request with a schema, which the server is then unlikely to have. */
    boolean addSchema(String id) {
        List<String> sent = sentSchemas;
        if (!sent.contains(id)) {
            sentSchemas = Stream.concat(Stream.of(id), sent.stream())
                    .limit(MAX_SCHEMAS)
                    .toList();
        }
        return !sent.contains(id);
    }
}
