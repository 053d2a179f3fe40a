package dev.avrohttp.internal.registry;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.bytes.ClassPath;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.bytes.WouldBlock;
import dev.avrohttp.internal.codec.container.SchemaRegistry;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Schedulers;

/** The application's registry as HTTP bodies see it. It bounds how often callers can have it asked, and never waits on an event loop. */
public final class CachedRegistry implements SchemaRegistry {
    /** A consumer can only wait for a slow registry, so it is given longer than an HTTP caller is. */
    public static final Duration KAFKA_TIMEOUT = Duration.ofSeconds(10);

    private static final int LOOKUPS_PER_SECOND = 20;
    private static final boolean REACTOR = ClassPath.has("reactor.core.scheduler.Schedulers");

    private final RegistryApi api;
    private final Registration registration;
    private final UnaryOperator<String> subjects;
    private final LookupCache byId;
    private final LookupCache bySubject;
    private final TopicRegistry topics;
    private final AtomicLong nextTurn = new AtomicLong(System.nanoTime() - TimeUnit.SECONDS.toNanos(1));

    /** {@code subjects} gives the subject for a record's full name. */
    public CachedRegistry(RegistrySettings settings, boolean register, UnaryOperator<String> subjects, Limits limits) {
        this.api = new RegistryApi(settings, limits);
        this.registration = new Registration(register, false, false, false);
        this.subjects = subjects;
        this.byId = new LookupCache(limits, TopicRegistry.MAX_SCHEMAS);
        this.bySubject = new LookupCache(limits, TopicRegistry.MAX_SCHEMAS);
        this.topics = new TopicRegistry(
                settings.timeout().compareTo(KAFKA_TIMEOUT) < 0 ? settings.withTimeout(KAFKA_TIMEOUT) : settings,
                limits,
                TopicRegistry.MAX_SCHEMAS);
    }

    public RegistryApi api() {
        return api;
    }

    public TopicRegistry topics() {
        return topics;
    }

    public boolean registers() {
        return registration.register();
    }

    public String subject(Schema schema) {
        return subjects.apply(schema.getFullName());
    }

    public List<KnownSchema> known() {
        return Stream.concat(byId.values().stream(), topics.known())
                .map(entry -> entry.schema().item())
                .toList();
    }

    @Override
    public WriterSchema schema(int id, @Nullable KnownSchema reader) {
        String context = Subjects.context(reader == null ? subjects.apply("") : subject(reader.schema()));
        return byId.get(List.of(id, context), CachedRegistry::leaveEventLoop, () -> {
                    takeTurn();
                    return api.schema(id, context, false);
                })
                .schema();
    }

    @Override
    public int id(KnownSchema schema, @Nullable String subject) {
        String name = subject == null ? subject(schema.schema()) : subject;
        return bySubject
                .get(List.of(schema.id(), name), CachedRegistry::leaveEventLoop, () -> {
                    try {
                        return api.find(new WriterSchema(schema, false), name, registration);
                    } catch (Fault fault) {
                        throw fault.asUnwritable();
                    }
                })
                .id();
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
