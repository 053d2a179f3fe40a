package dev.avrohttp.internal.web.protocol;

import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.compression.Compression;
import org.jspecify.annotations.Nullable;

/** A value of {@code Content-Encoding}. A codec has one object for each, so they compare by identity. */
public final class ContentCoding {
    static final String DICTIONARY_PREFIX = "zstd-dict-";

    public static final ContentCoding IDENTITY = new ContentCoding("identity", null);
    static final ContentCoding GZIP = new ContentCoding("gzip", BodyCompression.GZIP);

    final String name;
    final @Nullable BodyCompression compression;

    ContentCoding(String name, @Nullable BodyCompression compression) {
        this.name = name;
        this.compression = compression;
    }

    /** The name in meters, where all dictionaries share one. */
    public String tag() {
        return hasDictionary() ? "zstd-dict" : name;
    }

    boolean hasDictionary() {
        return name.startsWith(DICTIONARY_PREFIX);
    }

    /** Whether every reader of the protocol has it. */
    boolean isUniversal() {
        return compression == null || compression.format() == Compression.GZIP;
    }

    /** The bytes of the header line that names it. */
    int headerSize() {
        return "Content-Encoding: \r\n".length() + name.length();
    }

    /** Whether a body that starts so is in this coding. An HTTP client may have undone it and left the header. */
    boolean starts(Bytes start) {
        return compression != null && Compression.of(start) == compression.format();
    }
}
