package dev.avrohttp.internal.web.server;

import dev.avrohttp.internal.codec.binary.PieceOutput;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.exact.jackson.SpringJsonCodecs;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.ExactFraming;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.RouteReport;
import dev.avrohttp.internal.web.body.Sampler;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.body.SizeCheck;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Offer;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.method.HandlerMethod;

/** Decides whether a server answers in the exact form. */
public record ExactAnswerPolicy(AvroHttpContext context, ServerExchange exchange, Offer offer) {
    private static final int MARKED_HEADER_BYTES = 56;

    /**
     * Returns null if the caller has not offered the exact form for this answer, which is then counted as JSON. The offer counts only if
     * the outermost filter has taken it.
     */
    public static @Nullable ExactAnswerPolicy of(
            AvroHttpContext context, ServerExchange exchange, @Nullable MediaType selected) {
        ExactExchange exact = exchange.exact();
        Offer offer = exact == null ? Offer.NONE : exact.offer();
        // An error is read by other code than a good answer is, and often as text.
        if (!(context.automatic().isEnabled() || offer.json())
                || exchange.status() / 100 != 2
                || exchange.method().equals("HEAD")
                || !ExactHeaders.standsInFor(selected)) {
            return null;
        }
        if (!offer.answer()) {
            exchange.row(context, false).stayedJson(JsonReason.NOT_OFFERED);
            return null;
        }
        return new ExactAnswerPolicy(context, exchange, offer);
    }

    /**
     * Returns what to send in place of the JSON that Spring has chosen.
     *
     * @param json the converter or the encoder that would write it
     * @param known what the web stack knows to keep this answer JSON, if anything
     * @param overflow takes the JSON of an answer that the account cannot hold
     */
    public AnswerForm answer(
            Object value,
            Type declared,
            @Nullable Object json,
            @Nullable Obstacle known,
            HttpHeaders response,
            MemoryAccount account,
            PieceOutput.@Nullable Target overflow) {
        RouteReport.Row row = exchange.row(context, false);
        Obstacle obstacle = obstacle(json, known, response);
        if (obstacle != null) {
            row.stayedJson(obstacle);
            return AnswerForm.JSON;
        }
        try {
            ExactFraming exact = context.exact();
            Method owner = exchange.handler() instanceof HandlerMethod method ? method.getMethod() : null;
            ExactWriter writer = exact.jackson().writer(json, value, declared, owner, offer.text());
            Sampler sampler = exact.samplerOf(exchange.pattern());
            WriteConditions conditions = new WriteConditions(
                    exact.limits().within(offer.limits()),
                    account,
                    overflow,
                    sampler::takeTurn,
                    AnswerProjector.of(context, exchange, response, checked -> null));
            return frame(exact.write(writer, value, conditions, Side.SERVER), sampler, row, response, account);
        } catch (JsonReason.StaysJson staysJson) {
            row.stayedJson(Obstacle.of(staysJson));
            Object written = staysJson.written();
            return written == null ? AnswerForm.JSON : new AnswerForm.WrittenJson(written);
        }
    }

    private ExactAnswer frame(
            ExactWriter.Written written,
            Object route,
            RouteReport.Row row,
            HttpHeaders response,
            MemoryAccount account) {
        // A projected body cannot be compared with the whole. A caller needs one whole body to work out its mask.
        ExactSchema schema = written.datum().schema();
        boolean teaches = offer.lacksMaskFor(schema.id())
                && !ExactFraming.isSmall(written)
                && schema.fields().takesMask();
        boolean hasToGain = !written.isProjected() && !teaches;
        if (hasToGain) {
            ExactFraming.requireQuicker(written);
        }
        boolean compresses = context.compresses(Side.SERVER);
        ContentCoding coding =
                compresses ? context.codings().acceptedBy(exchange.requestHeaders()) : ContentCoding.IDENTITY;
        // A caller works a projection's schema out for itself.
        boolean container = !written.hasProjectedSchema() && !offer.ids().contains(schema.id());
        boolean gzipped = coding.compression != null && context.exact().isGzippedAsJson(written);
        SizeCheck.Baseline json = new SizeCheck.Baseline(route, headerBytes(compresses), gzipped);
        EncodedBody encoded;
        try {
            encoded = context.exact().encodeAnswer(written, container, coding, json, hasToGain, row, account);
        } catch (Fault noMemory) {
            throw JsonReason.MEMORY.exception(written.asJson());
        }
        // JSON needs no such line: a cache may give it to any caller.
        String vary = compresses ? Offer.HEADER + ", Accept-Encoding" : Offer.HEADER;
        new AnswerPolicy(context, exchange).vary(response, vary);
        return new ExactAnswer(encoded, written.datum(), vary);
    }

    /** What a warm call spends on headers for this answer. For a marked class, the caller has named Avro in {@code Accept} too. */
    private int headerBytes(boolean compresses) {
        return Format.EXACT.addedHeaderBytes(false)
                + offer.bytesBeyondOneId()
                + (offer.json() ? MARKED_HEADER_BYTES : 0)
                + (compresses ? ", Accept-Encoding".length() : 0);
    }

    private @Nullable Obstacle obstacle(@Nullable Object json, @Nullable Obstacle known, HttpHeaders response) {
        Obstacle address = exchange.checkAddress(context);
        if (address != null) {
            return address;
        }
        if (exchange.hasValidator(response)) {
            return Obstacle.of(JsonReason.VALIDATOR);
        }
        if (json == null || !SpringJsonCodecs.contains(json.getClass())) {
            return Obstacle.of(JsonReason.CONVERTER);
        }
        return known;
    }
}
