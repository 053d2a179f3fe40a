package dev.avrohttp.internal.web.handshake;

import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.web.body.BodyCodec;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.springframework.http.HttpHeaders;

/**
 * What is fixed about a call before anything is sent. Its stages are {@link Attempt}, {@link SentAttempt} and {@link Answer}.
 *
 * @param namesCodings whether the caller has set {@code Accept-Encoding}, and so undoes a coding itself
 * @param known the schemas that the route has answered with. The call holds them, whatever the caches drop meanwhile.
 */
public record Call(
        BodyCodec bodies,
        RouteCache routes,
        Supplier<Route> route,
        Reading reading,
        boolean namesCodings,
        Supplier<List<WriterSchema>> known) {

    /** The first attempt of a call whose body the library writes. */
    public Attempt with(Payload payload, HttpHeaders headers) {
        return RequestPolicy.firstAttempt(this, payload, headers);
    }

    /** The only attempt of a call that has no body, or one that another converter writes. */
    public Attempt withoutPayload() {
        return new Attempt(this, null, null, false, Set.of());
    }
}
