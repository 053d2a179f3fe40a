package dev.avrohttp.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.schema.PeerSchemaParser;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.HashSet;
import java.util.Set;
import org.apache.avro.Schema;

/** Parses one entry of the registry, after fetching the schemas that it refers to. */
final class EntryParser {

    private final RegistryConnection connection;
    private final PeerSchemaParser parser;
    private final Set<String> references = new HashSet<>();

    private final Limits limits;
    private long size;

    EntryParser(RegistryConnection connection, Limits limits) {
        this.limits = limits;
        this.connection = connection;
        this.parser = new PeerSchemaParser(limits);
    }

    static boolean isAvro(JsonNode entry) {
        return entry.path("schemaType").asText("AVRO").equals("AVRO");
    }

    static Fault notAvro(JsonNode entry) {
        return Fault.stating(
                Reason.UNSUPPORTED,
                "The schema in the registry is of the type "
                        + Excerpt.quoted(entry.path("schemaType").asText()) + ", and only Avro is supported.");
    }

    /** {@code subject} is the one that was asked for. The entry's own, if it has one, names the context more exactly. */
    Schema parse(JsonNode entry, String subject, int depth) {
        if (!isAvro(entry)) {
            throw notAvro(entry);
        }
        size += entry.path("schema").asText().length();
        if (size > limits.maxSchemaSize() || depth > limits.maxDepth()) {
            throw depth > limits.maxDepth() ? limits.tooDeep() : limits.schemaTooLarge(size);
        }
        if (!entry.path("schema").isTextual()) {
            throw RegistryConnection.unavailable("answered with no schema");
        }
        String stated = Subjects.context(entry.path("subject").asText(""));
        String context = stated.isEmpty() ? Subjects.context(subject) : stated;
        for (JsonNode reference : entry.path("references")) {
            String target = reference.path("subject").asText("");
            // Where one type is referred to at two versions, Confluent's clients write with the first.
            if (references.add(reference.path("name").asText(target))) {
                fetch(
                        Subjects.context(target).isEmpty() ? context + target : target,
                        reference.path("version").asInt(-1),
                        depth + 1);
            }
        }
        return parser.parse(entry.path("schema").textValue().getBytes(UTF_8));
    }

    private void fetch(String subject, int version, int depth) {
        // A version that was soft-deleted still serves the schemas that refer to it.
        JsonNode entry = connection.get(Subjects.versions(subject) + "/" + version + "?deleted=true");
        if (entry == null) {
            throw Fault.stating(
                    Reason.UNSUPPORTED,
                    "The schema refers to version " + version + " of the subject " + Excerpt.name(subject)
                            + ", which the registry does not have.");
        }
        parse(entry, subject, depth);
    }
}
