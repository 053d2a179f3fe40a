package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.Offer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;

/** Hands a call's current stage between the part of a client that writes a body and the part that sends it. They share no arguments. */
public final class CallProgress {
    /** The request attribute under which it travels. */
    public static final String ATTRIBUTE = CallProgress.class.getName();

    private volatile SentAttempt sent;
    private volatile @Nullable Attempt next;

    public CallProgress(Call call) {
        this.sent = new SentAttempt(call.withoutPayload(), ContentCoding.IDENTITY, false, false, Offer.NONE);
    }

    /** Returns the attempt that a refusal has asked for. It is also the one to make if the application's own retry comes next. */
    public @Nullable Attempt repetition() {
        Attempt asked = next;
        return asked != null || sent.attempt().changes().isEmpty() ? asked : sent.attempt();
    }

    /** Returns the attempt to make with a body. */
    public Attempt plan(Payload payload, HttpHeaders headers) {
        Attempt again = repetition();
        return again != null ? again : sent.attempt().call().with(payload, headers);
    }

    /** See {@link Attempt#send}. */
    public void send(Attempt attempt, ContentCoding coding, HttpHeaders headers) {
        sent = attempt.send(coding, headers);
        next = null;
    }

    /** Sets the headers that ask for the answer, whether or not the library writes the body. */
    public SentAttempt prepare(HttpHeaders headers, boolean bodiless) {
        SentAttempt prepared = RequestPolicy.ask(sent.attempt(), sent.coding(), headers, bodiless);
        sent = prepared;
        return prepared;
    }

    public SentAttempt sent() {
        return sent;
    }

    /** See {@link SentAttempt#next}. An answer to an attempt that was never written, as from a cache, ends the call. */
    public boolean sendsAgain(HttpStatusCode status, HttpHeaders response, byte @Nullable [] body) {
        Attempt asked = next == null ? sent.next(status, response, body) : null;
        next = asked;
        return asked != null;
    }
}
