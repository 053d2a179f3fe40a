package dev.avrohttp.internal.exact.jackson;

import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.form.JsonTranscoder;
import dev.avrohttp.internal.exact.form.LeafSyntax;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Takes what the generator writes for a leaf, and adds it to the datum. What it writes between two leaves is dropped. */
final class LeafText extends OutputStream {
    /** A leaf up to this size is not charged. */
    private static final int SMALL = 16 << 10;

    private final ExactOutput out;
    private ByteOutput held = new ByteOutput(256);
    private @Nullable LeafSyntax syntax;
    private Runnable beforeLeaving = () -> {};
    private byte separator;
    private long charged;
    private boolean begun;

    LeafText(ExactOutput out) {
        this.out = out;
    }

    /** The action runs before the first part of a long leaf leaves as JSON. */
    void beforeLeaving(Runnable action) {
        beforeLeaving = action;
    }

    /** {@code first} is the colon or the comma that the generator writes before the value. */
    void begin(char first) {
        syntax = new LeafSyntax();
        separator = (byte) first;
        begun = false;
    }

    @Override
    public void write(int unit) {
        write(new byte[] {(byte) unit}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        if (syntax == null) {
            return;
        }
        int from = offset;
        int to = offset + length;
        while (separator != 0 && from < to) {
            boolean found = bytes[from] == separator;
            boolean blank = Character.isWhitespace(bytes[from]);
            from += found || blank ? 1 : 0;
            separator = blank ? separator : 0;
        }
        syntax.add(bytes, from, to);
        held.write(bytes, from, to - from);
        out.leafBytes += to - from;
        if (held.size() > SMALL) {
            // The array doubles as it grows, and the old one lives until it is copied.
            long more = 3L * (to - from);
            if (out.hold(more, (long) out.size() + held.size())) {
                charged += more;
            } else {
                beforeLeaving.run();
                passOn();
            }
        }
    }

    private void passOn() {
        if (begun) {
            out.follow(JsonTranscoder.Extent.VALUES);
            out.room.send(held.bytes().array(), 0, held.size());
        } else {
            out.writeInt(Union.LEAF);
            out.writeInt(held.size());
            out.write(held.bytes());
        }
        begun = true;
        held.truncate(0);
    }

    /** A serializer may write no value, or further ones. That is sound in the JSON around it, but is no leaf that a peer would take. */
    void end() {
        LeafSyntax written = syntax;
        syntax = null;
        passOn();
        if (charged > 0) {
            held = new ByteOutput(256);
            out.room.release(charged);
            charged = 0;
        }
        if (written != null) {
            out.requireNesting(written.deepest());
            out.obstacle = written.isOneValue() ? out.obstacle : JsonReason.CONTEXT;
        }
    }

    /** Drops all that follows. */
    void abort() {
        syntax = null;
    }
}
