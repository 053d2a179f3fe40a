package dev.avrohttp.internal.web.body;

import dev.avrohttp.internal.codec.support.Fault;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The JSON that a body in the exact form stands for. Nothing is taken from the wire until somebody reads, and a failure reaches that reader
 * as a failure of the connection would.
 *
 * <p>Spring reads a body's first byte to see whether it has any. The schema tells that one, with no work on the data. And since this stream
 * supports a mark, Spring hands this very object to the converter, which can then ask for the value and leave the JSON unmade.
 */
public abstract class ExactInputStream extends InputStream {
    private boolean loaded;
    private boolean begun;
    private @Nullable ReceivedExactBody body;

    /** The JSON of a body that is not held whole. */
    private @Nullable InputStream arriving;

    private @Nullable IOException failure;
    private @Nullable InputStream text;
    private long position;
    private long mark;
    private int markLimit;

    /** Opens the bytes as they cross the wire. */
    protected abstract InputStream wire() throws IOException;

    /** Reads them, and takes the framing off, or throws a {@link Fault}. Returns null after {@link #arrive}. */
    protected abstract @Nullable ReceivedExactBody unframe(InputStream wire) throws IOException;

    /** Gives every reader this JSON, for a body that cannot be held whole. */
    protected final void arrive(InputStream json) throws IOException {
        InputStream buffered = new BufferedInputStream(json);
        // A failure at the first byte must come from here, or it could be taken for an empty body.
        buffered.mark(1);
        buffered.read();
        buffered.reset();
        arriving = buffered;
    }

    /** Throws a {@link Fault} if a body may not be turned into JSON. */
    protected void check(ReceivedExactBody received) {
        received.check();
    }

    /** Is told of a fault before the reader is. */
    protected void failed(Fault fault) {}

    /** Returns the body, or null if it is empty, has failed or is not held whole. */
    public final @Nullable ReceivedExactBody body() {
        if (!loaded) {
            loaded = true;
            try {
                body = load();
            } catch (IOException ex) {
                failure = ex;
            } catch (Fault fault) {
                fail(fault);
            }
        }
        return failure == null ? body : null;
    }

    private @Nullable ReceivedExactBody load() throws IOException {
        PushbackInputStream in = new PushbackInputStream(wire());
        int first = in.read();
        if (first < 0) {
            return null;
        }
        begun = true;
        in.unread(first);
        return unframe(in);
    }

    /** The same, for a body whose JSON is about to be made. */
    public final @Nullable ReceivedExactBody checkedBody() {
        ReceivedExactBody received = body();
        try {
            if (received != null) {
                check(received);
            }
        } catch (Fault fault) {
            fail(fault);
        }
        return body();
    }

    private void fail(Fault fault) {
        failure = new IOException(fault.getMessage(), fault);
        failed(fault);
    }

    /** Whether the next reader gets all of the body. */
    public final boolean isUnread() {
        return position == 0 && (body == null || !body.wasReadAsValue());
    }

    @Override
    public final int read() throws IOException {
        int next = position == 0 ? firstCharacter() : -1;
        next = next < 0 ? text().read() : next;
        position += next < 0 ? 0 : 1;
        return next;
    }

    /** Spring takes some failures at the first byte for an empty body. So one that came later is reported later, after a space. */
    private int firstCharacter() {
        ReceivedExactBody received = body();
        if (received == null) {
            return begun && arriving == null ? ' ' : -1;
        }
        return text != null || received.wasReadAsValue() ? -1 : received.datum().firstCharacter();
    }

    @Override
    public final int read(byte[] bytes, int from, int length) throws IOException {
        int count = text().read(bytes, from, length);
        position += Math.max(0, count);
        return count;
    }

    private InputStream text() throws IOException {
        if (body != null && body.wasReadAsValue()) {
            return InputStream.nullInputStream();
        }
        if (text == null) {
            ReceivedExactBody received = checkedBody();
            if (failure != null) {
                throw failure;
            }
            if (arriving != null) {
                arriving.mark(markLimit);
                text = arriving;
                return arriving;
            }
            text = received == null ? InputStream.nullInputStream() : received.json();
            text.skipNBytes(position);
        }
        return text;
    }

    @Override
    public final boolean markSupported() {
        return true;
    }

    @Override
    public final synchronized void mark(int limit) {
        mark = position;
        markLimit = limit;
        if (arriving != null) {
            arriving.mark(limit);
        }
    }

    @Override
    public final synchronized void reset() throws IOException {
        if (arriving != null && text != null) {
            arriving.reset();
        } else {
            text = null;
        }
        position = mark;
    }
}
