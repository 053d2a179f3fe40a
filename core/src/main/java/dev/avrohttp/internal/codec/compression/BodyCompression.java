package dev.avrohttp.internal.codec.compression;

import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Limits;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;

/** The compression of a whole HTTP body. What it allocates is charged to the account. */
public interface BodyCompression {
    BodyCompression GZIP = new BodyCompression() {
        @Override
        public Bytes compress(Bytes data, MemoryAccount account) {
            return Gzip.compress(data, account);
        }

        @Override
        public OutputStream compressing(OutputStream out) throws IOException {
            return new GZIPOutputStream(out, 8192);
        }

        @Override
        public Bytes expand(Bytes data, Limits limits, MemoryAccount account) {
            try (Decompressor gzip = decompressor(data, account)) {
                gzip.add(data.array(), 0, data.length());
                ByteOutput out = new ByteOutput((int) Math.min(4L * data.length() + 64, 1 << 16), account);
                byte[] piece = new byte[Math.min(data.length(), 2048) * 4 + 1024];
                for (int count; (count = gzip.read(piece, 0, piece.length)) > 0; ) {
                    if (count > limits.maxBodySize() - out.size()) {
                        throw limits.bodyTooLarge("more after decompression");
                    }
                    out.write(piece, 0, count);
                }
                gzip.requireEnd();
                account.release(Gzip.WINDOW);
                return out.bytes();
            } catch (IOException ex) {
                throw format().corrupt(ex);
            }
        }

        @Override
        public Decompressor decompressor(Bytes start, MemoryAccount account) {
            account.charge(Gzip.WINDOW);
            return new Gzip();
        }

        @Override
        public Compression format() {
            return Compression.GZIP;
        }
    };

    /** Refuses if zstd-jni is absent. */
    static BodyCompression zstd() {
        Compression.ZSTANDARD.require();
        return Zstandard.PLAIN;
    }

    Bytes compress(Bytes data, MemoryAccount account);

    /** For a body in pieces. If the stream is never closed, the body has no end, and the collector frees the stream. */
    OutputStream compressing(OutputStream out) throws IOException;

    /** Refuses a result that is larger than the limit for a body. */
    Bytes expand(Bytes data, Limits limits, MemoryAccount account);

    /** For a body that starts with these bytes, which are still to be added. */
    Decompressor decompressor(Bytes start, MemoryAccount account) throws IOException;

    Compression format();
}
