package dev.avrohttp.internal.codec.memory;

/** Thrown in place of waiting, or of long work, on an event loop. The caller starts again on another thread. */
public final class WouldBlock extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public WouldBlock() {
        super("This work cannot run on an event loop", null, false, false);
    }
}
