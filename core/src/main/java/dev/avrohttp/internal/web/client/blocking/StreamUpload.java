package dev.avrohttp.internal.web.client.blocking;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.body.StreamingBodyWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.HttpRequest;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.ClientHttpResponse;

/** A stream of records as a request's body. It is closed once, whether or not the request ever gets to write it. */
final class StreamUpload implements StreamingHttpOutputMessage.Body {
    private static final String ATTRIBUTE = StreamUpload.class.getName();

    private final Stream<?> records;
    private final StreamingBodyWriter flow;
    private final AtomicBoolean taken = new AtomicBoolean();
    private volatile @Nullable RuntimeException failure;

    private StreamUpload(Stream<?> records, StreamingBodyWriter flow) {
        this.records = records;
        this.flow = flow;
    }

    static void start(Stream<?> records, StreamingBodyWriter flow, HttpOutputMessage message) throws IOException {
        StreamUpload upload = new StreamUpload(records, flow);
        flow.describe(message.getHeaders());
        if (message instanceof StreamingHttpOutputMessage streaming && message instanceof HttpRequest request) {
            request.getAttributes().put(ATTRIBUTE, upload);
            streaming.setBody(upload);
        } else {
            upload.writeTo(message.getBody());
        }
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        if (taken.getAndSet(true)) {
            throw new IOException("A stream of records can be sent only once");
        }
        try {
            flow.write(records, new StreamingBodyWriter.Sink() {
                @Override
                public void write(Bytes piece) throws IOException {
                    out.write(piece.array(), 0, piece.length());
                    out.flush();
                }

                @Override
                public void failing(Throwable cause) {
                    if (cause instanceof RuntimeException ex) {
                        failure = ex instanceof Fault fault ? ClientBodyConverter.failure(fault) : ex;
                    }
                }
            });
        } catch (Fault fault) {
            throw ClientBodyConverter.failure(fault);
        }
    }

    /** Sends a request. HTTP clients report a failed upload in their own ways, or not at all if the server's answer comes first. */
    static ClientHttpResponse send(HandshakeInterceptor.RepeatableRequest request) throws IOException {
        ClientHttpResponse response;
        try {
            response = request.send();
        } catch (IOException | RuntimeException ex) {
            RuntimeException failure = end(request);
            if (failure != null) {
                throw failure;
            }
            throw ex;
        }
        RuntimeException failure = end(request);
        if (failure != null) {
            response.close();
            throw failure;
        }
        return response;
    }

    /** Closes a request's stream if it was never written, and returns why it failed if it did. */
    private static @Nullable RuntimeException end(HttpRequest request) {
        if (!(request.getAttributes().get(ATTRIBUTE) instanceof StreamUpload upload)) {
            return null;
        }
        if (!upload.taken.getAndSet(true)) {
            upload.records.close();
        }
        return upload.failure;
    }
}
