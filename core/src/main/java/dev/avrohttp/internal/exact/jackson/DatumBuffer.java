package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.JsonTranscoder;
import dev.avrohttp.internal.exact.form.JsonTranscoder.Extent;
import dev.avrohttp.internal.exact.form.Shape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds a datum while it is written. If the datum outgrows its room, what has been written leaves as JSON, and so does all that follows. The
 * walk of the value does not notice.
 */
abstract class DatumBuffer extends BinaryOutput {
    private static final int PIECE = 32 << 10;

    final Room room;

    private final Shape shape;

    /** Follows the datum: to say where the walk is, or to make the JSON that leaves. */
    private @Nullable JsonTranscoder follower;

    private final ByteOutput text = new ByteOutput(0);
    private int followed;
    private boolean leaving;

    /** The caller has charged the first capacity. */
    DatumBuffer(Shape shape, int capacity, Limits limits, Room room) {
        super(capacity, limits);
        this.shape = shape;
        this.room = room;
    }

    /** Is told that the room has refused, and that the datum is held all the same. It may throw to end the walk. */
    abstract void overdrawn();

    /** Charges more memory, and returns false if the body leaves as JSON from now on. */
    final boolean hold(long bytes, long size) {
        boolean held = room.take(bytes, size);
        if (held && room.hasRefused()) {
            overdrawn();
        }
        if (!held && !leaving) {
            leaving = true;
            follower = null;
        }
        return held;
    }

    @Override
    protected final byte[] grow(int size) {
        byte[] array = bytes().array();
        if (hold(capacityFor(size), (long) position + size)) {
            room.release(array.length);
            return super.grow(size);
        }
        follow(Extent.PART);
        System.arraycopy(array, followed, array, 0, position - followed);
        passed = (int) Math.min(Integer.MAX_VALUE / 2, (long) passed + followed);
        position -= followed;
        followed = 0;
        return size <= array.length - position ? array : super.grow(size);
    }

    @Override
    public final void write(byte[] bytes, int from, int length) {
        for (int done = 0; done < length; done += PIECE) {
            super.write(bytes, from + done, Math.min(PIECE, length - done));
        }
    }

    /** Brings the follower up to date. Its text is dropped unless the body is leaving. */
    final JsonTranscoder follow(Extent extent) {
        JsonTranscoder current = follower;
        if (current == null) {
            text.truncate(0);
            current = new JsonTranscoder(shape, text, null);
            follower = current;
            followed = 0;
        }
        BinaryInput in = new BinaryInput(bytes().array(), followed, position, Limits.DEFAULT);
        for (boolean more = true; more; ) {
            more = current.fill(in, extent);
            followed = in.position();
            passOnText();
        }
        return current;
    }

    /** Returns the objects and arrays that are open, outermost first. Only between two values. */
    final List<JsonTranscoder.Level> levels(int depth) {
        List<JsonTranscoder.Level> levels = follow(Extent.VALUES).levels(depth);
        passOnText();
        return levels;
    }

    private void passOnText() {
        int length = text.size();
        text.truncate(0);
        if (leaving && length > 0) {
            room.send(text.bytes().array(), 0, length);
        }
    }
}
