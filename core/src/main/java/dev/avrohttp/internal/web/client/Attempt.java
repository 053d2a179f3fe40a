package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.ContentCoding;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * A request that is about to be sent.
 *
 * @param payload none where the library does not write the body
 * @param avro how the library writes the payload by Avro's own rules; none where it cannot
 * @param json whether the payload has the meaning of JSON this time
 * @param exact what stands in for that JSON; none where the application's converter writes it
 * @param asks whether it asks to be invited to send the exact form
 * @param changes what earlier refusals have changed. Each is made once at most, so a call ends.
 */
public record Attempt(
        Call call,
        @Nullable Payload payload,
        @Nullable BodyWriter avro,
        boolean json,
        @Nullable Exact exact,
        boolean asks,
        Set<Change> changes) {

    /** What a refusal can ask for. */
    public enum Change {
        CONTAINER,
        CODING,
        TO_JSON,
        TO_AVRO,
        NOT_EXACT
    }

    /** A body in the exact form. It is written once, however often it is sent. */
    public record Exact(ExactWriter.Written written, boolean container, ContentCoding coding) {}

    /** Returns null where the body is not written by Avro's own rules. */
    public @Nullable BodyWriter writer() {
        return json ? null : avro;
    }

    /** Encodes a whole body. */
    public EncodedBody encode() {
        if (exact != null) {
            return call.context()
                    .exact()
                    .encode(
                            exact.written(),
                            exact.container(),
                            Side.CLIENT,
                            exact.coding(),
                            call.row(true),
                            MemoryAccount.NONE);
        }
        Payload body = Objects.requireNonNull(payload);
        BodyWriter writer = writer();
        return writer == null
                ? Objects.requireNonNull(body.json()).get()
                : writer.encode(Objects.requireNonNull(body.value()));
    }

    /** Sets the headers that ask for the answer. {@code coding} is the one that the body has turned out to have. */
    public SentAttempt send(ContentCoding coding, HttpHeaders headers) {
        return RequestPolicy.ask(this, coding, headers, false);
    }

    /** The same attempt by Avro's own rules. */
    Attempt asAvro(Change change, BodyWriter writer) {
        return new Attempt(call, payload, writer, false, null, asks && change != Change.TO_AVRO, with(change));
    }

    /** The same attempt with the meaning of JSON. */
    Attempt asJson(Change change, @Nullable Exact standIn) {
        return new Attempt(call, payload, avro, true, standIn, asks, with(change));
    }

    private Set<Change> with(Change change) {
        Set<Change> all = EnumSet.of(change);
        all.addAll(changes);
        return Set.copyOf(all);
    }
}
