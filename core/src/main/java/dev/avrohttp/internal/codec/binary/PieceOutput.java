package dev.avrohttp.internal.codec.binary;

import dev.avrohttp.internal.codec.support.Limits;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds a body while it is small, and passes a larger one on in pieces.
 *
 * <p>After {@link #truncate}, the same bytes must be written again. Those that have left already are not sent twice.
 */
public final class PieceOutput extends BinaryOutput {
    private static final int PIECE = 256 << 10;

    private final Target target;
    private @Nullable OutputStream stream;
    private long sent;
    private @Nullable RuntimeException failure;

    /** Is asked when the first piece is full. */
    public interface Target {
        OutputStream open() throws IOException;
    }

    /** The stream has failed, and not the value that was being written. */
    public static final class ReaderGone extends UncheckedIOException {
        private static final long serialVersionUID = 1L;

        ReaderGone(IOException cause) {
            super(cause);
        }
    }

    public PieceOutput(int capacity, Limits limits, Target target) {
        super(capacity, limits);
        this.target = target;
    }

    @Override
    protected byte[] grow(int size) {
        if (bytes().array().length >= PIECE) {
            passOn();
        }
        return size <= bytes().array().length - position ? bytes().array() : super.grow(size);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
        for (int done = 0; done < length; done += PIECE / 4) {
            super.write(bytes, from + done, Math.min(PIECE / 4, length - done));
        }
    }

    /** Sends what is in hand. A failure of the stream comes as {@link ReaderGone}. */
    public void passOn() {
        requireNoFailure();
        int repeated = Math.min(position, (int) sent - passed);
        try {
            stream = stream == null ? target.open() : stream;
            stream.write(bytes().array(), repeated, position - repeated);
        } catch (IOException | RuntimeException ex) {
            failure = ex instanceof IOException io ? new ReaderGone(io) : (RuntimeException) ex;
            throw failure;
        }
        sent += position - repeated;
        passed += position;
        position = 0;
    }

    /** Throws what the stream has thrown, which a writer may have taken for a fault in its value. */
    public void requireNoFailure() {
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public boolean hasFailed() {
        return failure != null;
    }

    /** Whether a piece has left. If not, {@link #bytes} has the whole body. */
    public boolean hasBegun() {
        return stream != null;
    }

    /** Sends the rest of a body that has begun, closes the stream, and returns the body's size. */
    public long finish() {
        passOn();
        try {
            Objects.requireNonNull(stream).close();
        } catch (IOException ex) {
            throw new ReaderGone(ex);
        }
        return sent;
    }
}
