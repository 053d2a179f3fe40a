package dev.avrohttp.internal.exact.form;

import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The JSON of a datum that is not held whole. It is checked as it arrives, and a fault reaches the reader as an {@link IOException}. */
public final class ArrivingJson extends InputStream {
    private final InputStream datum;
    private final Limits limits;
    private final byte[] window = new byte[8192];
    private final ByteOutput text = new ByteOutput(8192);
    private final JsonTranscoder transcoder;
    private BinaryInput in;
    private boolean ended;
    private long dataSize;
    private long jsonSize;
    private int served;
    private @Nullable IOException failure;

    public ArrivingJson(ExactSchema schema, InputStream datum, Limits limits) {
        this.datum = datum;
        this.limits = limits;
        this.transcoder = new JsonTranscoder(schema.shape(), text, limits);
        this.in = new BinaryInput(window, 0, 0, limits);
    }

    @Override
    public int read() throws IOException {
        return ready() == 0 ? -1 : text.bytes().array()[served++] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        int count = Math.min(length, ready());
        System.arraycopy(text.bytes().array(), served, bytes, from, count);
        served += count;
        return count == 0 && length > 0 ? -1 : count;
    }

    private int ready() throws IOException {
        if (failure == null && served == text.size() && !(ended && transcoder.isDone())) {
            served = 0;
            text.truncate(0);
            try {
                fill();
            } catch (Fault fault) {
                failure = new IOException(fault.getMessage(), fault);
            } catch (IOException ex) {
                failure = ex;
            }
        }
        if (failure != null) {
            throw failure;
        }
        return text.size() - served;
    }

    /** A parser stops at the last bracket, so that is held back until the data is known to end there. */
    private void fill() throws IOException {
        while (true) {
            boolean full = transcoder.fill(in, ended ? JsonTranscoder.Extent.WHOLE : JsonTranscoder.Extent.PART);
            if (transcoder.isDone()) {
                in.requireEnd();
            }
            if (transcoder.isDone() ? ended : full) {
                break;
            }
            receive();
        }
        jsonSize += text.size();
        if (jsonSize > limits.maxJsonSize()) {
            throw limits.jsonTooLarge();
        }
    }

    private void receive() throws IOException {
        int kept = in.remaining();
        System.arraycopy(window, in.position(), window, 0, kept);
        int count = datum.read(window, kept, window.length - kept);
        ended = count < 0;
        dataSize += Math.max(0, count);
        if (dataSize > limits.maxBodySize()) {
            throw limits.bodyTooLarge("more");
        }
        in = new BinaryInput(window, 0, kept + Math.max(0, count), limits);
    }

    @Override
    public void close() throws IOException {
        datum.close();
    }
}
