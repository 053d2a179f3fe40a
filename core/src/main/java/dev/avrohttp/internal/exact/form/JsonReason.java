package dev.avrohttp.internal.exact.form;

import org.jspecify.annotations.Nullable;

/** Why a body that could have gone in the exact form is JSON. */
public enum JsonReason {
    NOT_OFFERED("the peer has not offered Avro"),
    ANSWERED_JSON("the peer has not taken up the offer; if it has the starter, its own list says why"),
    NAMED("the caller or the handler has asked for JSON"),
    SENT_JSON("the peer has been invited and sends JSON; its own list says why"),

    READER("it is read as text or bytes, or under a view"),
    REFUSED("the peer has refused Avro"),
    EXCLUDED("the route is excluded by avro.http.automatic.exclude"),
    NOT_INCLUDED("the route is not listed in avro.http.automatic.include"),
    ONLOOKER("can see the body's bytes; if it leaves them alone, list it in avro.http.automatic.binary-safe"),
    BODY_READ(
            "reads the request's body or its length, and so needs JSON; avro.http.automatic.binary-safe cannot change that"),
    TOO_SMALL("too small to gain"),
    NO_SMALLER("as Avro it would be no smaller than its JSON, which is gzipped if the server compresses"),
    MOSTLY_LEAVES("most of it needs Jackson's own code, so Avro gains nothing"),
    PAST_LIMIT("it is past one of the limits under avro.http.limits"),
    VALIDATOR("the application has set a header that describes its JSON, such as an ETag or a digest"),
    VIEW("it has a Jackson view or filter"),
    CONVERTER("a converter or an advice of the application's own has a part in it"),
    MAPPER("the mapper has a setting that changes every body, such as root names or its own escapes"),
    CONTEXT("a serializer or a deserializer reaches into the JSON around its value"),
    POSITION("a deserializer asks for its place in the text, or does not stop at the end of its value"),
    FAILED("Jackson cannot write it either"),
    CHANGED("one of its collections has lost items while it was being written"),
    STREAM("it is a Flux, whose items go out as they come"),
    SINGLE_USE("its type has held a stream or an iterator, which can be read only once"),
    UNFIT("it holds a value that the schema of its marked class cannot"),
    NEW_CLASS("it holds a class that its declaration does not show; later bodies will have that in their schema"),
    FOREIGN_CLASS("its class comes from a class loader that may be thrown away"),
    UNCHECKED("the first body of its schema is still being compared with Jackson's JSON"),
    DIFFERS("has differed from Jackson's JSON in the self-check, so this type stays JSON; the log says more"),
    MEMORY("the heap cannot spare the memory to hold it whole"),
    TEXT("its reader may take it as text, and the mapper does not write Jackson's usual text");

    private final String text;

    JsonReason(String text) {
        this.text = text;
    }

    public String text() {
        return text;
    }

    /** Ends an attempt to use the exact form, and leaves the body to Jackson. */
    public StaysJson exception() {
        return new StaysJson(this, null, null);
    }

    /** The same for a value that has been walked already, and so must not be given to Jackson. */
    public StaysJson exception(Object written) {
        return new StaysJson(this, null, written);
    }

    /** Thrown in place of a result that may differ from Jackson's. */
    public static final class StaysJson extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final JsonReason reason;
        private final @Nullable String path;
        private final transient @Nullable Object written;

        public StaysJson(JsonReason reason, @Nullable String path, @Nullable Object written) {
            super(reason.text, null, false, false);
            this.reason = reason;
            this.path = path;
            this.written = written;
        }

        public JsonReason reason() {
            return reason;
        }

        /** The place in the body that the reason is about, if it is about one. */
        public @Nullable String path() {
            return path;
        }

        /**
         * What Jackson's converter is to get in place of the value, if that has been walked. It writes the JSON that the walk has made, or
         * throws the walk's failure.
         */
        public @Nullable Object written() {
            return written;
        }
    }
}
