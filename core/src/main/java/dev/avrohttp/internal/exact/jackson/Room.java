package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.PieceOutput;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.exc.JacksonIOException;

/** The memory that a body is held in while it is written, and the way out for one that outgrows it. */
final class Room {
    private final MemoryAccount account;
    private final PieceOutput.@Nullable Target overflow;
    private final long maxSize;
    private @Nullable OutputStream stream;
    private boolean refused;

    /** A body past {@code maxSize} is of no use whole, so it is not held if it has a way out. */
    Room(MemoryAccount account, PieceOutput.@Nullable Target overflow, long maxSize) {
        this.account = account;
        this.overflow = overflow;
        this.maxSize = maxSize;
    }

    /**
     * Charges more memory for a body of this size. Returns false if the body has to leave in pieces from now on. One that has no way out is
     * held all the same.
     */
    boolean take(long bytes, long size) {
        if (stream == null && !refused && (overflow == null || size <= maxSize)) {
            try {
                account.chargeArray(bytes);
                return true;
            } catch (Fault tooMuch) {
                refused = true;
            }
        }
        if (stream == null && overflow != null) {
            try {
                stream = overflow.open();
            } catch (IOException ex) {
                throw JacksonIOException.construct(ex);
            }
        }
        return stream == null;
    }

    void release(long bytes) {
        if (!refused) {
            account.release(bytes);
        }
    }

    /** Whether the heap could not spare what the body has asked for. */
    boolean hasRefused() {
        return refused;
    }

    boolean isLeaving() {
        return stream != null;
    }

    void send(byte[] json, int from, int length) {
        try {
            Objects.requireNonNull(stream).write(json, from, length);
        } catch (IOException ex) {
            throw JacksonIOException.construct(ex);
        }
    }
}
