package dev.avrohttp.internal.web.http;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.compression.CompressionDictionary;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;

/** The content codings that a codec reads and writes, and the choice between them. */
public final class ContentCodings {
    private static final String OWN_HEADER_OFFER = ContentCoding.OWN_HEADER.toLowerCase(Locale.ROOT);

    /** The best comes first. */
    private final List<ContentCoding> codings = new ArrayList<>();

    private final Map<String, ContentCoding> inOwnHeader = new HashMap<>();
    private final String acceptEncoding;
    private final String clientAcceptEncoding;
    private final BoundedCache<String, ContentCoding> choices = BoundedCache.ofSize(64);

    public ContentCodings(List<CompressionDictionary> dictionaries) {
        dictionaries.forEach(dictionary -> codings.add(
                new ContentCoding(ContentCoding.DICTIONARY_PREFIX + dictionary.id(), dictionary.compression())));
        if (Compression.ZSTANDARD.isAvailable()) {
            codings.add(new ContentCoding("zstd", BodyCompression.zstd()));
        }
        codings.add(ContentCoding.GZIP);
        this.acceptEncoding =
                codings.stream().map(coding -> coding.name).distinct().collect(Collectors.joining(", "));
        codings.stream()
                .filter(ContentCoding::hasDictionary)
                .forEach(coding -> inOwnHeader.put(
                        coding.name, new ContentCoding(coding.name, coding.compression, ContentCoding.OWN_HEADER)));
        this.clientAcceptEncoding =
                dictionaries.isEmpty() || !ClassPath.has("org.apache.hc.client5.http.classic.HttpClient")
                        ? acceptEncoding
                        : acceptEncoding + ", " + OWN_HEADER_OFFER;
    }

    /** All of them, as a value of {@code Accept-Encoding}. */
    public String acceptEncoding() {
        return acceptEncoding;
    }

    /** The same for a request. */
    public String clientAcceptEncoding() {
        return clientAcceptEncoding;
    }

    /** Returns the dictionary that a response names in {@link ContentCoding#OWN_HEADER}, if it does. */
    @Nullable
    public ContentCoding inOwnHeader(HttpHeaders response) {
        String name = response.getFirst(ContentCoding.OWN_HEADER);
        return name == null ? null : inOwnHeader.get(name);
    }

    /** Returns a message's coding, and refuses one that this codec cannot undo. */
    public ContentCoding of(HttpHeaders headers) {
        String header = list(headers, HttpHeaders.CONTENT_ENCODING);
        ContentCoding found = ContentCoding.IDENTITY;
        for (String name : header == null ? new String[0] : StringUtils.tokenizeToStringArray(header, ",")) {
            if (!name.equalsIgnoreCase(ContentCoding.IDENTITY.name)) {
                ContentCoding coding = named(name);
                if (coding == null || found.compression != null) {
                    Fault fault = Fault.stating(
                                    Reason.UNSUPPORTED,
                                    "The content encoding " + Excerpt.quoted(String.valueOf(header))
                                            + " is not supported. Use one of " + acceptEncoding + ", or none.")
                            .offering(acceptEncoding);
                    throw name.equalsIgnoreCase("zstd") && coding == null
                            ? fault.hint("Add com.github.luben:zstd-jni to the class path.")
                            : fault;
                }
                found = coding;
            }
        }
        return found;
    }

    private @Nullable ContentCoding named(String name) {
        for (ContentCoding coding : codings) {
            if (coding.name.equalsIgnoreCase(name)) {
                return coding;
            }
        }
        return name.equalsIgnoreCase("x-gzip") ? ContentCoding.GZIP : null;
    }

    private static @Nullable String list(HttpHeaders headers, String name) {
        return headers.getFirst(name) == null ? null : String.join(",", headers.getOrEmpty(name));
    }

    /** Returns the coding to which a message's {@code Accept-Encoding} gives the highest quality. Among equals it takes the best. */
    public ContentCoding acceptedBy(HttpHeaders headers) {
        String header = list(headers, HttpHeaders.ACCEPT_ENCODING);
        ContentCoding chosen = header == null ? ContentCoding.IDENTITY : choices.get(header);
        if (chosen == null && header != null) {
            chosen = choose(header);
            choices.put(header, chosen);
        }
        return Objects.requireNonNull(chosen);
    }

    /**
     * Returns the value of {@code Accept-Encoding} for a response, if its request could have been smaller (RFC 7694).
     *
     * @param unaware whether the client compresses this kind of body only once it has been offered a coding
     */
    public @Nullable String betterThan(ContentCoding used, HttpHeaders request, boolean unaware) {
        ContentCoding best = acceptedBy(request);
        boolean gainsDictionary = best.hasDictionary() && !used.hasDictionary();
        boolean gainsZstd = !best.isUniversal() && used.isUniversal() && used.compression != null;
        return gainsDictionary || gainsZstd || (unaware && used.compression == null) ? acceptEncoding : null;
    }

    /** Returns the codings that a response's {@code Accept-Encoding} offers for requests, with the best first and no coding last. */
    public List<ContentCoding> listedBy(HttpHeaders response) {
        Map<String, Double> offers =
                qualities(Objects.requireNonNullElse(list(response, HttpHeaders.ACCEPT_ENCODING), ""));
        return Stream.concat(
                        codings.stream().filter(coding -> quality(offers, coding) > 0),
                        Stream.of(ContentCoding.IDENTITY))
                .toList();
    }

    private static Map<String, Double> qualities(String header) {
        Map<String, Double> offers = new HashMap<>();
        for (String offer : StringUtils.tokenizeToStringArray(header.toLowerCase(Locale.ROOT), ",")) {
            String[] parts = offer.split("\\s*;\\s*q=", 2);
            offers.put(
                    parts[0].equals("x-gzip") ? "gzip" : parts[0],
                    parts.length == 1
                            ? 1
                            : parts[1].matches("0(\\.\\d*)?|1(\\.0*)?") ? Double.parseDouble(parts[1]) : 0);
        }
        return offers;
    }

    /** A wildcard cannot mean that the reader has our dictionary, or even zstd. */
    private static double quality(Map<String, Double> offers, ContentCoding coding) {
        return offers.getOrDefault(coding.name, coding.isUniversal() ? offers.getOrDefault("*", 0.0) : 0);
    }

    private ContentCoding choose(String header) {
        Map<String, Double> offers = qualities(header);
        ContentCoding best = ContentCoding.IDENTITY;
        double bestQuality = 0;
        for (ContentCoding coding : codings) {
            if (quality(offers, coding) > bestQuality) {
                best = coding;
                bestQuality = quality(offers, coding);
            }
        }
        return quality(offers, ContentCoding.IDENTITY) > bestQuality
                ? ContentCoding.IDENTITY
                : offers.containsKey(OWN_HEADER_OFFER) ? inOwnHeader.getOrDefault(best.name, best) : best;
    }
}
