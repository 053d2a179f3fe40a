package dev.avrohttp;

import org.jspecify.annotations.Nullable;

/**
 * Reports that a body could not be read or written. The message says what is wrong and where.
 *
 * <p>It is the cause of an {@link AvroRequestException} on a server, and of the client's usual exception on a client.
 */
public abstract class AvroHttpException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    protected AvroHttpException(@Nullable Throwable cause) {
        super(null, cause);
    }

    /** Returns the kind of fault. */
    public abstract Reason getReason();

    /** Returns the path of the faulty value, such as {@code $.lineItems[2].sku}. The path {@code $} is the whole body. */
    public abstract String getPath();

    @Override
    public abstract String getMessage();

    /** The kinds of fault. Later releases may add more. */
    public enum Reason {
        /** The body is not valid. It may be cut short, have bytes left over, or hold a value outside its type. */
        MALFORMED(400),
        /** The body is nested more deeply than the limit allows. */
        TOO_DEEP(400),
        /** The body is past a limit of size, count or memory. */
        TOO_LARGE(413),
        /** The body was written with a schema that the reader does not know yet. */
        UNKNOWN_SCHEMA(415),
        /** The body uses a framing, content encoding or container codec that the reader does not support. */
        UNSUPPORTED(415),
        /** The body's schema, or one of its values, cannot be converted to the reader's schema. */
        INCOMPATIBLE(422),
        /** The application's own record cannot be written, for example because a required field is null. */
        UNWRITABLE(500),
        /** The schema registry is needed and cannot be reached. */
        REGISTRY_UNAVAILABLE(503),
        /**
         * Other bodies are using the memory that this one needs.
         *
         * @since 0.2.0
         */
        OVERLOADED(503);

        private final int status;

        Reason(int status) {
            this.status = status;
        }

        /** Returns the HTTP status that a server sends for this reason. */
        public int status() {
            return status;
        }
    }
}
