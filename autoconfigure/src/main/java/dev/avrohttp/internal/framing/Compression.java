package dev.avrohttp.internal.framing;

import dev.avrohttp.internal.ByteOutput;
import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Excerpt;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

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

    private final boolean available;
    private final String library;

    Compression(@Nullable String probe, String library) {
        this.available = probe == null || ClassUtils.isPresent(probe, Compression.class.getClassLoader());
        this.library = library;
    }

    /** Finds a container's codec by its name in the specification. */
    public static Compression codec(String name) {
        for (Compression codec : values()) {
            if (codec != GZIP && codec.codecName().equals(name)) {
                return codec.require();
            }
        }
        throw Fault.unsupported(
                "the container codec null, deflate, bzip2, snappy, xz or zstandard", Excerpt.quoted(name));
    }

    /** Recognises a whole body's compression by its first bytes. */
    public static Compression of(Bytes start) {
        return start.startsWith(0x1F, 0x8B, 0x08) ? GZIP : start.startsWith(0x28, 0xB5, 0x2F, 0xFD) ? ZSTANDARD : NULL;
    }

    public String codecName() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean isAvailable() {
        return available;
    }

    public Compression require() {
        if (!available) {
            throw Fault.unsupported("a compression whose library is present", codecName())
                    .hint("Add " + library + " to the class path.");
        }
        return this;
    }

    /** The least that a block counts for in a body's size. These decoders take megabytes to start, whatever the block holds. */
    int minCost() {
        return this == BZIP2 || this == XZ ? 4096 : this == NULL ? 0 : 64;
    }

    public Bytes compress(Bytes data) {
        if (this == NULL) {
            return data;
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

    /** Decompresses to at most {@code max} bytes. */
    public Bytes expand(byte[] data, int from, int length, int max, Limits limits) {
        Supplier<Fault> tooLarge = () -> limits.bodyTooLarge("more after decompression");
        try {
            if (this == SNAPPY) {
                return SnappyBlocks.expand(data, from, length, max, tooLarge);
            }
            try (InputStream in = expanding(new ByteArrayInputStream(data, from, length), limits)) {
                return Bytes.read(in, -1, max, tooLarge);
            }
        } catch (Fault fault) {
            throw fault;
        } catch (IOException | RuntimeException ex) {
            throw corrupt(ex);
        }
    }

    /** Not for snappy, whose blocks are no stream. */
    public InputStream expanding(InputStream in, Limits limits) throws IOException {
        return CompressedStreams.expanding(this, in, limits);
    }

    public Fault corrupt(Exception ex) {
        return Fault.malformed(
                "whole " + codecName() + " data",
                ex instanceof EOFException ? "that it was cut short" : "a fault in it (" + Fault.complaint(ex) + ")");
    }
}
