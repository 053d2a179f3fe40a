package dev.avrohttp.internal.codec.json;

/** The two JSON forms. Either is read leniently; each is written strictly. */
public enum JsonForm {
    /** The specification's: wrapped unions, underlying values for logical types, bytes as code points. */
    AVRO,
    /** Bare unions, ISO dates, decimal numbers, Base64 bytes. */
    PLAIN
}
