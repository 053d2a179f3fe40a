package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.http.ContentCoding;

/** The form that a request's body takes in one attempt. */
public sealed interface Form {
    Form JSON = new Json();

    /** The application's own converter writes it. */
    record Json() implements Form {}

    /** The exact form stands in for that JSON. It is written once, however often it is sent. */
    record Exact(ExactWriter.Written written, boolean container, ContentCoding coding) implements Form {}

    /** The library writes it by Avro's own rules. */
    record Avro(BodyWriter writer) implements Form {}
}
