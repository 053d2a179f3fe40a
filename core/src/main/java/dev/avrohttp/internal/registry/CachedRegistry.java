package dev.avrohttp.internal.registry;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.container.SchemaRegistry;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.WouldBlock;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.ClassPath;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Schedulers;

/**
 * A registry and what it has answered. The methods of {@link SchemaRegistry} serve HTTP bodies: they bound how often callers can
 * have the registry asked, and never wait on an event loop. The look-ups of Kafka's clients always wait, and have no such bound.
 */
public final class CachedRegistry implements SchemaRegistry {
    /** A consumer can only wait for a slow registry, so it is given longer than an HTTP caller is. */
    public static final Duration KAFKA_TIMEOUT = Duration.ofSeconds(10);

    public static final int MAX_SCHEMAS = 10_000;

    private static final int LOOKUPS_PER_SECOND = 20;
    private static final boolean REACTOR = ClassPath.has("reactor.core.scheduler.Schedulers");

    private final RegistrySettings kafkaSettings;
    private final RegistryApi http;
    private final RegistryApi kafka;
    private final Registration registration;
    private final UnaryOperator<String> subjects;
    private final LookupCache cache;
    private final AtomicLong nextTurn = new AtomicLong(System.nanoTime() - TimeUnit.SECONDS.toNanos(1));

    /** The application's registry. {@code subjects} gives the subject for a record's full name. */
    public CachedRegistry(RegistrySettings settings, boolean register, UnaryOperator<String> subjects, Limits limits) {
        this(
                settings,
                settings.timeout().compareTo(KAFKA_TIMEOUT) < 0 ? settings.withTimeout(KAFKA_TIMEOUT) : settings,
                register,
                subjects,
                limits,
                MAX_SCHEMAS);
    }

    /** The registry of one Kafka client. */
    public CachedRegistry(RegistrySettings settings, Limits limits, int maxSchemas) {
        this(settings, settings, false, UnaryOperator.identity(), limits, maxSchemas);
    }

    private CachedRegistry(
            RegistrySettings httpSettings,
            RegistrySettings kafkaSettings,
            boolean register,
            UnaryOperator<String> subjects,
            Limits limits,
            int maxSchemas) {
        this.kafkaSettings = kafkaSettings;
        this.http = new RegistryApi(httpSettings, limits);
        this.kafka = new RegistryApi(kafkaSettings, limits);
        this.registration = new Registration(register, false, Registration.StringHints.EITHER, false);
        this.subjects = subjects;
        this.cache = new LookupCache(limits, maxSchemas);
    }

    public RegistryApi api() {
        return http;
    }

    public RegistrySettings kafkaSettings() {
        return kafkaSettings;
    }

    public boolean registers() {
        return registration.register();
    }

    public String subject(Schema schema) {
        return subjects.apply(schema.getFullName());
    }

    public List<KnownSchema> known() {
        return cache.values().stream()
                .map(entry -> entry.schema().item())
                .filter(schema -> schema.origin() == KnownSchema.Origin.REGISTRY)
                .distinct()
                .toList();
    }

    @Override
    public WriterSchema schema(int id, @Nullable KnownSchema reader) {
        String context = Subjects.context(reader == null ? subjects.apply("") : subject(reader.schema()));
        return cache.get(List.of(id, context), CachedRegistry::leaveEventLoop, () -> {
                    takeTurn();
                    return http.schema(id, context);
                })
                .usedTo(Rule.Use.READ)
                .schema();
    }

    @Override
    public int id(KnownSchema schema, @Nullable String subject) {
        String name = subject == null ? subject(schema.schema()) : subject;
        try {
            return find(http, new WriterSchema(schema, false), name, registration, CachedRegistry::leaveEventLoop)
                    .usedTo(Rule.Use.WRITE)
                    .id();
        } catch (Fault fault) {
            throw fault.asUnwritable();
        }
    }

    /** {@code id} is an {@code Integer} or a {@code UUID}. */
    public RegisteredSchema entry(Object id, String subject) {
        return cache.get(List.of(id, subject), () -> {}, () -> kafka.schema(id, subject));
    }

    public RegisteredSchema find(WriterSchema schema, String subject, Registration how) {
        return find(kafka, schema, subject, how, () -> {});
    }

    private RegisteredSchema find(
            RegistryApi api, WriterSchema schema, String subject, Registration how, Runnable beforeWaiting) {
        // Schemas that differ only in their docs share an id here, and have two in the registry.
        String text = schema.item()
                .derive(Registration.class, () -> Bytes.of(schema.item().text()).sha256());
        return cache.get(
                List.of(text, schema.array(), subject, how), beforeWaiting, () -> api.find(schema, subject, how));
    }

    /** Returns a subject's latest version, which is looked up once for each value of {@code period}. */
    public RegisteredSchema latest(String subject, long period) {
        return cache.get(List.of(subject, period), () -> {}, () -> {
            RegisteredSchema latest = kafka.latest(subject);
            if (latest == null) {
                throw Fault.stating(
                        Reason.UNSUPPORTED,
                        "The subject " + Excerpt.name(subject)
                                + " has no version in the schema registry, and use.latest.version needs one.");
            }
            return latest;
        });
    }

    /** Refuses to read one version as the latest if a version in between has a rule for that. */
    public void requireNoMigration(Object id, String subject, RegisteredSchema latest) {
        RegisteredSchema written = entry(id, subject);
        cache.get(List.of(id, subject, latest.id()), () -> {}, () -> kafka.withMigrations(written, latest, subject))
                .usedTo(Rule.Use.UPGRADE)
                .usedTo(Rule.Use.DOWNGRADE);
    }

    private static void leaveEventLoop() {
        if (REACTOR && Schedulers.isInNonBlockingThread()) {
            throw new WouldBlock();
        }
    }

    /** A peer chooses the ids, so their look-ups draw on an allowance that refills within a second. */
    private void takeTurn() {
        long now = System.nanoTime();
        long second = TimeUnit.SECONDS.toNanos(1);
        long turn = nextTurn.getAndUpdate(
                next -> next - now >= 0 ? next : now + Math.max(next - now, -second) + second / LOOKUPS_PER_SECOND);
        if (turn - now >= 0) {
            throw Fault.stating(
                    Reason.REGISTRY_UNAVAILABLE,
                    "Too many new schema ids at once (over " + LOOKUPS_PER_SECOND + " a second). Try again shortly.");
        }
    }
}
