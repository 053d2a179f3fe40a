package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.web.protocol.ResponseRestorer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.BooleanSupplier;
import org.springframework.http.client.ClientHttpResponse;

/** A body that is {@linkplain ResponseRestorer#isInDoubt in doubt}. A reader that is not the converter gets that of a new request. */
final class DoubtfulBody extends InputStream {
    private final BooleanSupplier claimed;
    private final Request request;
    private InputStream source;
    private boolean peeking;
    private boolean settled;

    interface Request {
        ClientHttpResponse send() throws IOException;
    }

    DoubtfulBody(InputStream container, BooleanSupplier claimed, Request request) {
        this.source = container;
        this.claimed = claimed;
        this.request = request;
    }

    private InputStream source() throws IOException {
        if (!settled && !peeking && !claimed.getAsBoolean()) {
            try (ClientHttpResponse again = request.send()) {
                if (!again.getStatusCode().is2xxSuccessful()) {
                    throw ResponseRestorer.doubt();
                }
                source = new ByteArrayInputStream(again.getBody().readAllBytes());
                settled = true;
            }
        }
        return source;
    }

    @Override
    public int read() throws IOException {
        return source().read();
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        return source().read(bytes, from, length);
    }

    @Override
    public boolean markSupported() {
        return true;
    }

    /** Spring looks at one byte before it chooses a reader, to see whether there is a body. */
    @Override
    public synchronized void mark(int limit) {
        peeking = limit == 1;
        source.mark(limit);
    }

    @Override
    public synchronized void reset() throws IOException {
        peeking = false;
        source.reset();
    }
}
