package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** A whole body as it will cross the wire. */
public record EncodedBody(
        Bytes bytes,
        @Nullable String contentType,
        ContentCoding coding,
        @Nullable String datumId) {

    /** The value of {@link ExactHeaders#DATUM} for a container that would have been one in any case. */
    public static final String NO_DATUM = "none";

    EncodedBody standingFor(String id) {
        return new EncodedBody(bytes, contentType, coding, id);
    }

    public void describe(HttpHeaders headers) {
        if (ExactHeaders.TYPE.equals(contentType)) {
            ExactHeaders.labelAsExact(headers);
        } else if (contentType != null) {
            headers.set(HttpHeaders.CONTENT_TYPE, contentType);
        } else if (headers.getFirst(HttpHeaders.CONTENT_TYPE) != null) {
            headers.remove(HttpHeaders.CONTENT_TYPE);
        }
        headers.setContentLength(bytes.length());
        if (headers.getFirst(HttpHeaders.CONTENT_ENCODING) != null) {
            headers.remove(HttpHeaders.CONTENT_ENCODING);
        }
        if (coding.compression != null) {
            headers.set(coding.header, coding.name);
        }
        if (datumId != null) {
            headers.set(ExactHeaders.DATUM, datumId);
        } else if (headers.getFirst(ExactHeaders.DATUM) != null) {
            headers.remove(ExactHeaders.DATUM);
        }
    }

    public void writeTo(OutputStream out) throws IOException {
        out.write(bytes.array(), 0, bytes.length());
    }
}
