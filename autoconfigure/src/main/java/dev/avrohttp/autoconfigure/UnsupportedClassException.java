package dev.avrohttp.autoconfigure;

/** Stops start-up for a marked class whose schema could not agree with its JSON. */
final class UnsupportedClassException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    UnsupportedClassException(String message) {
        super(message);
    }
}
