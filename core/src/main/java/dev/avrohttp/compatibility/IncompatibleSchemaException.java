package dev.avrohttp.compatibility;

/** A schema has changed in a way that breaks another version. Each line of the message names one break and its fix. */
public final class IncompatibleSchemaException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public IncompatibleSchemaException(String message) {
        super(message);
    }
}
