package dev.avrohttp.internal.registry;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.bytes.Excerpt;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import java.util.List;
import java.util.stream.Stream;

/** The registry as Kafka's clients see it. Their look-ups always wait and have no allowance, so HTTP callers cannot use them up. */
public final class TopicRegistry {
    public static final int MAX_SCHEMAS = 10_000;

    private final RegistrySettings settings;
    private final RegistryApi api;
    private final LookupCache byId;
    private final LookupCache bySubject;

    public TopicRegistry(RegistrySettings settings, Limits limits, int maxSchemas) {
        this.settings = settings;
        this.api = new RegistryApi(settings, limits);
        this.byId = new LookupCache(limits, maxSchemas);
        this.bySubject = new LookupCache(limits, maxSchemas);
    }

    public RegistrySettings settings() {
        return settings;
    }

    Stream<RegisteredSchema> known() {
        return byId.values().stream();
    }

    /** {@code id} is an {@code Integer} or a {@code UUID}. */
    public RegisteredSchema schema(Object id, String subject) {
        return byId.get(List.of(id, subject), () -> {}, () -> api.schema(id, subject, true));
    }

    public RegisteredSchema find(WriterSchema schema, String subject, Registration how) {
        return bySubject.get(List.of(schema.id(), subject, how), () -> {}, () -> api.find(schema, subject, how));
    }

    /** Returns a subject's latest version, which is looked up once for each value of {@code period}. */
    public RegisteredSchema latest(String subject, long period) {
        return bySubject.get(List.of(subject, period), () -> {}, () -> {
            RegisteredSchema latest = api.latest(subject);
            if (latest == null) {
                throw Fault.stating(
                        Reason.UNKNOWN_SCHEMA,
                        "The subject " + Excerpt.name(subject)
                                + " has no version in the schema registry, and use.latest.version needs one.");
            }
            return latest;
        });
    }
}
