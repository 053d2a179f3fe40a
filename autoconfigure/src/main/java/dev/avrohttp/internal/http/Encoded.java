package dev.avrohttp.internal.http;

import dev.avrohttp.internal.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** A whole body as it will cross the wire. */
public record Encoded(Bytes bytes, @Nullable String contentType, ContentCoding coding) {

    public void describe(HttpHeaders headers) {
        if (contentType != null) {
            headers.set(HttpHeaders.CONTENT_TYPE, contentType);
        } else if (headers.getFirst(HttpHeaders.CONTENT_TYPE) != null) {
            headers.remove(HttpHeaders.CONTENT_TYPE);
        }
        headers.setContentLength(bytes.length());
        if (coding != ContentCoding.IDENTITY) {
            headers.set(HttpHeaders.CONTENT_ENCODING, coding.tag());
        }
    }

    public void writeTo(OutputStream out) throws IOException {
        out.write(bytes.array(), 0, bytes.length());
    }
}
