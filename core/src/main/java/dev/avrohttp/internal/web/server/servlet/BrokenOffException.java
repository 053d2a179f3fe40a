package dev.avrohttp.internal.web.server.servlet;

/** A stream, or another answer in pieces, failed after it had begun. */
final class BrokenOffException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BrokenOffException(Throwable cause) {
        super("A stream of records failed after the response had begun", cause);
    }
}
