package dev.avrohttp.internal.http;

import dev.avrohttp.internal.Excerpt;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.framing.Compression;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;

/** The values of {@code Content-Encoding}. */
public enum ContentCoding {
    IDENTITY(Compression.NULL),
    GZIP(Compression.GZIP),
    ZSTD(Compression.ZSTANDARD);

    private static final Pattern REFUSED = Pattern.compile("q=0(\\.0*)?");

    final Compression compression;
    private final String tag = name().toLowerCase(Locale.ROOT);

    ContentCoding(Compression compression) {
        this.compression = compression;
    }

    public String tag() {
        return tag;
    }

    /** Refuses an encoding that this service cannot undo. */
    static ContentCoding of(HttpHeaders headers) {
        if (headers.getFirst(HttpHeaders.CONTENT_ENCODING) == null) {
            return IDENTITY;
        }
        String name = String.join(",", headers.getOrEmpty(HttpHeaders.CONTENT_ENCODING))
                .strip();
        ContentCoding coding = switch (name.toLowerCase(Locale.ROOT)) {
            case "", "identity" -> IDENTITY;
            case "gzip", "x-gzip" -> GZIP;
            case "zstd" -> ZSTD;
            default -> throw Fault.unsupported("the content encoding gzip or zstd, or none,", Excerpt.quoted(name));
        };
        coding.compression.require();
        return coding;
    }

    /** The best encoding that a request accepts. */
    static ContentCoding acceptedBy(HttpHeaders request) {
        Map<String, Boolean> offers = new HashMap<>();
        for (String offer : String.join(",", request.getOrEmpty(HttpHeaders.ACCEPT_ENCODING))
                .toLowerCase(Locale.ROOT)
                .split(",", -1)) {
            String[] parts = offer.split(";", 2);
            offers.put(
                    parts[0].strip(),
                    parts.length == 1 || !REFUSED.matcher(parts[1].strip()).matches());
        }
        if (offers.getOrDefault(ZSTD.tag, false) && ZSTD.compression.isAvailable()) {
            return ZSTD;
        }
        return offers.getOrDefault(GZIP.tag, offers.getOrDefault("*", false)) ? GZIP : IDENTITY;
    }
}
