package dev.avrohttp.internal.codec.compression;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.support.Lazy;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Calls zlib through buffers outside the heap. Before Java 22, the collector cannot run while native code holds an
 * array, and with many large bodies at once the JVM then throws {@link OutOfMemoryError} on a heap that is full of garbage.
 */
final class Zlib {

    private static final int BUFFER_SIZE = 32 << 10;

    private static final ContextPool<Zlib> POOL = new ContextPool<>(Zlib::new);

    private final ByteBuffer in = ByteBuffer.allocateDirect(BUFFER_SIZE);
    private final ByteBuffer out = ByteBuffer.allocateDirect(BUFFER_SIZE);
    private final Supplier<Deflater> deflater = new Lazy<>(() -> new Deflater(Deflater.DEFAULT_COMPRESSION, true));

    private Zlib() {}

    /** The most bytes that {@link #deflate} makes of so many. */
    static int bound(int size) {
        return size + (size >> 10) + 64;
    }

    /** Writes a whole raw deflate stream to a target with room for it. */
    static void deflate(Bytes data, ByteBuffer target) {
        POOL.with(zlib -> zlib.deflateAll(ByteBuffer.wrap(data.array(), 0, data.length()), target));
    }

    private ByteBuffer deflateAll(ByteBuffer data, ByteBuffer target) {
        Deflater stream = deflater.get();
        try {
            while (!stream.finished()) {
                if (stream.needsInput() && data.hasRemaining()) {
                    stream.setInput(copyIn(data, BUFFER_SIZE));
                    data.position(data.position() + in.limit());
                }
                if (!data.hasRemaining()) {
                    stream.finish();
                }
                stream.deflate(out.clear());
                target.put(out.flip());
            }
            return target;
        } finally {
            stream.reset();
        }
    }

    /** Takes what it needs of the input. It returns 0 only if the stream has ended or the input is used up. */
    static int inflate(Inflater inflater, ByteBuffer input, byte[] target, int from, int length) throws ZipException {
        int count = POOL.with(zlib -> zlib.inflateSome(inflater, input, target, from, length));
        if (count < 0) {
            throw new ZipException("invalid deflate data");
        }
        return count;
    }

    private int inflateSome(Inflater inflater, ByteBuffer input, byte[] target, int from, int length) {
        int room = Math.min(length, BUFFER_SIZE);
        int count = 0;
        try {
            for (boolean more = room > 0; more && count == 0 && !inflater.finished(); more = input.hasRemaining()) {
                inflater.setInput(copyIn(input, Math.max(room, 512)));
                count = inflater.inflate(out.clear().limit(room));
                input.position(input.position() + in.position());
            }
        } catch (DataFormatException ex) {
            return -1;
        }
        out.get(0, target, from, count);
        return count;
    }

    private ByteBuffer copyIn(ByteBuffer source, int max) {
        int size = Math.min(source.remaining(), max);
        return in.clear()
                .put(source.array(), source.arrayOffset() + source.position(), size)
                .flip();
    }
}
