package dev.avrohttp.internal.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/**
 * Gives an Avro answer an entity tag of its own, so that a cache cannot take it for the JSON or for another framing.
 *
 * <p>The handler's {@code "v7"} goes out as {@code "v7--avro-1a2b3c4d"}, where the digits stand for the request headers that
 * chose the form. The suffix is taken off again before a handler sees a condition.
 */
public final class EntityTags {
    /** The request attribute that says that conditions are being translated. Without it, tags are left as they are. */
    public static final String ATTRIBUTE = EntityTags.class.getName();

    private static final String MARK = "--avro-";
    private static final Pattern TAG = Pattern.compile("\"([^\"]*?)(" + MARK + "[0-9a-f]{8})?\"");

    private final HttpHeaders request;

    public EntityTags(HttpHeaders request) {
        this.request = request;
    }

    private String suffix() {
        CRC32 form = new CRC32();
        form.update((request.getOrEmpty(HttpHeaders.ACCEPT) + " " + request.getOrEmpty(HttpHeaders.ACCEPT_ENCODING))
                .getBytes(UTF_8));
        return MARK + HexFormat.of().toHexDigits((int) form.getValue());
    }

    /** Returns the tag to send with an Avro answer. */
    public String forAvro(String tag) {
        return TAG.matcher(tag).replaceFirst(match -> Matcher.quoteReplacement('"' + match.group(1) + suffix() + '"'));
    }

    /** Returns the tag to send with a 304, which is the one that the caller has, or null if that is the handler's own. */
    public @Nullable String forNotModified(String tag) {
        String own = forAvro(tag);
        int start = Math.max(0, own.indexOf('"'));
        return !own.equals(tag)
                        && String.join(",", request.getOrEmpty(HttpHeaders.IF_NONE_MATCH))
                                .contains(own.substring(start))
                ? own
                : null;
    }

    public static boolean isCondition(String header) {
        return header.equalsIgnoreCase(HttpHeaders.IF_MATCH) || header.equalsIgnoreCase(HttpHeaders.IF_NONE_MATCH);
    }

    /** Whether a request may be answered with a 304, or has a tag to translate. */
    public static boolean isConditional(Function<String, @Nullable String> header) {
        return header.apply(HttpHeaders.IF_NONE_MATCH) != null
                || header.apply(HttpHeaders.IF_MATCH) != null
                || header.apply(HttpHeaders.IF_MODIFIED_SINCE) != null;
    }

    /** Returns a condition as the handler should see it. A tag with no suffix is that of the JSON, if the handler may answer records. */
    public String forHandler(String name, String value, boolean mayAnswerRecords) {
        boolean revalidates = name.equalsIgnoreCase(HttpHeaders.IF_NONE_MATCH);
        return TAG.matcher(value).replaceAll(match -> {
            // The tag of a form that this request would not get is made to match nothing.
            boolean otherForm = revalidates
                    && (match.group(2) == null
                            ? mayAnswerRecords && acceptsOnlyAvro()
                            : !match.group(2).equals(suffix()));
            return Matcher.quoteReplacement('"' + match.group(1) + (otherForm ? "--other-form" : "") + '"');
        });
    }

    private boolean acceptsOnlyAvro() {
        List<MediaType> accepted = Parameters.accepted(request);
        return accepted.stream().anyMatch(Format::isAvro)
                && accepted.stream()
                        .noneMatch(type -> type.getQualityValue() > 0 && type.includes(MediaType.APPLICATION_JSON));
    }
}
