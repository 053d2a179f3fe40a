package dev.avrohttp.internal.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.schema.CanonicalForm;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.SchemaText;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.registry.RegistryConnection.Answer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The calls of Confluent's REST API that are used. It keeps nothing. */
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
        Answer answer = connection.probe("/schemas/types", null);
        if (!answer.isOk()) {
            throw RegistryConnection.unavailable("answered with status " + answer.status())
                    .hint("Check the URL's path.");
        }
    }

    /** Fetches a schema by its id or its GUID. The subject, which may be empty, tells the registry in which context to look. */
    RegisteredSchema schema(Object id, String subject) {
        JsonNode entry = entry(id, subject);
        if (entry == null) {
            throw Fault.stating(Reason.UNKNOWN_SCHEMA, "The schema registry has no schema with the id " + id + ".")
                    .hint("Register the schema.");
        }
        if (!EntryParser.isAvro(entry)) {
            throw EntryParser.notAvro(entry).because(Reason.UNKNOWN_SCHEMA);
        }
        return registered(id instanceof Integer number ? number : -1, entry, parse(entry, subject));
    }

    private @Nullable JsonNode entry(Object id, String subject) {
        return connection.get(
                id instanceof UUID
                        ? "/schemas/guids/" + id
                        : "/schemas/ids/" + id + (subject.isEmpty() ? "" : "?subject=" + Subjects.encode(subject)));
    }

    /** Returns null for a subject that has no version. */
    public @Nullable RegisteredSchema latest(String subject) {
        JsonNode entry = connection.get(Subjects.versions(subject) + "/latest");
        return entry == null ? null : registered(idIn(entry), entry, parse(entry, subject));
    }

    /**
     * Returns the written schema with the rules that would have to run to read it as another version. That may be the older of the two, since a
     * consumer keeps the latest version that it has seen. A rule belongs to the later of the versions that it joins.
     */
    RegisteredSchema withMigrations(RegisteredSchema written, RegisteredSchema wanted, String subject) {
        List<Rule> rules = new ArrayList<>();
        Rule.Use way = null;
        for (Iterator<JsonNode> all = versions(subject, Integer.MAX_VALUE); all.hasNext(); ) {
            JsonNode entry = all.next();
            if (isEntryOf(written, entry) || isEntryOf(wanted, entry)) {
                if (way != null) {
                    break;
                }
                way = isEntryOf(written, entry) ? Rule.Use.DOWNGRADE : Rule.Use.UPGRADE;
            }
            if (way != null) {
                rules.addAll(Rule.in(entry).stream().filter(way::needs).toList());
            }
        }
        return new RegisteredSchema(written.id(), written.guid(), written.schema(), rules);
    }

    private static boolean isEntryOf(RegisteredSchema schema, JsonNode entry) {
        return idIn(entry) == schema.id() || entry.path("guid").asText("").equals(String.valueOf(schema.guid()));
    }

    /** The latest first. Each is fetched when it is reached. */
    private Iterator<JsonNode> versions(String subject, int most) {
        JsonNode list = connection.get(Subjects.versions(subject));
        int count = list == null || !list.isArray() ? 0 : list.size();
        return IntStream.range(0, Math.min(count, most))
                .mapToObj(back -> connection.get(Subjects.versions(subject) + "/"
                        + Objects.requireNonNull(list).path(count - 1 - back).asInt(-1)))
                .filter(Objects::nonNull)
                .iterator();
    }

    /** Finds the entry under which data of a schema is written. */
    RegisteredSchema find(WriterSchema own, String subject, Registration how) {
        String query = how.normalize() ? "?normalize=true" : "";
        Map<String, Object> request = Map.of();
        RegisteredSchema found = null;
        for (String text : how.texts(own.schema())) {
            request = Map.of("schema", text);
            Answer answer = connection.send(Subjects.path(subject) + query, request);
            if (answer.isOk()) {
                found = registered(idIn(answer.body()), answer.body(), own);
                break;
            }
        }
        JsonNode twin = found == null ? search(own.schema(), subject, how) : null;
        if (twin != null) {
            found = registered(idIn(twin), twin, parse(twin, subject));
            request = twin.has("references")
                    ? Map.of("schema", twin.path("schema"), "references", twin.path("references"))
                    : Map.of("schema", twin.path("schema"));
        }
        if (how.register()) {
            // Even a schema that is there is registered: the registry then makes a new version if its default rules
            // have changed.
            return register(found == null ? own : found.schema(), subject, query, request);
        }
        if (found == null) {
            throw Fault.stating(
                            Reason.UNWRITABLE,
                            nameOf(own) + " is not registered under the subject " + Excerpt.name(subject) + ".")
                    .hint(
                            "Register it, or set avro.http.registry.register=true or the Kafka property auto.register.schemas=true.");
        }
        return found;
    }

    private RegisteredSchema register(WriterSchema schema, String subject, String query, Map<String, Object> request) {
        Answer answer = connection.send(Subjects.versions(subject) + query, request);
        if (!answer.isOk()) {
            throw Fault.stating(
                    Reason.UNWRITABLE,
                    nameOf(schema) + " cannot be added to the subject " + Excerpt.name(subject)
                            + ", because the registry refuses it: " + answer.reason());
        }
        // That answer need not show the version's rules.
        int id = idIn(answer.body());
        JsonNode entry = entry(id, subject);
        if (entry == null) {
            throw RegistryConnection.unavailable("does not show the schema that it has just registered")
                    .hint("One of its servers may be behind the others.");
        }
        return registered(id, entry, schema);
    }

    private static String nameOf(WriterSchema schema) {
        return "The schema " + Excerpt.name(schema.schema().getFullName());
    }

    /** A look-up by text misses a schema that was registered with references, so the latest versions are compared here. */
    private @Nullable JsonNode search(Schema schema, String subject, Registration how) {
        String text = how.texts(schema).get(0);
        String withoutHints = SchemaText.withoutStringHints(schema);
        String canonical = CanonicalForm.of(schema);
        // The closest first. A change of docs or defaults is worth a new version, but any with the same bytes serves
        // for writing.
        List<Predicate<Schema>> matches = List.of(
                other -> other.toString().equals(text),
                other -> SchemaText.withoutStringHints(other).equals(withoutHints),
                other -> (how.inUnion() && other.isUnion())
                        ? other.getTypes().stream().map(CanonicalForm::of).anyMatch(canonical::equals)
                        : (!how.register() && CanonicalForm.of(other).equals(canonical)));
        JsonNode best = null;
        int rank = matches.size();
        for (Iterator<JsonNode> all = versions(subject, MAX_VERSIONS); rank > 0 && all.hasNext(); ) {
            JsonNode entry = all.next();
            Schema other = EntryParser.isAvro(entry) ? parse(entry, subject).schema() : null;
            for (int i = 0; other != null && i < rank; i++) {
                if (matches.get(i).test(other)) {
                    best = entry;
                    rank = i;
                }
            }
        }
        return best;
    }

    private WriterSchema parse(JsonNode entry, String subject) {
        try {
            return WriterSchema.of(
                    new EntryParser(connection, limits).parse(entry, subject, 0), KnownSchema.Origin.REGISTRY);
        } catch (Fault fault) {
            // It is the registry's schema that is bad, and not the data that names it.
            throw fault.getReason() == Reason.MALFORMED ? fault.because(Reason.UNSUPPORTED) : fault;
        }
    }

    private static RegisteredSchema registered(int id, JsonNode entry, WriterSchema schema) {
        String guid = entry.path("guid").asText("");
        return new RegisteredSchema(
                id,
                guid.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}") ? UUID.fromString(guid) : null,
                schema,
                Rule.in(entry));
    }

    private static int idIn(JsonNode entry) {
        if (!entry.path("id").isInt()) {
            throw RegistryConnection.unavailable("answered with no id");
        }
        return entry.path("id").intValue();
    }

    /** Returns the registry's reason against a schema; null if it has none, or if the subject is new. */
    public @Nullable String objection(Schema schema, String subject) {
        Map<String, Object> text = Map.of("schema", SchemaText.withoutStringHints(schema));
        String path = "/compatibility" + Subjects.versions(subject);
        Answer answer = connection.probe(path + "?verbose=true", text);
        if (answer.status() == 404 || answer.status() == 405) {
            // Older registries check against one version only.
            answer = connection.probe(path + "/latest?verbose=true", text);
        }
        if (answer.status() == 404) {
            // A wrong URL would give the same status.
            ping();
            return null;
        }
        return answer.isOk() && answer.body().path("is_compatible").asBoolean(false) ? null : answer.reason();
    }
}
