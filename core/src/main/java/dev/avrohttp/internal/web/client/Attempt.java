package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.web.body.BodyWriter;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One try at sending a body.
 *
 * @param avro how the library writes the payload by Avro's own rules; none where it cannot
 * @param asks whether it asks to be invited to send the exact form
 * @param changes what earlier refusals have changed. Each is made once at most, so a call ends.
 */
record Attempt(Payload payload, @Nullable BodyWriter avro, Form form, boolean asks, Set<Change> changes) {
    /** What a refusal can ask for. */
    enum Change {
        CONTAINER,
        CODING,
        TO_JSON,
        TO_AVRO,
        NOT_EXACT
    }

    static Attempt first(Payload payload, @Nullable BodyWriter avro, Form form, boolean asks) {
        return new Attempt(payload, avro, form, asks, Set.of());
    }

    /** The next try, in another form. */
    Attempt then(Change change, Form next) {
        Set<Change> all = EnumSet.of(change);
        all.addAll(changes);
        BodyWriter writer = next instanceof Form.Avro changed ? changed.writer() : avro;
        return new Attempt(payload, writer, next, asks && change != Change.TO_AVRO, Set.copyOf(all));
    }

    boolean has(Change change) {
        return changes.contains(change);
    }

    /** Whether it is the library that has chosen something else than JSON, for a body that is JSON without it. */
    boolean replacesJson() {
        return form instanceof Form.Exact || (form instanceof Form.Avro && payload.isFormatOpen());
    }
}
