package dev.avrohttp.internal.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.bytes.Excerpt;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.schema.CanonicalForm;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.SchemaText;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.registry.RegistryConnection.Answer;
import java.util.UUID;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The calls of Confluent's REST API that are used. It keeps nothing, and goes by HTTP statuses rather than error codes. */
public final class RegistryApi {
    private static final int MAX_VERSIONS = 25;

    private final RegistryConnection connection;
    private final Limits limits;

    public RegistryApi(RegistrySettings settings, Limits limits) {
        this.connection = new RegistryConnection(settings, limits);
        this.limits = limits;
    }

    /** Throws unless the registry answers. */
    public void ping() {
        Answer answer = connection.send("/schemas/types", null);
        if (!answer.isOk()) {
            throw RegistryConnection.unavailable("answered with status " + answer.status())
                    .hint("Check the URL's path.");
        }
    }

    /**
     * Fetches a schema by its id or its GUID. The subject, which may be empty, tells the registry in which context to look.
     * With {@code confirm}, a wrong URL or a proxy's 404 is an outage rather than an unknown id.
     */
    RegisteredSchema schema(Object id, String subject, boolean confirm) {
        JsonNode entry = entry(id, subject, confirm);
        return registered(id instanceof Integer number ? number : -1, entry, parse(entry, subject));
    }

    private JsonNode entry(Object id, String subject, boolean confirm) {
        Answer answer = connection.send(
                id instanceof UUID
                        ? "/schemas/guids/" + id
                        : "/schemas/ids/" + id + (subject.isEmpty() ? "" : "?subject=" + Subjects.encode(subject)),
                null);
        if (!answer.isOk()) {
            if (confirm) {
                confirmAbsence(answer);
            }
            throw Fault.stating(Reason.UNKNOWN_SCHEMA, "The schema registry has no schema with the id " + id + ".")
                    .hint("Register the schema.");
        }
        return answer.body();
    }

    /** Only a registry has error codes of five digits. Any other refusal counts if the registry answers at this URL. */
    private void confirmAbsence(Answer answer) {
        if (answer.body().path("error_code").asInt() < 10_000) {
            ping();
        }
    }

    /** Returns null for a subject that has no version. */
    public @Nullable RegisteredSchema latest(String subject) {
        Answer answer = connection.send(Subjects.versions(subject) + "/latest", null);
        if (!answer.isOk()) {
            confirmAbsence(answer);
            return null;
        }
        return registered(idIn(answer.body()), answer.body(), parse(answer.body(), subject));
    }

    /** Finds the entry under which data of a schema is written. */
    RegisteredSchema find(WriterSchema own, String subject, Registration how) {
        Schema schema = own.schema();
        String text = how.stringHints() ? schema.toString() : SchemaText.withoutStringHints(schema);
        String query = how.normalize() ? "?normalize=true" : "";
        Answer answer = connection.send(Subjects.path(subject) + query, text);
        if (answer.isOk()) {
            return registered(idIn(answer.body()), answer.body(), own);
        }
        RegisteredSchema twin = search(schema, subject, how);
        if (twin != null) {
            return twin;
        }
        String name = "The schema " + Excerpt.name(schema.getFullName());
        if (!how.register()) {
            throw Fault.stating(
                            Reason.UNWRITABLE,
                            name + " is not registered under the subject " + Excerpt.name(subject) + ".")
                    .hint(
                            "Register it, or set avro.http.registry.register=true or the Kafka property auto.register.schemas=true.");
        }
        answer = connection.send(Subjects.versions(subject) + query, text);
        if (!answer.isOk()) {
            throw Fault.stating(
                    Reason.UNWRITABLE,
                    name + " cannot be added to the subject " + Excerpt.name(subject)
                            + ", because the registry refuses it: " + answer.reason());
        }
        // A new version inherits the subject's rules, which this answer need not show.
        int id = idIn(answer.body());
        return registered(id, entry(id, subject, true), own);
    }

    /** A look-up by text misses a schema that was registered with references, so the latest versions are compared here. */
    private @Nullable RegisteredSchema search(Schema schema, String subject, Registration how) {
        // A change of docs or defaults is worth a new version, but any version with the same bytes serves for writing.
        Function<Schema, String> form = how.register() ? SchemaText::withoutStringHints : CanonicalForm::of;
        String wanted = form.apply(schema);
        Answer list = connection.send(Subjects.versions(subject), null);
        int count = list.isOk() ? list.body().size() : 0;
        for (int i = count - 1; i >= Math.max(0, count - MAX_VERSIONS); i--) {
            Answer version = connection.send(
                    Subjects.versions(subject) + "/" + list.body().path(i).asInt(-1), null);
            if (version.isOk() && EntryParser.isAvro(version.body())) {
                WriterSchema found = parse(version.body(), subject);
                boolean union = how.inUnion() && found.schema().isUnion();
                if (union
                        ? found.schema().getTypes().stream()
                                .map(CanonicalForm::of)
                                .anyMatch(CanonicalForm.of(schema)::equals)
                        : form.apply(found.schema()).equals(wanted)) {
                    return registered(idIn(version.body()), version.body(), found);
                }
            }
        }
        return null;
    }

    private WriterSchema parse(JsonNode entry, String subject) {
        return WriterSchema.of(new EntryParser(connection, limits).parse(entry, subject), KnownSchema.Origin.REGISTRY);
    }

    /** Every entry passes here, since data that skips a rule could be an unencrypted secret, or be taken for a decrypted one. */
    private static RegisteredSchema registered(int id, JsonNode entry, WriterSchema schema) {
        for (JsonNode rules : entry.path("ruleSet")) {
            for (JsonNode rule : rules) {
                if (!rule.path("disabled").asBoolean(false)) {
                    throw Fault.stating(
                                    Reason.UNSUPPORTED,
                                    "The schema " + Excerpt.name(schema.schema().getFullName())
                                            + " has the rule "
                                            + Excerpt.quoted(rule.path("name").asText("")) + " of the type "
                                            + Excerpt.quoted(rule.path("type").asText(""))
                                            + " in its ruleSet in the registry, and Avro HTTP does not run rules.")
                            .hint("Use Confluent's own serializer and deserializer for this subject.");
                }
            }
        }
        String guid = entry.path("guid").asText("");
        return new RegisteredSchema(
                id,
                guid.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}") ? UUID.fromString(guid) : null,
                schema);
    }

    private static int idIn(JsonNode entry) {
        if (!entry.path("id").isInt()) {
            throw RegistryConnection.unavailable("answered with no id");
        }
        return entry.path("id").intValue();
    }

    /** Returns the registry's reason against a schema; null if it has none, or if the subject is new. */
    public @Nullable String objection(Schema schema, String subject) {
        String text = SchemaText.withoutStringHints(schema);
        String path = "/compatibility" + Subjects.versions(subject);
        Answer answer = connection.send(path + "?verbose=true", text);
        if (answer.status() == 404 || answer.status() == 405) {
            // Older registries check against one version only.
            answer = connection.send(path + "/latest?verbose=true", text);
        }
        if (answer.status() == 404) {
            // A wrong URL would give the same status.
            ping();
            return null;
        }
        return answer.isOk() && answer.body().path("is_compatible").asBoolean(false) ? null : answer.reason();
    }
}
