package dev.avrohttp.internal.codec.compression;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Limits;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.Inflater;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.SingleXZInputStream;
import org.tukaani.xz.XZOutputStream;

/** Opens each library's streams. An optional library is named only in a class of its own, which loads on first use. */
final class CompressedStreams {

    private CompressedStreams() {}

    /** Charges what the decoder takes to start. */
    static InputStream expanding(
            Compression format, byte[] data, int from, int length, Limits limits, MemoryAccount account)
            throws IOException {
        ByteArrayInputStream in = new ByteArrayInputStream(data, from, length);
        return switch (format) {
            case DEFLATE -> new Inflating(ByteBuffer.wrap(data, from, length));
            case BZIP2 -> Bzip2.expanding(in, account);
            case XZ -> Xz.expanding(in, limits, account);

            default -> in;
        };
    }

    static OutputStream compressing(Compression format, OutputStream out) throws IOException {
        return switch (format) {
            case BZIP2 -> Bzip2.compressing(out);
            case XZ -> Xz.compressing(out);

            default -> out;
        };
    }

    private static final class Inflating extends InputStream {

        private final Inflater inflater = new Inflater(true);
        private final ByteBuffer input;

        Inflating(ByteBuffer input) {
            this.input = input;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] target, int from, int length) throws IOException {
            int count = Zlib.inflate(inflater, input, target, from, length);
            if (count == 0 && length > 0 && !inflater.finished()) {
                throw new EOFException();
            }
            return count == 0 && length > 0 ? -1 : count;
        }

        @Override
        public void close() {
            inflater.end();
        }
    }

    private static final class Bzip2 {
        static InputStream expanding(InputStream in, MemoryAccount account) throws IOException {
            account.charge(5 << 20);
            return new BZip2CompressorInputStream(in);
        }

        static OutputStream compressing(OutputStream out) throws IOException {
            return new BZip2CompressorOutputStream(out, 1);
        }
    }

    private static final class Xz {
        /** The header names a dictionary that is allocated at once. The largest preset of xz has one of 64 MB. */
        static InputStream expanding(ByteArrayInputStream in, Limits limits, MemoryAccount account) throws IOException {
            account.beforeSlowWork();
            in.mark(0);
            int kibibytes = 0;
            try (InputStream probe = new SingleXZInputStream(in, 0)) {
                probe.transferTo(OutputStream.nullOutputStream());
            } catch (MemoryLimitException ex) {
                kibibytes = ex.getMemoryNeeded();
            }
            in.reset();
            if (kibibytes > Math.max(limits.maxBodySize() / 512, 64 << 10) + 1024) {
                throw limits.bodyTooLarge("an xz block with a dictionary of " + kibibytes + " KB");
            }
            account.chargeArray(1024L * kibibytes);
            return new SingleXZInputStream(in, kibibytes, BasicArrayCache.getInstance());
        }

        static OutputStream compressing(OutputStream out) throws IOException {
            LZMA2Options options = new LZMA2Options();
            options.setDictSize(256 << 10);
            return new XZOutputStream(out, options);
        }
    }
}
