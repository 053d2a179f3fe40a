package dev.avrohttp.internal.codec.container;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonText;
import dev.avrohttp.internal.codec.support.Fault;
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
        if (namesSchema && fault.getReason() == Reason.INCOMPATIBLE && !BinaryFormat.looksLikeContainer(body)) {
            // The schemas are at fault, whatever the bytes look like.
            return fault;
        }
        if (body.startsWith(ContainerHeader.OLD_MAGIC)) {
            return ContainerHeader.oldFormat();
        }
        if (isJson(body)) {
            return mislabelled(
                    "binary Avro", "JSON", "Its Content-Type should be application/json or application/avro+json.");
        }
        if (namesSchema && BinaryFormat.looksLikeContainer(body)) {
            return mislabelled(
                    "a bare datum",
                    "an Avro container",
                    "Its Content-Type should be application/avro;framing=container.");
        }
        Fault compressed = compressed(body, "binary Avro");
        if (compressed != null) {
            return compressed;
        }
        if (framing != Framing.CONFLUENT
                && !namesSchema
                && body.length() > 4
                && body.startsWith(0, 0)
                && fault.getReason() != Reason.TOO_LARGE) {
            return fault.hint(
                    "The body looks like Confluent's framing. If it is, its Content-Type should be application/avro;framing=confluent.");
        }
        if (framing != Framing.SINGLE_OBJECT
                && BinaryFormat.looksLikeSingleObject(body)
                && fault.getReason() == Reason.MALFORMED) {
            return fault.hint(
                    "The body looks like single-object encoding. If its schema is new to the reader, it must come as a container.");
        }
        return fault;
    }

    /** For a body that was labelled as JSON. */
    public static Fault explainJson(Fault fault, Bytes body) {
        if (BinaryFormat.looksLikeContainer(body)) {
            return mislabelled("JSON", "an Avro container", "Its Content-Type should be application/avro.");
        }
        return Objects.requireNonNullElse(compressed(body, "JSON"), fault);
    }

    private static @Nullable Fault compressed(Bytes body, String expected) {
        Compression found = Compression.of(body);
        String encoding = found == Compression.GZIP ? "gzip" : "zstd";
        return found == Compression.NULL
                ? null
                : mislabelled(expected, encoding, "It should have the header Content-Encoding: " + encoding + ".");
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
