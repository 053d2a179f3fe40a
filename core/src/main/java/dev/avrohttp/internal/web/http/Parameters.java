package dev.avrohttp.internal.web.http;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** The parameters of the Avro media types. */
public final class Parameters {
    public static final String SCHEMA = "schema";
    public static final String FRAMING = "framing";
    public static final String KNOWN = "known";

    private Parameters() {}

    public static @Nullable String get(MediaType type, String name) {
        String value = type.getParameter(name);
        if (value != null && value.length() >= 2 && value.startsWith("\"") && value.endsWith("\"")) {
            return value.substring(1, value.length() - 1);
        }
        return value;
    }

    /** Returns null where the type names no framing, and refuses one that does not exist. */
    public static @Nullable Framing framing(MediaType type) {
        String name = Format.of(type) == Format.AVRO ? get(type, FRAMING) : null;
        Framing framing = name == null ? null : Framing.named(name);
        if (name != null && framing == null) {
            throw Fault.stating(
                    Reason.UNSUPPORTED,
                    "The framing " + Excerpt.quoted(name)
                            + " does not exist. Use container, single-object or confluent.");
        }
        return framing;
    }

    public static MediaType with(MediaType type, String name, String value) {
        Map<String, String> parameters = new LinkedHashMap<>(type.getParameters());
        parameters.keySet().removeIf(name::equalsIgnoreCase);
        parameters.put(name, value);
        return new MediaType(type, parameters);
    }

    /** Returns the types that a request accepts; any, if it names none that parse. */
    public static List<MediaType> accepted(HttpHeaders request) {
        List<String> lines = request.getOrEmpty(HttpHeaders.ACCEPT);
        List<MediaType> types = lines.isEmpty()
                ? List.of()
                : ParsedMediaTypes.of(lines.size() == 1 ? lines.get(0) : String.join(", ", lines));
        return types.isEmpty() ? List.of(MediaType.ALL) : types;
    }

    public static boolean isContainer(MediaType type) {
        return Format.of(type) == Format.AVRO && Framing.CONTAINER.parameter().equalsIgnoreCase(get(type, FRAMING));
    }
}
