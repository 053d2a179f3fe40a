package dev.avrohttp.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.bytes.Excerpt;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.schema.CanonicalForm;
import dev.avrohttp.internal.codec.schema.PeerSchemaParser;
import dev.avrohttp.internal.codec.schema.SchemaText;
import dev.avrohttp.internal.registry.RegistryConnection.Answer;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The calls of Confluent's REST API that are used. It keeps nothing, and goes by HTTP statuses rather than error codes. */
public final class RegistryApi {
    private static final int MAX_REFERENCES = 100;
    private static final int MAX_VERSIONS = 25;

    private final RegistryConnection connection;
    private final Limits limits;

    public RegistryApi(RegistryConnection connection, Limits limits) {
        this.connection = connection;
        this.limits = limits;
    }

    /** Throws unless the registry answers. */
    public void ping() {
        Answer answer = connection.send("/schemas/types", null);
        if (!answer.isOk()) {
            throw RegistryConnection.unavailable("the status " + answer.status())
                    .hint("Check the URL's path.");
        }
    }

    Schema schema(int id) {
        Answer answer = connection.send("/schemas/ids/" + id, null);
        if (!answer.isOk()) {
            throw unknown(id);
        }
        return resolve(answer.body());
    }

    static Fault unknown(int id) {
        return Fault.of(Reason.UNKNOWN_SCHEMA, "the id of a schema in the registry", Integer.toString(id))
                .hint("Register the schema.");
    }

    private Schema resolve(JsonNode entry) {
        return resolve(entry, new PeerSchemaParser(limits), new HashSet<>());
    }

    private Schema resolve(JsonNode entry, PeerSchemaParser parser, Set<String> seen) {
        String type = entry.path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            throw Fault.unsupported("an Avro schema in the registry", Excerpt.quoted(type));
        }
        for (JsonNode reference : entry.path("references")) {
            String path = versions(reference.path("subject").asText("")) + "/"
                    + reference.path("version").asInt(-1);
            if (seen.add(path)) {
                if (seen.size() > MAX_REFERENCES) {
                    throw Fault.unsupported("a schema with at most " + MAX_REFERENCES + " references", "more");
                }
                // A version that was soft-deleted still serves the schemas that refer to it.
                Answer answer = connection.send(path + "?deleted=true", null);
                if (!answer.isOk()) {
                    throw Fault.unsupported("the referenced schema " + Excerpt.name(path), "none in the registry");
                }
                resolve(answer.body(), parser, seen);
            }
        }
        return parser.parse(entry.path("schema").asText("").getBytes(UTF_8));
    }

    /** Finds a schema's id under a subject, and with {@code register} adds the schema if it is new. */
    int id(Schema schema, String subject, boolean register) {
        String text = SchemaText.withoutStringHints(schema);
        Answer answer = connection.send(subject(subject), text);
        if (answer.isOk()) {
            return idIn(answer.body());
        }
        // A change of docs or defaults is worth a new version, but any version with the same bytes serves for writing.
        Function<Schema, String> form = register ? SchemaText::withoutStringHints : CanonicalForm::of;
        JsonNode twin = search(subject, other -> form.apply(other).equals(form.apply(schema)));
        if (twin != null) {
            return idIn(twin);
        }
        String expected =
                Excerpt.name(schema.getFullName()) + " in the registry under the subject " + Excerpt.name(subject);
        if (!register) {
            throw Fault.of(Reason.UNWRITABLE, expected, "that it is not registered")
                    .hint("Register it, or set avro.http.registry.register=true.");
        }
        answer = connection.send(versions(subject), text);
        if (!answer.isOk()) {
            throw Fault.of(Reason.UNWRITABLE, expected, "that the registry refuses it: " + answer.reason());
        }
        return idIn(answer.body());
    }

    /** A look-up by text misses a schema that was registered with references, so the latest versions are compared here. */
    private @Nullable JsonNode search(String subject, Predicate<Schema> matches) {
        Answer list = connection.send(versions(subject), null);
        int count = list.isOk() ? list.body().size() : 0;
        for (int i = count - 1; i >= Math.max(0, count - MAX_VERSIONS); i--) {
            Answer version = connection.send(
                    versions(subject) + "/" + list.body().path(i).asInt(-1), null);
            if (version.isOk()
                    && version.body().path("schemaType").asText("AVRO").equals("AVRO")
                    && matches.test(resolve(version.body()))) {
                return version.body();
            }
        }
        return null;
    }

    private static int idIn(JsonNode entry) {
        if (!entry.path("id").isInt()) {
            throw RegistryConnection.unavailable("one with no id");
        }
        return entry.path("id").intValue();
    }

    /** Returns the registry's reason against a schema; null if it has none, or if the subject is new. */
    public @Nullable String objection(Schema schema, String subject) {
        String text = SchemaText.withoutStringHints(schema);
        Answer answer = connection.send("/compatibility" + versions(subject) + "?verbose=true", text);
        if (answer.status() == 404 || answer.status() == 405) {
            // Older registries check against one version only.
            answer = connection.send("/compatibility" + versions(subject) + "/latest?verbose=true", text);
        }
        if (answer.status() == 404) {
            // A wrong URL would give the same status.
            ping();
            return null;
        }
        return answer.isOk() && answer.body().path("is_compatible").asBoolean(false) ? null : answer.reason();
    }

    private static String subject(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }

    private static String versions(String subject) {
        return subject(subject) + "/versions";
    }
}
