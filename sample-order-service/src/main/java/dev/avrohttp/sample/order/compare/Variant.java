package dev.avrohttp.sample.order.compare;

import dev.avrohttp.AvroMediaTypes;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** A format, and how it is compressed. */
enum Variant {
    JSON("JSON", MediaType.APPLICATION_JSON, false),
    JSON_GZIP("JSON + gzip", MediaType.APPLICATION_JSON, true),
    AVRO_JSON("Avro JSON", AvroMediaTypes.APPLICATION_AVRO_JSON, false),
    AVRO_JSON_GZIP("Avro JSON + gzip", AvroMediaTypes.APPLICATION_AVRO_JSON, true),
    AVRO("Avro", AvroMediaTypes.APPLICATION_AVRO, false),
    AVRO_GZIP("Avro + gzip", AvroMediaTypes.APPLICATION_AVRO, true),
    /** This one and the next are negotiated by a client whose codec has compression on. */
    AVRO_ZSTD("Avro + zstd", AvroMediaTypes.APPLICATION_AVRO, false),
    AVRO_DICTIONARY("Avro + dictionary", AvroMediaTypes.APPLICATION_AVRO, false),

    /** A {@link PlainOrder}, whose caller asks for JSON. */
    AUTOMATIC("Automatic mode", MediaType.APPLICATION_JSON, false);

    /** The ones that the page and the text table show. */
    static final List<Variant> MAIN = List.of(JSON, JSON_GZIP, AVRO_JSON, AVRO, AVRO_ZSTD, AVRO_DICTIONARY, AUTOMATIC);

    final String label;
    private final String type;
    private final boolean gzip;

    Variant(String label, MediaType type, boolean gzip) {
        this.label = label;
        this.type = type.toString();
        this.gzip = gzip;
    }

    void ask(HttpHeaders headers) {
        headers.set(HttpHeaders.CONTENT_TYPE, type);
        headers.set(HttpHeaders.ACCEPT, type);
        if (gzip) {
            headers.set(HttpHeaders.CONTENT_ENCODING, "gzip");
            headers.set(HttpHeaders.ACCEPT_ENCODING, "gzip");
        }
    }
}
