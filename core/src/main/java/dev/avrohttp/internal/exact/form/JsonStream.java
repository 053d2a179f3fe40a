package dev.avrohttp.internal.exact.form;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The JSON that checked data in the exact form stands for. It is made piece by piece, since it can be many times the size of the data. */
public final class JsonStream extends InputStream {
    private final BinaryInput in;
    private final ByteOutput text;
    private final JsonTranscoder transcoder;
    private final int brackets;
    private int served;

    JsonStream(BinaryInput in, Shape shape, ByteOutput text, int brackets) {
        this.in = in;
        this.text = text;
        this.transcoder = new JsonTranscoder(shape, text, null);
        this.brackets = brackets;
        text.truncate(0);
        repeat('[');
        fill();
    }

    /** Returns all of the text if it is short, or else null. Only before any has been read. */
    public @Nullable Bytes whole() {
        return transcoder.isDone() ? text.bytes() : null;
    }

    private void fill() {
        transcoder.fill(in, JsonTranscoder.Extent.WHOLE);
        if (transcoder.isDone()) {
            repeat(']');
        }
    }

    private void repeat(char bracket) {
        for (int i = 0; i < brackets; i++) {
            text.write(bracket);
        }
    }

    private int ready() {
        if (served == text.size() && !transcoder.isDone()) {
            served = 0;
            text.truncate(0);
            fill();
        }
        return text.size() - served;
    }

    @Override
    public int read() {
        return ready() == 0 ? -1 : text.bytes().array()[served++] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int from, int length) {
        int count = Math.min(length, ready());
        System.arraycopy(text.bytes().array(), served, bytes, from, count);
        served += count;
        return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public long skip(long count) {
        long skipped = 0;
        while (skipped < count && ready() > 0) {
            int step = (int) Math.min(count - skipped, ready());
            served += step;
            skipped += step;
        }
        return skipped;
    }
}
