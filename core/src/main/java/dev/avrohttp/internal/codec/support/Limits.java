package dev.avrohttp.internal.codec.support;

import dev.avrohttp.AvroHttpException.Reason;

/** The bounds on what a peer may send, and the words for a body that passes one. */
public record Limits(int maxBodySize, int maxItems, int maxDepth, int maxSchemaSize) {

    public static final Limits DEFAULT = new Limits(16 << 20, 2_000_000, 200, 1 << 20);

    /** What one nested record counts for in {@link #maxWeight}, where a null or a default counts for one. */
    public static final int RECORD_WEIGHT = 8;

    /**
     * The bound on values that take memory or time but no bytes: nulls, defaults and the shells of nested records.
     * Without it a wide or deep schema would multiply the work that each byte and each item stands for.
     */
    public long maxWeight(long bodySize) {
        return (long) RECORD_WEIGHT * maxItems + bodySize;
    }

    /** The bound on the JSON that a body in the exact form stands for. One byte can stand for a long name. */
    public long maxJsonSize() {
        return 8L * maxBodySize;
    }

    /** The lower of each bound. */
    public Limits within(Limits other) {
        return new Limits(
                Math.min(maxBodySize, other.maxBodySize),
                Math.min(maxItems, other.maxItems),
                Math.min(maxDepth, other.maxDepth),
                Math.min(maxSchemaSize, other.maxSchemaSize));
    }

    public Fault jsonTooLarge() {
        return past(
                Reason.TOO_LARGE,
                "a body that stands for at most " + maxJsonSize() + " bytes of JSON",
                "more",
                "max-body-size");
    }

    public Fault bodyTooLarge(String found) {
        return past(Reason.TOO_LARGE, "a body of at most " + maxBodySize + " bytes", found, "max-body-size");
    }

    public Fault tooManyItems() {
        return past(Reason.TOO_LARGE, "at most " + maxItems + " array items and map entries", "more", "max-items");
    }

    public Fault tooHeavy() {
        return Fault.stating(
                        Reason.TOO_LARGE,
                        "The body holds too many nulls, default values and nested records at {path}, for a limit of "
                                + maxItems + " items.")
                .hint("The property avro.http.limits.max-items raises the limit.");
    }

    public Fault tooDeep() {
        return past(Reason.TOO_DEEP, "at most " + maxDepth + " levels of nesting", "more", "max-depth");
    }

    public Fault schemaTooLarge(long size) {
        return past(
                Reason.TOO_LARGE,
                "a schema of at most " + maxSchemaSize + " bytes",
                size + " bytes",
                "max-schema-size");
    }

    private static Fault past(Reason reason, String expected, String found, String property) {
        return Fault.of(reason, expected, found)
                .hint("The property avro.http.limits." + property + " raises the limit.");
    }
}
