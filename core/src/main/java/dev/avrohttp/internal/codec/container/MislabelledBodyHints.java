package dev.avrohttp.internal.codec.container;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.json.JsonText;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Says what a body that could not be read looks like, since the label is the likeliest mistake. */
public final class MislabelledBodyHints {

    private MislabelledBodyHints() {}

    static Fault explain(Fault fault, Bytes body, @Nullable Framing framing, boolean namesSchema) {
        if (fault.getReason() == Reason.UNSUPPORTED || fault.getReason() == Reason.REGISTRY_UNAVAILABLE) {
            return fault;
        }
        if (body.startsWith(ContainerHeader.OLD_MAGIC)) {
            return ContainerHeader.oldFormat();
        }
        if (isJson(body)) {
            return mislabelled("binary Avro", "JSON", "Send it as application/json or application/avro+json.");
        }
        if (namesSchema && BinaryFormat.looksLikeContainer(body)) {
            return mislabelled("a bare datum", "an Avro container", "Send it as application/avro;framing=container.");
        }
        Fault compressed = compressed(body, "binary Avro");
        if (compressed != null) {
            return compressed;
        }
        if (framing != Framing.CONFLUENT
                && body.length() > 4
                && body.startsWith(0, 0)
                && fault.getReason() != Reason.TOO_LARGE) {
            return fault.hint(
                    "The body looks like Confluent's framing; if it is, send it as application/avro;framing=confluent.");
        }
        if (framing != Framing.SINGLE_OBJECT
                && BinaryFormat.looksLikeSingleObject(body)
                && fault.getReason() == Reason.MALFORMED) {
            return fault.hint(
                    "The body looks like single-object encoding; if its schema is new here, send it as a container.");
        }
        return fault;
    }

    /** For a body that was labelled as JSON. */
    public static Fault explainJson(Fault fault, Bytes body) {
        if (BinaryFormat.looksLikeContainer(body)) {
            return mislabelled("JSON", "an Avro container", "Send it as application/avro.");
        }
        return Objects.requireNonNullElse(compressed(body, "JSON"), fault);
    }

    private static @Nullable Fault compressed(Bytes body, String expected) {
        Compression found = Compression.of(body);
        String encoding = found == Compression.GZIP ? "gzip" : "zstd";
        return found == Compression.NULL
                ? null
                : mislabelled(expected, encoding, "Send it with Content-Encoding: " + encoding + ".");
    }

    private static boolean isJson(Bytes body) {
        int from = JsonText.markLength(body);
        String start = new String(body.array(), from, Math.min(64, body.length() - from), StandardCharsets.ISO_8859_1)
                .replaceAll("[ \t\r\n]", "");
        return start.startsWith("{\"") || start.startsWith("[{") || start.equals("{}") || start.equals("[]");
    }

    private static Fault mislabelled(String expected, String looks, String fix) {
        return Fault.malformed(expected, "a body that looks like " + looks).hint(fix);
    }
}
