package dev.avrohttp.internal.web.client;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Parameters;
import java.net.URI;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Starts the calls of one codec's clients, which share what they learn of routes. */
public final class Handshake {
    private final AvroHttpContext context;
    private final RouteCache routes;

    /** The clock counts nanoseconds. */
    public Handshake(AvroHttpContext context, LongSupplier clock) {
        this.context = context;
        this.routes = new RouteCache(context.types().limits(), clock);
    }

    public static Handshake of(AvroCodec codec) {
        AvroHttpContext context = AvroHttpContext.of(codec);
        return DefaultAvroCodec.of(codec)
                .attachment(Handshake.class, unused -> new Handshake(context, System::nanoTime));
    }

    /** The route and the address are worked out only for a call that has to do with Avro. An address may not be known yet. */
    public Call begin(Supplier<Route> route, Supplier<@Nullable URI> address, ResponseKind reading, HttpHeaders named) {
        Supplier<Route> once = new Lazy<>(route);
        BooleanSupplier excluded = () -> {
            URI uri = context.exact().hasExclusions() ? address.get() : null;
            return uri != null
                    && context.exact().isExcluded(uri.getHost(), Objects.requireNonNullElse(uri.getPath(), ""));
        };
        return new Call(
                context,
                routes,
                once,
                reading,
                named.getFirst(HttpHeaders.ACCEPT) != null
                        && !(reading == ResponseKind.MARKED
                                && Parameters.accepted(named).contains(Format.AVRO_KNOWING_NONE)),
                named.getFirst(HttpHeaders.ACCEPT_ENCODING) != null,
                excluded,
                new Lazy<>(() -> routes.schemas(once.get(), reading)),
                new Lazy<>(() -> routes.exact(once.get()).answers.takeTurn()
                        ? Optional.of(routes.schemas(once.get(), null))
                        : Optional.empty()));
    }

    public AvroHttpContext context() {
        return context;
    }
}
