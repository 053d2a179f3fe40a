package dev.avrohttp.internal.web.server.servlet;

import dev.avrohttp.internal.web.body.ExactInputStream;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of a request, which tells its exchange when somebody reads it. The first byte does not count, since Spring takes that to see
 * whether there is a body. It supports a mark, so that Spring hands this very object to the converter.
 */
final class JsonRequestBody extends ServletInputStream {
    private final ServletExactExchange exchange;

    /** The container's stream, if the body has come as JSON. */
    private final @Nullable ServletInputStream container;

    private InputStream in;
    private long position;
    private long mark;
    private boolean finished;

    private JsonRequestBody(InputStream in, @Nullable ServletInputStream container, ServletExactExchange exchange) {
        this.in = in;
        this.container = container;
        this.exchange = exchange;
    }

    static JsonRequestBody exact(ExactInputStream json, ServletExactExchange exchange) {
        return new JsonRequestBody(json, null, exchange);
    }

    static JsonRequestBody json(ServletInputStream container, ServletExactExchange exchange) {
        return new JsonRequestBody(container, container, exchange);
    }

    boolean isAtStart() {
        return position == 0;
    }

    @Override
    public int read() throws IOException {
        if (position > 0) {
            exchange.noteRead();
        }
        int next = in.read();
        finished = next < 0;
        position += finished ? 0 : 1;
        return next;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        exchange.noteRead();
        int count = in.read(bytes, from, length);
        finished = count < 0;
        position += finished ? 0 : count;
        return count;
    }

    @Override
    public int available() throws IOException {
        return in.available();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    @Override
    public boolean markSupported() {
        return true;
    }

    @Override
    public synchronized void mark(int limit) {
        // A buffer of one byte reads no further ahead than its reader does.
        in = in.markSupported() ? in : new BufferedInputStream(in, 1);
        in.mark(limit);
        mark = position;
    }

    @Override
    public synchronized void reset() throws IOException {
        in.reset();
        position = mark;
        finished = false;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean isFinished() {
        return (container != null && in == container) ? container.isFinished() : finished;
    }

    @Override
    public boolean isReady() {
        return container == null || container.isReady();
    }

    @Override
    public void setReadListener(ReadListener listener) {
        exchange.noteRead();
        if (container != null) {
            container.setReadListener(listener);
            return;
        }
        try {
            listener.onDataAvailable();
            listener.onAllDataRead();
        } catch (IOException ex) {
            listener.onError(ex);
        }
    }
}
