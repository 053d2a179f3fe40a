package dev.avrohttp.internal.codec.compression;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.memory.WouldBlock;
import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.support.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The compression formats of container blocks and of whole bodies. Avro's own codecs take no limit but the JVM's. */
public enum Compression {
    NULL(null, ""),
    DEFLATE(null, ""),
    GZIP(null, ""),
    BZIP2(
            "org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream",
            "org.apache.commons:commons-compress"),
    SNAPPY("org.xerial.snappy.Snappy", "org.xerial.snappy:snappy-java"),
    XZ("org.tukaani.xz.XZInputStream", "org.tukaani:xz"),
    ZSTANDARD("com.github.luben.zstd.Zstd", "com.github.luben:zstd-jni");

    @SuppressWarnings("ImmutableEnumChecker")
    private final Supplier<Boolean> available;

    private final String library;

    Compression(@Nullable String probe, String library) {
        this.available = new Lazy<>(() -> probe == null || (ClassPath.has(probe) && works()));
        this.library = library;
    }

    /** Finds a container's codec by its name in the specification. */
    public static Compression codec(String name) {
        for (Compression codec : values()) {
            if (codec != GZIP && codec.codecName().equals(name)) {
                return codec.require();
            }
        }
        throw Fault.stating(
                Reason.UNSUPPORTED,
                "The container codec " + Excerpt.quoted(name)
                        + " is not supported. Use null, deflate, bzip2, snappy, xz or zstandard.");
    }

    /** Recognises a whole body's compression by its first bytes. */
    public static Compression of(Bytes start) {
        return start.startsWith(0x1F, 0x8B, 0x08) ? GZIP : start.startsWith(0x28, 0xB5, 0x2F, 0xFD) ? ZSTANDARD : NULL;
    }

    public String codecName() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean isAvailable() {
        return available.get();
    }

    /** A library may be present and yet be unable to unpack its native code, as on a read-only file system. */
    private boolean works() {
        try {
            compress(Bytes.of(new byte[1]));
            return true;
        } catch (RuntimeException | Error cannotLoad) {
            // Snappy throws an Error of its own.
            return false;
        }
    }

    public Compression require() {
        if (!isAvailable()) {
            throw Fault.stating(Reason.UNSUPPORTED, "The library for " + codecName() + " compression is missing.")
                    .hint("Add " + library
                            + " to the class path. It must be able to load any native code that it has.");
        }
        return this;
    }

    /** The least that a block counts for in a body's size. These decoders take megabytes to start, whatever the block holds. */
    public int minCost() {
        return this == BZIP2 || this == XZ ? 4096 : this == NULL ? 0 : 64;
    }

    /** Compresses a block of a container. */
    public Bytes compress(Bytes data) {
        if (this == NULL) {
            return data;
        }
        if (this == ZSTANDARD) {
            return Zstandard.PLAIN.compress(data, MemoryAccount.NONE);
        }
        if (this == DEFLATE) {
            ByteBuffer block = ByteBuffer.allocate(Zlib.bound(data.length()));
            Zlib.deflate(data, block);
            return new Bytes(block.array(), block.position());
        }
        try {
            if (this == SNAPPY) {
                return SnappyBlocks.compress(data);
            }
            ByteOutput buffer = new ByteOutput(data.length() / 3 + 64);
            try (OutputStream out = CompressedStreams.compressing(this, buffer)) {
                out.write(data.array(), 0, data.length());
            }
            return buffer.bytes();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    /** Decompresses a block of a container to at most {@code max} bytes. */
    public Bytes expand(byte[] data, int from, int length, int max, Limits limits, MemoryAccount account) {
        Supplier<Fault> tooLarge = () -> limits.bodyTooLarge("more after decompression");
        if (this == ZSTANDARD) {
            return Zstandard.PLAIN.expand(data, from, length, max, limits, account);
        }
        try {
            if (this == SNAPPY) {
                return SnappyBlocks.expand(data, from, length, max, tooLarge, account);
            }
            long before = account.used();
            try (InputStream in = CompressedStreams.expanding(this, data, from, length, limits, account)) {
                long window = account.used() - before;
                Bytes block = Bytes.read(in, -1, max, tooLarge, account);
                account.release(window);
                return block;
            }
        } catch (Fault | WouldBlock fault) {
            throw fault;
        } catch (IOException | RuntimeException ex) {
            throw corrupt(ex);
        }
    }

    public Fault corrupt(Exception ex) {
        return Fault.stating(
                Reason.MALFORMED,
                "The " + codecName() + " data "
                        + (ex instanceof EOFException
                                ? "was cut short."
                                : "is damaged (" + Fault.complaint(ex) + ")."));
    }
}
