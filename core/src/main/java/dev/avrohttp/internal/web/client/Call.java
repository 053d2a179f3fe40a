package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.RouteReport;
import dev.avrohttp.internal.web.body.Side;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.springframework.http.HttpHeaders;

/**
 * What is fixed about a call before anything is sent. Its stages are {@link Attempt}, {@link SentAttempt} and {@link Answer}.
 *
 * @param namesAccept whether the caller has set {@code Accept}
 * @param namesCodings whether the caller has set {@code Accept-Encoding}, and so undoes a coding itself
 * @param excluded whether its address is excluded from automatic mode
 * @param known the schemas that the route has answered with. The call holds them, whatever the caches drop meanwhile.
 * @param knownExact the same in the exact form; none if it is not this call's turn to offer that
 */
public record Call(
        AvroHttpContext context,
        RouteCache routes,
        Supplier<Route> route,
        ResponseKind reading,
        boolean namesAccept,
        boolean namesCodings,
        BooleanSupplier excluded,
        Supplier<List<WriterSchema>> known,
        Supplier<Optional<List<WriterSchema>>> knownExact) {

    /** The first attempt of a call whose body the library writes. */
    public Attempt with(Payload payload, HttpHeaders headers) {
        return RequestPolicy.firstAttempt(this, payload, headers);
    }

    /** The only attempt of a call that has no body, or one that another converter writes. */
    public Attempt withoutPayload() {
        return new Attempt(this, null, null, false, null, false, Set.of());
    }

    ExactRoute exactRoute() {
        return routes.exact(route.get());
    }

    RouteReport.Row row(boolean request) {
        return context.report().isEnabled()
                ? context.report().row(Side.CLIENT, "", exactRoute().shown, request)
                : RouteReport.Row.NONE;
    }
}
