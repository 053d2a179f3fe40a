package dev.avrohttp;

import org.springframework.http.MediaType;

/** The media types of Avro bodies. */
public final class AvroMediaTypes {

    /** Binary Avro. In {@code consumes} and {@code produces} it covers every framing. */
    public static final String APPLICATION_AVRO_VALUE = "application/avro";

    /** Binary Avro. */
    public static final MediaType APPLICATION_AVRO = MediaType.valueOf(APPLICATION_AVRO_VALUE);

    /** The JSON encoding of the Avro specification. */
    public static final String APPLICATION_AVRO_JSON_VALUE = "application/avro+json";

    /** The JSON encoding of the Avro specification. */
    public static final MediaType APPLICATION_AVRO_JSON = MediaType.valueOf(APPLICATION_AVRO_JSON_VALUE);

    private AvroMediaTypes() {}
}
