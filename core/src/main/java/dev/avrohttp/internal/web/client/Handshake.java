package dev.avrohttp.internal.web.client;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.SchemaCatalog;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Parameters;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Starts the calls of one codec's clients, and holds what they share: the state of each route, the schemas that it has answered with, and what its readers take from those. */
public final class Handshake {
    private static final Log logger = LogFactory.getLog(Handshake.class);
    private static final int MAX_ROUTES = 4096;
    private static final int MAX_SCHEMAS = 8;
    private static final int MAX_LOGGED_SERVERS = 100;

    private final AvroHttpContext context;
    private final LongSupplier clock;
    private final BoundedCache<Route, RouteState> routes = BoundedCache.ofSize(MAX_ROUTES);

    /** Schemas are large, so they are bounded by their weight and not by the number of routes. */
    private final BoundedCache<SchemaKey, List<WriterSchema>> schemas;

    private final BoundedCache<ReaderKey, ReaderState> readers;
    private final Set<String> loggedServers = ConcurrentHashMap.newKeySet();

    /** With no kind, it stands for the exact form. See {@link Answer#saw} for why readers do not share schemas. */
    private record SchemaKey(RouteState route, @Nullable ResponseKind kind) {}

    private record ReaderKey(RouteState route, CallReader reader) {}

    /** The clock counts nanoseconds. */
    public Handshake(AvroHttpContext context, LongSupplier clock) {
        this.context = context;
        this.clock = clock;
        long capacity = SchemaCatalog.capacity(context.limits());
        this.schemas = SchemaCatalog.cache(
                capacity, held -> held.stream().map(WriterSchema::item).toList());
        // A state with no schema weighs something too.
        this.readers = new BoundedCache<>(
                capacity, (cache, state) -> capacity / MAX_ROUTES + SchemaCatalog.weightIn(cache, state.schemas()));
    }

    public static Handshake of(AvroCodec codec) {
        AvroHttpContext context = AvroHttpContext.of(codec);
        return DefaultAvroCodec.of(codec)
                .attachment(Handshake.class, unused -> new Handshake(context, System::nanoTime));
    }

    /** {@code named} has the headers that the caller has set. */
    public ClientCall begin(CallTarget target, ResponseKind response, HttpHeaders named) {
        boolean prefersJson = response == ResponseKind.MARKED
                && (named.getFirst(HttpHeaders.ACCEPT) == null
                        || Parameters.accepted(named).contains(Format.AVRO_KNOWING_NONE));
        return new ClientCall(this, target, response, prefersJson);
    }

    public AvroHttpContext context() {
        return context;
    }

    RouteState stateOf(Route route) {
        RouteState known = routes.get(route);
        if (known == null) {
            Route family = route.family();
            known = new RouteState(route, family == null ? null : stateOf(family), clock);
            routes.put(route, known);
        }
        return known;
    }

    List<WriterSchema> schemas(RouteState route, @Nullable ResponseKind kind) {
        return Objects.requireNonNullElse(schemas.get(new SchemaKey(route, kind)), List.of());
    }

    /** A route that has not answered in the exact form yet is likely to have the schema that its family had last. */
    List<WriterSchema> exactSchemas(RouteState route) {
        List<WriterSchema> own = schemas(route, null);
        return own.isEmpty() && route.family != null ? schemas(route.family, null) : own;
    }

    void keepExactSchema(RouteState route, KnownSchema schema) {
        for (WriterSchema held : schemas(route, null)) {
            if (held.id().equals(schema.id())) {
                return;
            }
        }
        WriterSchema added = new WriterSchema(schema, false);
        keep(route, null, added);
        route.hasHadSchema = true;
        if (route.family != null) {
            schemas.put(new SchemaKey(route.family, null), List.of(added));
        }
    }

    void addSchema(RouteState route, ResponseKind kind, WriterSchema schema) {
        keep(route, kind, schema);
        context.listener().handshake(Side.CLIENT, false);
    }

    private void keep(RouteState route, @Nullable ResponseKind kind, WriterSchema schema) {
        schemas.update(
                new SchemaKey(route, kind),
                earlier -> Stream.concat(
                                Stream.of(schema),
                                schemas(route, kind).stream()
                                        .filter(other -> !other.id().equals(schema.id())))
                        .limit(MAX_SCHEMAS)
                        .toList());
    }

    @Nullable
    ReaderState readerState(RouteState route, CallReader reader) {
        return readers.get(new ReaderKey(route, reader));
    }

    void changeReaderState(RouteState route, CallReader reader, Consumer<ReaderState> change) {
        readers.update(new ReaderKey(route, reader), earlier -> {
            ReaderState state = earlier != null ? earlier : new ReaderState(clock);
            change.accept(state);
            return state;
        });
    }

    /** URLs that are joined by hand make any number of routes, so only a server's first is logged at INFO. */
    void logJsonOnly(Route route) {
        String message = route + " does not read Avro, so it is sent JSON. Avro is tried again every five minutes.";
        if (loggedServers.size() < MAX_LOGGED_SERVERS && loggedServers.add(route.server())) {
            logger.info(message + " Other routes of this server are logged at DEBUG.");
        } else {
            logger.debug(message);
        }
    }
}
