package dev.avrohttp;

import org.jspecify.annotations.Nullable;

/**
 * A body that could not be read or written. The message says what is wrong and where.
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

    /** Returns where in the body the fault lies, such as {@code $.lineItems[2].sku}; {@code $} for the whole body. */
    public abstract String getPath();

    @Override
    public abstract String getMessage();

    /** The kinds of fault. Later releases may add more. */
    public enum Reason {
        /** Not valid, cut short, with bytes left over, or with a value outside its type. */
        MALFORMED(400),
        /** Nested past the depth limit. */
        TOO_DEEP(400),
        /** Past a limit of size or count. */
        TOO_LARGE(413),
        /** Written with a schema that the reader does not know yet. */
        UNKNOWN_SCHEMA(415),
        /** In a framing, content encoding or container codec that the reader does not have. */
        UNSUPPORTED(415),
        /** Written with a schema or a value that cannot be resolved to the reader's schema. */
        INCOMPATIBLE(422),
        /** A value of the application's own that does not fit its schema. */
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

        /** Returns the HTTP status with which a server answers. */
        public int status() {
            return status;
        }
    }
}
