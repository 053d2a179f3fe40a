package dev.avrohttp.internal.codec.compression;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdDictCompress;
import com.github.luben.zstd.ZstdDictDecompress;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStream;
import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** The zstd format, with or without a dictionary. Only load this class when zstd-jni is present. */
public final class Zstandard implements BodyCompression {
    private static final int LEVEL = 3;

    /** RFC 9659 asks no more of an HTTP reader, and lets no writer use more. */
    private static final int MAX_WINDOW_LOG = 23;

    private static final ContextPool<ZstdCompressCtx> COMPRESSORS = new ContextPool<>(ZstdCompressCtx::new);
    private static final ContextPool<ZstdDecompressCtx> DECOMPRESSORS = new ContextPool<>(ZstdDecompressCtx::new);

    static final Zstandard PLAIN = new Zstandard(null, null);

    private final @Nullable ZstdDictCompress writing;
    private final @Nullable ZstdDictDecompress reading;

    private Zstandard(@Nullable ZstdDictCompress writing, @Nullable ZstdDictDecompress reading) {
        this.writing = writing;
        this.reading = reading;
    }

    /** Throws {@link IllegalArgumentException} for bytes that are no dictionary. */
    public static BodyCompression withDictionary(byte[] dictionary) {
        try {
            if (Bytes.of(dictionary).startsWith(0x37, 0xA4, 0x30, 0xEC)) {
                return new Zstandard(new ZstdDictCompress(dictionary, LEVEL), new ZstdDictDecompress(dictionary));
            }
        } catch (IllegalStateException ex) {
            throw new IllegalArgumentException(
                    "The zstd dictionary is damaged. Check that the build does not filter it as text.", ex);
        }
        throw new IllegalArgumentException(
                "The file is not a zstd dictionary, which starts with 37 A4 30 EC. Check that the build does not filter it as text.");
    }

    @Override
    public Bytes compress(Bytes data, MemoryAccount account) {
        int bound = data.length() + (data.length() >> 8) + 128;
        account.chargeArray(bound);
        byte[] out = new byte[bound];
        return COMPRESSORS.with(context -> {
            try {
                context.setLevel(LEVEL);
                if (writing != null) {
                    context.loadDict(writing);
                }
                return new Bytes(out, context.compressByteArray(out, 0, bound, data.array(), 0, data.length()));
            } finally {
                context.reset();
            }
        });
    }

    @Override
    public OutputStream compressing(OutputStream out) throws IOException {
        ZstdOutputStream frame = new ZstdOutputStream(out, LEVEL);
        return writing == null ? frame : frame.setDict(writing);
    }

    @Override
    public Bytes expand(Bytes data, Limits limits, MemoryAccount account) {
        requireSmallWindow(data);
        return expand(data.array(), 0, data.length(), limits.maxBodySize(), limits, account);
    }

    /** Decompressing in one call needs no window. Where the size is not announced, it is found by trying. */
    Bytes expand(byte[] data, int from, int length, int max, Limits limits, MemoryAccount account) {
        long announced = length == 0 ? -1 : Zstd.getFrameContentSize(data, from, length);
        for (long guess = announced > 0 ? announced : 4L * length + 1024; ; guess *= 4) {
            int capacity = (int) Math.min(guess, max);
            account.chargeArray(capacity);
            byte[] out = new byte[capacity];
            try {
                return new Bytes(out, DECOMPRESSORS.with(context -> {
                    try {
                        if (reading != null) {
                            context.loadDict(reading);
                        }
                        return context.decompressByteArray(out, 0, capacity, data, from, length);
                    } finally {
                        context.reset();
                    }
                }));
            } catch (ZstdException ex) {
                if (Math.abs(ex.getErrorCode()) != Zstd.errDstSizeTooSmall()) {
                    throw Compression.ZSTANDARD.corrupt(
                            Math.abs(ex.getErrorCode()) == Zstd.errSrcSizeWrong() ? new EOFException() : ex);
                }
                if (capacity == max) {
                    throw limits.bodyTooLarge("more after decompression");
                }
                account.release(capacity);
            }
        }
    }

    /** Returns the window that a frame's header asks for; for a frame in one segment, the largest that is allowed. */
    private static long requireSmallWindow(Bytes start) {
        if (start.length() < 6 || Compression.of(start) != Compression.ZSTANDARD || (start.array()[4] & 0x20) != 0) {
            return 1 << MAX_WINDOW_LOG;
        }
        int descriptor = start.array()[5] & 0xFF;
        long window = (8L + (descriptor & 7)) << (7 + (descriptor >> 3));
        if (window > 1 << MAX_WINDOW_LOG) {
            throw Fault.stating(
                    Reason.TOO_LARGE,
                    "The body's zstd window is " + window
                            + " bytes, and HTTP allows 8 MB. Compress it at level 19 or below, and without --long.");
        }
        return window;
    }

    @Override
    public Decompressor decompressor(Bytes start, MemoryAccount account) throws IOException {
        long window = requireSmallWindow(start);
        account.charge(256 << 10);
        return new Frames(window, account);
    }

    @Override
    public Compression format() {
        return Compression.ZSTANDARD;
    }

    private final class Frames implements Decompressor {
        private final ZstdInputStreamNoFinalizer frames;
        private InputStream input = InputStream.nullInputStream();

        private final MemoryAccount account;

        /** A window takes memory only as it fills. */
        private long windowLeft;

        Frames(long window, MemoryAccount account) throws IOException {
            this.account = account;
            this.windowLeft = window;
            InputStream source = new InputStream() {
                @Override
                public int read() throws IOException {
                    return input.read();
                }

                @Override
                public int read(byte[] bytes, int from, int length) throws IOException {
                    return input.read(bytes, from, length);
                }
            };
            // In continuous mode, the end of the input is a pause and not a failure.
            frames = new ZstdInputStreamNoFinalizer(source, RecyclingBufferPool.INSTANCE)
                    .setContinuous(true)
                    .setLongMax(64 - Long.numberOfLeadingZeros(window - 1));
            if (reading != null) {
                frames.setDict(reading);
            }
        }

        @Override
        public void add(byte[] bytes, int from, int length) {
            input = new ByteArrayInputStream(bytes, from, length);
        }

        @Override
        public int read(byte[] target, int from, int length) throws IOException {
            int count = Math.max(0, frames.read(target, from, length));
            account.charge(Math.min(count, windowLeft));
            windowLeft -= Math.min(count, windowLeft);
            return count;
        }

        @Override
        public void requireEnd() throws IOException {
            if (frames.setContinuous(false).read() >= 0) {
                throw new EOFException();
            }
        }

        @Override
        public void close() {
            try {
                frames.close();
            } catch (IOException ex) {
                throw new UncheckedIOException(ex);
            }
        }
    }
}
