package dev.avrohttp.internal.codec.support;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.AvroHttpException.Reason;
import org.jspecify.annotations.Nullable;

/** The one kind of {@link AvroHttpException}. It gathers its path as it travels up through the values. */
public final class Fault extends AvroHttpException {

    private static final long serialVersionUID = 1L;
    private static final int MAX_PATH = 240;

    /** None for a fault that is one sentence, which is then in {@code found}. */
    private final @Nullable String expected;

    private Reason reason;
    private String found;
    private String path = "";
    private boolean pathCut;
    private String hint = "";
    private @Nullable String codings;
    private @Nullable String wanted;

    private Fault(Reason reason, @Nullable String expected, String found, @Nullable Throwable cause) {
        super(cause);
        this.reason = reason;
        this.expected = expected;
        this.found = found;
    }

    /** Anything from a peer in either text must have passed through {@link Excerpt}; values belong in {@code found}. */
    public static Fault of(Reason reason, String expected, String found) {
        return new Fault(reason, expected, found, null);
    }

    /** A fault that is not a mismatch in the data. The sentence holds no value from a body, and {@code {path}} in it stands for the path. */
    public static Fault stating(Reason reason, String sentence) {
        return new Fault(reason, null, sentence, null);
    }

    public static Fault malformed(String expected, String found) {
        return of(Reason.MALFORMED, expected, found);
    }

    public static Fault incompatible(String expected, String found) {
        return of(Reason.INCOMPATIBLE, expected, found);
    }

    public static Fault unsupported(String expected, String found) {
        return of(Reason.UNSUPPORTED, expected, found);
    }

    public static Fault cutShort(String expected) {
        return malformed(expected, "the end of the body");
    }

    /** The transport failed before the body was whole. */
    public static Fault brokenOff(Throwable cause) {
        return new Fault(
                Reason.MALFORMED, null, "The body was cut short: the connection failed before its end.", cause);
    }

    /** A Java value of the wrong class, or none. */
    public static Fault mismatch(String expected, @Nullable Object value) {
        return of(
                Reason.UNWRITABLE,
                expected,
                value == null ? "null" : "a " + value.getClass().getName());
    }

    /** Quotes another library's complaint. That exception is dropped: its message may hold any amount of the body. */
    public static String complaint(Throwable ex) {
        String message = ex.getMessage();
        return message == null ? ex.getClass().getSimpleName() : Excerpt.of(message, 120);
    }

    public Fault hint(String sentence) {
        hint += " " + sentence;
        return this;
    }

    /** Names the likeliest cause, for bytes that do not fit the schema that they were read in. */
    public Fault ofAnotherVersion() {
        return hint.isEmpty() ? hint("It may have been written with another version of the schema.") : this;
    }

    /** Records the enclosing field. A sensitive one keeps its value, and the keys within it, out of the message. */
    public Fault inField(String name, boolean sensitive) {
        if (sensitive) {
            found = expected == null ? found : "a masked value";
            path = "";
            pathCut = false;
        }
        return prepend("." + Excerpt.name(name));
    }

    public Fault inItem(long index) {
        return prepend("[" + index + "]");
    }

    /** For a fault in a schema, which no one item has. */
    public Fault inAnyItem() {
        return prepend("[]");
    }

    public Fault inEntry(Object key) {
        return prepend("[" + Excerpt.quoted(String.valueOf(key)) + "]");
    }

    private Fault prepend(String segment) {
        path = segment + path;
        if (path.length() > MAX_PATH) {
            path = path.substring(0, MAX_PATH);
            pathCut = true;
        }
        return this;
    }

    /** A fault in writing is the application's, unless it is one that passes with time. */
    public Fault asUnwritable() {
        return invitesRetry() ? this : because(Reason.UNWRITABLE);
    }

    /** Whether its status is 503, which HTTP clients and proxies answer by sending the request again. */
    public boolean invitesRetry() {
        return reason.status() == 503;
    }

    /** Returns the fault to answer with once a handler has run that must not run twice. */
    public Fault afterHandler() {
        if (!invitesRetry()) {
            return reason == Reason.UNKNOWN_SCHEMA ? because(Reason.UNSUPPORTED) : this;
        }
        String cause = reason == Reason.OVERLOADED
                ? "Other bodies are using the memory that the rest of the exchange needs."
                : getMessage();
        return stating(
                Reason.UNWRITABLE,
                "The handler has run, in whole or in part, but the exchange cannot be finished. " + cause);
    }

    /** For a body in an unknown content coding: records those that the reader has. */
    public Fault offering(String acceptEncoding) {
        codings = acceptEncoding;
        return this;
    }

    /** For a request that its client should send again: records the word with which the answer says how. */
    public Fault wanting(String form) {
        wanted = form;
        return this;
    }

    public @Nullable String wantedForm() {
        return wanted;
    }

    public @Nullable String offeredCodings() {
        return codings;
    }

    public Fault because(Reason actual) {
        reason = actual;
        return this;
    }

    /** A plan keeps its refusals, and each use needs its own. */
    public Fault copy() {
        Fault copy = new Fault(reason, expected, found, getCause());
        copy.path = path;
        copy.pathCut = pathCut;
        copy.hint = hint;
        copy.codings = codings;
        copy.wanted = wanted;
        return copy;
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
        // Plans keep thousands of faults, and the exception that wraps a fault has a stack trace of its own.
        return this;
    }

    /** For a fault that reaches the application with no exception around it. */
    public Fault withStackTrace() {
        super.fillInStackTrace();
        return this;
    }

    @Override
    public Reason getReason() {
        return reason;
    }

    @Override
    public String getPath() {
        return "$" + path + (pathCut ? "..." : "");
    }

    @Override
    public String getMessage() {
        if (expected == null) {
            return found.replace("{path}", getPath()) + hint;
        }
        return "Expected " + expected + (path.isEmpty() ? "" : " at " + getPath()) + " but found " + found + "." + hint;
    }
}
