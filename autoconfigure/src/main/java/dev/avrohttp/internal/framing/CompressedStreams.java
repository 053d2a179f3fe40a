package dev.avrohttp.internal.framing;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdInputStream;
import com.github.luben.zstd.ZstdOutputStream;
import dev.avrohttp.internal.Limits;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.SingleXZInputStream;
import org.tukaani.xz.XZOutputStream;

/** Opens each library's streams. An optional library is named only in a class of its own, which loads on first use. */
final class CompressedStreams {

    private CompressedStreams() {}

    static InputStream expanding(Compression format, InputStream in, Limits limits) throws IOException {
        return switch (format) {
            case GZIP -> new GZIPInputStream(new MoreMayFollow(in), 4096);
            case DEFLATE ->
                new InflaterInputStream(in, new Inflater(true), 4096) {
                    @Override
                    public void close() {
                        inf.end();
                    }
                };
            case BZIP2 -> Bzip2.expanding(in);
            case XZ -> Xz.expanding(in, limits);
            case ZSTANDARD -> Zstd.expanding(in);
            default -> in;
        };
    }

    static OutputStream compressing(Compression format, OutputStream out) throws IOException {
        return switch (format) {
            case GZIP -> new GZIPOutputStream(out, 4096);
            case DEFLATE ->
                new DeflaterOutputStream(out, new Deflater(Deflater.DEFAULT_COMPRESSION, true), 4096) {
                    @Override
                    public void close() throws IOException {
                        finish();
                        def.end();
                    }
                };
            case BZIP2 -> Bzip2.compressing(out);
            case XZ -> Xz.compressing(out);
            case ZSTANDARD -> Zstd.compressing(out);
            default -> out;
        };
    }

    /** Java 17 looks for a further gzip member only if bytes are available at once, and would end a slow upload early. */
    private static final class MoreMayFollow extends FilterInputStream {
        MoreMayFollow(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }

    private static final class Bzip2 {
        static InputStream expanding(InputStream in) throws IOException {
            return new BZip2CompressorInputStream(in);
        }

        static OutputStream compressing(OutputStream out) throws IOException {
            return new BZip2CompressorOutputStream(out, 1);
        }
    }

    private static final class Xz {
        /** The header names a dictionary that is allocated at once, so it is held to twice the body limit. */
        static InputStream expanding(InputStream in, Limits limits) throws IOException {
            int kibibytes = Math.max(limits.maxBodySize() / 512, 8 << 10) + 1024;
            return new SingleXZInputStream(in, kibibytes, BasicArrayCache.getInstance());
        }

        static OutputStream compressing(OutputStream out) throws IOException {
            LZMA2Options options = new LZMA2Options();
            options.setDictSize(256 << 10);
            return new XZOutputStream(out, options);
        }
    }

    private static final class Zstd {
        static InputStream expanding(InputStream in) throws IOException {
            return new ZstdInputStream(in, RecyclingBufferPool.INSTANCE);
        }

        static OutputStream compressing(OutputStream out) throws IOException {
            return new ZstdOutputStream(out, RecyclingBufferPool.INSTANCE);
        }
    }
}
