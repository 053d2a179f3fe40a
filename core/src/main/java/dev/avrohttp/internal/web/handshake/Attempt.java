package dev.avrohttp.internal.web.handshake;

import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.EncodedBody;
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
 * @param avro how the library writes the payload; none where it can only be JSON
 * @param json whether the application's JSON converter writes the payload this time
 * @param changes what earlier refusals have changed. Each is made once at most, so a call ends.
 */
public record Attempt(
        Call call, @Nullable Payload payload, @Nullable BodyWriter avro, boolean json, Set<Change> changes) {

    /** What a refusal can ask for. */
    public enum Change {
        CONTAINER,
        CODING,
        FORMAT
    }

    /** Returns null where the body is not the library's to write. */
    public @Nullable BodyWriter writer() {
        return json ? null : avro;
    }

    /** Encodes a whole body. */
    public EncodedBody encode() {
        Payload body = Objects.requireNonNull(payload);
        BodyWriter writer = writer();
        return writer == null
                ? Objects.requireNonNull(body.json()).get()
                : writer.encode(Objects.requireNonNull(body.value()), MemoryAccount.NONE);
    }

    /** Sets the headers that ask for the answer. {@code coding} is the one that the body has turned out to have. */
    public SentAttempt send(ContentCoding coding, HttpHeaders headers) {
        return RequestPolicy.ask(this, coding, headers, false);
    }

    Attempt after(Change change, BodyWriter writer) {
        Set<Change> all = EnumSet.of(change);
        all.addAll(changes);
        return new Attempt(call, payload, writer, change == Change.FORMAT ? !json : json, Set.copyOf(all));
    }
}
