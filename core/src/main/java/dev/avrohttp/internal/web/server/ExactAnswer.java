package dev.avrohttp.internal.web.server;

import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.http.ExactHeaders;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * An answer in the exact form.
 *
 * @param vary the request headers that it depends on
 */
public record ExactAnswer(EncodedBody encoded, ExactDatum datum, String vary) implements AnswerForm {
    /** Labels a response as this answer, in place of the label that it has. A filter may have set that or {@code Vary} since the last time. */
    public void label(ServerExchange wire, @Nullable String label) {
        wire.setResponseHeader(HttpHeaders.CONTENT_TYPE, ExactHeaders.exactLabel(label));
        wire.addVary(vary);
    }
}
