package dev.avrohttp.internal.web.server;

import dev.avrohttp.internal.codec.projection.FieldMask;
import dev.avrohttp.internal.codec.projection.Projectable;
import dev.avrohttp.internal.codec.projection.ProjectionCache;
import dev.avrohttp.internal.codec.projection.Projector;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.FieldReport;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.http.Offer;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * Decides whether one answer has only the fields that its caller reads. Whatever is in doubt, the answer is whole.
 *
 * @param obstacle why it has to be whole, if it has
 */
record AnswerProjector(
        ProjectionCache cache,
        Map<String, String> masks,
        FieldReport report,
        @Nullable String obstacle) implements Projector {

    /**
     * Is called before any header has been sent. Masks count only if the outermost filter has taken them.
     *
     * @param onlooker finds what could see the answer's bytes. It does not see the masks, and so might keep the answer for another caller.
     */
    static Projector of(
            AvroHttpContext context,
            ServerExchange exchange,
            HttpHeaders response,
            Function<ExactExchange, @Nullable Obstacle> onlooker) {
        ExactExchange exact = exchange.exact();
        if (exact == null || exact.offer().masks().isEmpty() || !Offer.allowsProjection(exchange.status())) {
            return Projector.NONE;
        }
        String obstacle = obstacle(exchange, response, onlooker.apply(exact));
        if (obstacle == null) {
            new AnswerPolicy(context, exchange).vary(response, Offer.HEADER);
            exact.keepVary();
        }
        return new AnswerProjector(
                context.projections(),
                exact.offer().masks(),
                exchange.row(context, false).fields(),
                obstacle);
    }

    private static @Nullable String obstacle(
            ServerExchange exchange, HttpHeaders response, @Nullable Obstacle onlooker) {
        if (onlooker != null) {
            return onlooker.text();
        }
        return exchange.hasValidator(response)
                ? "the application has set a header that describes the whole answer, such as an ETag or a digest"
                : null;
    }

    @Override
    public <W> @Nullable W project(Projectable<W> whole) {
        String text = masks.get(whole.schema().id());
        FieldMask mask = text == null ? null : cache.mask(whole, text);
        if (mask == null) {
            return null;
        }
        report.callerReads(mask, whole);
        if (mask.keepsAll()) {
            return null;
        }
        String reason = obstacle != null ? obstacle : whole.whyWhole();
        W writer = reason == null ? cache.writer(whole, mask) : null;
        if (writer == null) {
            report.stayedWhole(Objects.requireNonNullElse(reason, "too many new masks have come in a short time"));
        } else {
            report.projected();
        }
        return writer;
    }
}
