package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.http.ContentCoding;
import org.jspecify.annotations.Nullable;

/** The form that a request's body takes in one attempt. */
public sealed interface Form {
    Form JSON = new Json(null);

    /**
     * The application's own converter writes it.
     *
     * @param written what the converter gets in place of the value, if that has been walked already
     */
    record Json(@Nullable Object written) implements Form {}

    /** The exact form stands in for that JSON. It is written once, however often it is sent. */
    record Exact(ExactWriter.Written written, boolean container, ContentCoding coding) implements Form {
        Json asJson() {
            return new Json(written.asJson());
        }
    }

    /**
     * The library writes it by Avro's own rules.
     *
     * @param encoded its bytes, if they have been made already
     */
    record Avro(BodyWriter writer, @Nullable EncodedBody encoded) implements Form {
        Avro(BodyWriter writer) {
            this(writer, null);
        }
    }
}
