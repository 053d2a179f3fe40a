package dev.avrohttp.internal.web.http;

import dev.avrohttp.internal.codec.json.JsonForm;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** The formats of a body, and the media types that name them. */
public enum Format {
    AVRO("avro"),
    AVRO_JSON("avro-json"),
    JSON("json"),

    /** It stands in for JSON and is never negotiated, so {@link #of} does not know it. */
    EXACT("avro-exact");

    /** JSON comes first because the first type wins a wildcard. */
    public static final List<MediaType> SERVER_TYPES = MediaType.parseMediaTypes(List.of(
            "application/json",
            "application/avro",
            "application/avro+json",
            "avro/binary",
            "application/avro-binary",
            "application/x-avro-binary",
            "avro/json"));

    /** The three types without their synonyms. JSON comes before Avro JSON, under which label a server without the starter would send plain JSON. */
    public static final List<MediaType> MAIN_TYPES = List.copyOf(SERVER_TYPES.subList(0, 3));

    /** As an entry of Accept, this is answered with a container, unless the handshake lists more. */
    public static final MediaType AVRO_KNOWING_NONE = MediaType.valueOf("application/avro;known=none");

    /** {@code HttpHeaders} makes a copy in lower case of any other name that it is asked for. */
    static final String CONTENT_TYPE = "content-type";

    private final String tag;

    Format(String tag) {
        this.tag = tag;
    }

    public String tag() {
        return tag;
    }

    public static @Nullable Format of(@Nullable MediaType type) {
        if (type == null) {
            return null;
        }
        String subtype = type.getSubtype();
        if (type.getType().equals("application")) {
            return switch (subtype) {
                case "avro", "avro-binary", "x-avro-binary" -> AVRO;
                case "avro+json" -> AVRO_JSON;
                case "json" -> JSON;
                default -> subtype.endsWith("+json") && type.isConcrete() ? JSON : null;
            };
        }
        if (!type.getType().equals("avro")) {
            return null;
        }
        return subtype.equals("binary") ? AVRO : subtype.equals("json") ? AVRO_JSON : null;
    }

    /** Whether a type has one JSON record on each line. */
    public static boolean isLines(@Nullable MediaType type) {
        return MediaType.APPLICATION_NDJSON.equalsTypeAndSubtype(type);
    }

    /** Whether a type is one that only Avro data may carry. */
    public static boolean isAvro(@Nullable MediaType type) {
        Format format = of(type);
        return format != null && format != JSON;
    }

    static boolean isSynonym(MediaType type) {
        return type.getType().equals("avro") || type.getSubtype().endsWith("avro-binary");
    }

    /** Whether a request's Accept may name a type beyond {@link #MAIN_TYPES}. */
    public static boolean mayNameSynonym(HttpHeaders request) {
        for (String line : request.getOrEmpty(HttpHeaders.ACCEPT)) {
            if (ParsedMediaTypes.namesSynonym(line)) {
                return true;
            }
        }
        return false;
    }

    /** Returns a message's type, or null if it has none that parses. */
    public static @Nullable MediaType contentType(HttpHeaders headers) {
        return parse(headers.getFirst(CONTENT_TYPE));
    }

    /** The same for the value of that header. */
    public static @Nullable MediaType parse(@Nullable String header) {
        List<MediaType> types = header == null ? List.of() : ParsedMediaTypes.of(header);
        return types.size() == 1 ? types.get(0) : null;
    }

    /** About how many bytes of header lines a warm call spends on a body in this format, beyond those that JSON has. */
    public int addedHeaderBytes(boolean request) {
        return switch (this) {
            case JSON -> 0;
            case AVRO_JSON -> request ? 5 : 24;
            case AVRO -> request ? 32 : 96;
            case EXACT -> request ? 88 : 100;
        };
    }

    public JsonForm form() {
        return this == AVRO_JSON ? JsonForm.AVRO : JsonForm.PLAIN;
    }
}
