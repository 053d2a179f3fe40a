package dev.avrohttp.internal.web.handshake;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.web.body.BodyCodec;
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
    private final BodyCodec bodies;
    private final RouteCache routes;

    /** The clock counts nanoseconds. */
    public Handshake(BodyCodec bodies, LongSupplier clock) {
        this.bodies = bodies;
        this.routes = new RouteCache(bodies.types().limits(), clock);
    }

    public static Handshake of(AvroCodec codec) {
        BodyCodec bodies = BodyCodec.of(codec);
        return DefaultAvroCodec.of(codec)
                .attachment(Handshake.class, unused -> new Handshake(bodies, System::nanoTime));
    }

    /** The route and the address are worked out only for a call that has to do with Avro. An address may not be known yet. */
    public Call begin(Supplier<Route> route, Supplier<@Nullable URI> address, Reading reading, HttpHeaders named) {
        Supplier<Route> once = new Lazy<>(route);
        BooleanSupplier excluded = () -> {
            URI uri = bodies.exact().hasExclusions() ? address.get() : null;
            return uri != null
                    && bodies.exact().isExcluded(uri.getHost(), Objects.requireNonNullElse(uri.getPath(), ""));
        };
        return new Call(
                bodies,
                routes,
                once,
                reading,
                named.getFirst(HttpHeaders.ACCEPT) != null
                        && !(reading == Reading.MARKED
                                && Parameters.accepted(named).contains(Format.AVRO_KNOWING_NONE)),
                named.getFirst(HttpHeaders.ACCEPT_ENCODING) != null,
                excluded,
                new Lazy<>(() -> routes.schemas(once.get(), reading)),
                new Lazy<>(() -> routes.exact(once.get()).answers.takeTurn()
                        ? Optional.of(routes.schemas(once.get(), null))
                        : Optional.empty()));
    }

    public BodyCodec bodies() {
        return bodies;
    }
}
