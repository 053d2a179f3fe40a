package dev.avrohttp.internal.http;

import dev.avrohttp.internal.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import org.springframework.http.HttpHeaders;

/** A whole body as it will cross the wire. */
public record Encoded(Bytes bytes, String contentType, ContentCoding coding) {
    public void describe(HttpHeaders headers) {
        headers.set(HttpHeaders.CONTENT_TYPE, contentType);
        headers.setContentLength(bytes.length());
        if (coding != ContentCoding.IDENTITY) {
            headers.set(HttpHeaders.CONTENT_ENCODING, coding.tag());
        }
    }

    public void writeTo(OutputStream out) throws IOException {
        out.write(bytes.array(), 0, bytes.length());
    }
}
