package dev.avrohttp.benchmarks;

import java.io.IOException;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** Another codec under gzip's algorithm at its default level. It reuses its contexts and buffers, and skips gzip's checksum. */
final class Deflated implements Codec {

    private final Codec inner;
    private final Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
    private final Inflater inflater = new Inflater(true);
    private final byte[] packed = new byte[1 << 20];
    private final byte[] plain = new byte[1 << 20];

    Deflated(Codec inner) {
        this.inner = inner;
    }

    @Override
    public Bytes encode(Object value) throws IOException {
        Bytes bytes = inner.encode(value);
        deflater.reset();
        deflater.setInput(bytes.array(), 0, bytes.length());
        deflater.finish();
        return new Bytes(packed, deflater.deflate(packed));
    }

    @Override
    public Object decode(Bytes bytes) throws IOException {
        inflater.reset();
        inflater.setInput(bytes.array(), 0, bytes.length());
        try {
            return inner.decode(new Bytes(plain, inflater.inflate(plain)));
        } catch (DataFormatException ex) {
            throw new IOException(ex);
        }
    }
}
