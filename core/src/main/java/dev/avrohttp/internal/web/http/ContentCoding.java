package dev.avrohttp.internal.web.http;

import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.compression.Decompressor;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** A value of {@code Content-Encoding}. A codec has one object for each, so they compare by identity. */
public final class ContentCoding {
    static final String DICTIONARY_PREFIX = "zstd-dict-";

    /**
     * Apache HttpClient fails on a {@code Content-Encoding} that it does not know. A client that may be using it lists this
     * word in {@code Accept-Encoding}, and a dictionary is then named in the response header of the same name.
     */
    public static final String OWN_HEADER = "Avro-Encoding";

    public static final ContentCoding IDENTITY = new ContentCoding("identity", null);
    public static final ContentCoding GZIP = new ContentCoding("gzip", BodyCompression.GZIP);

    public final String name;
    public final @Nullable BodyCompression compression;

    /** The header that names it in a message. */
    public final String header;

    ContentCoding(String name, @Nullable BodyCompression compression) {
        this(name, compression, HttpHeaders.CONTENT_ENCODING);
    }

    ContentCoding(String name, @Nullable BodyCompression compression, String header) {
        this.header = header;
        this.name = name;
        this.compression = compression;
    }

    /** The name in meters, where all dictionaries share one. */
    public String tag() {
        return hasDictionary() ? "zstd-dict" : name;
    }

    public boolean hasDictionary() {
        return name.startsWith(DICTIONARY_PREFIX);
    }

    /** Whether every reader of the protocol has it. */
    public boolean isUniversal() {
        return compression == null || compression.format() == Compression.GZIP;
    }

    /** The bytes of the header line that names it. */
    public int headerSize() {
        return header.length() + name.length() + ": \r\n".length();
    }

    /** For an answer that starts with these bytes. Returns null if the HTTP client has undone the coding already. */
    public @Nullable Decompressor decompressor(Bytes start) throws IOException {
        return compression != null && starts(start) ? compression.decompressor(start, MemoryAccount.NONE) : null;
    }

    /** Whether a body that starts so is in this coding. An HTTP client may have undone it and left the header. */
    public boolean starts(Bytes start) {
        return compression != null && Compression.of(start) == compression.format();
    }
}
