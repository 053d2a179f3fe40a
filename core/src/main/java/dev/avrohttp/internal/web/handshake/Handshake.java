package dev.avrohttp.internal.web.handshake;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.DefaultAvroCodec;
import dev.avrohttp.internal.codec.bytes.Lazy;
import dev.avrohttp.internal.web.body.BodyCodec;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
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

    /** The route is worked out only for a call that has to do with Avro. */
    public Call begin(Supplier<Route> route, Reading reading, HttpHeaders named) {
        Supplier<Route> once = new Lazy<>(route);
        return new Call(
                bodies,
                routes,
                once,
                reading,
                named.getFirst(HttpHeaders.ACCEPT_ENCODING) != null,
                new Lazy<>(() -> routes.schemas(once.get(), reading)));
    }

    public BodyCodec bodies() {
        return bodies;
    }
}
