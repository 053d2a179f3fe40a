package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.Format;
import org.jspecify.annotations.Nullable;

/** What is known of a body apart from its content. No part of it is text from a peer. */
public record BodyMetadata(Side side, boolean request, Format format, ContentCoding encoding, String record) {
    /** Stands for every record with no generated class, since a peer chooses those names. */
    public static final String GENERIC = "generic";

    static String nameOf(@Nullable RecordType type) {
        return type == null || type.javaClass() == null ? GENERIC : type.name();
    }

    public String direction() {
        return request ? "request" : "response";
    }
}
