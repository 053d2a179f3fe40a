package dev.avrohttp.internal.web.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.client.Attempt.Change;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Offer;
import dev.avrohttp.internal.web.http.Parameters;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;

/**
 * A request that waits for its answer. A server asks for another form only with a 415, and only before a handler has run.
 *
 * @param coding the content coding that its body has
 * @param listsIds whether it has told the server which schemas it knows
 * @param offersCodings whether the handshake has set {@code Accept-Encoding}
 */
public record SentAttempt(Attempt attempt, ContentCoding coding, boolean listsIds, boolean offersCodings, Offer offer) {

    /** How version 0.1.0 refuses a content coding. It sends no {@code Accept-Encoding}. */
    private static final List<String> OLD_REFUSALS = List.of(
            "\"detail\":\"Expected the content encoding gzip or zstd",
            "\"detail\":\"Expected a compression whose library is present");

    private static final int MAX_REFUSAL = 2048;

    /** Whether the handshake has anything to do with this call. */
    public boolean isActive() {
        return listsIds
                || attempt.avro() != null
                || !offer.isEmpty()
                || (attempt.call().context().exact().isAutomatic()
                        && attempt.call().context().report().isEnabled());
    }

    /** Whether {@link #next} needs to see this answer's body, which is then known to be short. */
    public boolean needsBody(HttpStatusCode status, HttpHeaders response) {
        return isRefusal(status)
                && !coding.isUniversal()
                && MediaType.APPLICATION_PROBLEM_JSON.equalsTypeAndSubtype(Format.contentType(response))
                && response.getContentLength() > 0
                && response.getContentLength() <= MAX_REFUSAL;
    }

    /** Learns from an answer, and returns the attempt that it asks for, or null if it ends the call. */
    public @Nullable Attempt next(HttpStatusCode status, HttpHeaders response, byte @Nullable [] body) {
        Payload payload = attempt.payload();
        Attempt next = null;
        if (payload != null && payload.value() != null) {
            next = isRefusal(status) ? afterRefusal(payload, response, body) : null;
            if (next == null) {
                learn(status, response);
            }
        }
        if (next == null && status.is2xxSuccessful() && !ExactHeaders.isExact(response)) {
            noteOtherAnswer(response);
        }
        return next;
    }

    private void noteOtherAnswer(HttpHeaders response) {
        Call call = attempt.call();
        if (offer.answer()) {
            call.exactRoute().answers.record(false);
        }
        if (call.context().report().isEnabled()
                && call.reading() != ResponseKind.RECORDS
                && Format.of(Format.contentType(response)) == Format.JSON) {
            boolean text = call.reading() == ResponseKind.OTHER || call.reading() == ResponseKind.BYTES;
            call.row(false)
                    .stayedJson(
                            offer.answer()
                                    ? JsonReason.ANSWERED_JSON
                                    : text
                                            ? JsonReason.READER
                                            : call.excluded().getAsBoolean() ? JsonReason.EXCLUDED : null);
        }
    }

    private @Nullable Attempt afterRefusal(Payload payload, HttpHeaders response, byte @Nullable [] body) {
        Call call = attempt.call();
        BodyWriter writer = attempt.avro();
        boolean invited = ExactHeaders.says(response, ExactHeaders.INVITED);
        if (attempt.json() && (invited || ExactHeaders.says(response, ExactHeaders.READ))) {
            return null;
        }
        Attempt.Exact exact = attempt.exact();
        if (exact != null && !exact.container() && ExactHeaders.says(response, ExactHeaders.SCHEMA)) {
            call.routes().markSchemaRefused(call.route().get());
            return attempt.asJson(Change.CONTAINER, new Attempt.Exact(exact.written(), true, exact.coding()));
        }
        if (exact != null) {
            call.exactRoute().setInvited(false);
            call.row(true).stayedJson(JsonReason.REFUSED);
            call.routes().forgetCodings(call.route().get());
            return attempt.asJson(Change.NOT_EXACT, null);
        }
        if (writer == null) {
            return null;
        }
        Attempt next = attempt.json() || invited ? null : inAnotherEncoding(writer, response, body);
        if (next != null || !payload.isFormatOpen() || !asksForOtherFormat(response)) {
            return next;
        }
        if (attempt.json()) {
            return attempt.asAvro(Change.TO_AVRO, writer);
        }
        if (invited) {
            call.exactRoute().setInvited(true);
            call.routes().markJsonOnly(call.route().get(), true);
        }
        return attempt.asJson(
                Change.TO_JSON,
                invited && payload.exact() != null && !call.excluded().getAsBoolean()
                        ? RequestPolicy.exact(call, payload)
                        : null);
    }

    private static boolean isRefusal(HttpStatusCode status) {
        return status.isSameCodeAs(HttpStatus.UNSUPPORTED_MEDIA_TYPE);
    }

    private @Nullable Attempt inAnotherEncoding(BodyWriter writer, HttpHeaders response, byte @Nullable [] body) {
        Call call = attempt.call();
        if (writer.framing() != Framing.CONTAINER && asksForContainer(response)) {
            call.routes().markSchemaRefused(call.route().get());
            call.context().listener().handshake(Side.CLIENT, true);
            return attempt.asAvro(Change.CONTAINER, writer.asContainer());
        }
        boolean offers = response.getFirst(HttpHeaders.ACCEPT_ENCODING) != null;
        List<ContentCoding> offered =
                offers ? call.context().codings().listedBy(response) : List.of(ContentCoding.GZIP);
        boolean refused = offers || (body != null && OLD_REFUSALS.stream().anyMatch(new String(body, UTF_8)::contains));
        if (!refused
                || offered.contains(coding)
                || coding.compression == null
                || writer.codingIsSet()
                || attempt.changes().contains(Change.CODING)) {
            return null;
        }
        call.routes().markCodingRefused(call.route().get(), offered);
        // Behind a balancer the retry may reach a third kind of instance, and all of them read gzip.
        return attempt.asAvro(Change.CODING, writer.with(coding.isUniversal() ? offered.get(0) : ContentCoding.GZIP));
    }

    private static boolean asksForContainer(HttpHeaders response) {
        return Parameters.accepted(response).stream().anyMatch(Parameters::isContainer);
    }

    /** Spring Boot's WebFlux and many other servers refuse a type with no Accept, which counts as a wildcard. */
    private boolean asksForOtherFormat(HttpHeaders response) {
        List<MediaType> read = Parameters.accepted(response);
        boolean readsJson = read.stream().anyMatch(type -> type.includes(MediaType.APPLICATION_JSON));
        return !attempt.changes().contains(Change.TO_AVRO)
                && !attempt.changes().contains(Change.TO_JSON)
                && (attempt.json()
                        ? !readsJson && read.stream().anyMatch(type -> Format.of(type) == Format.AVRO)
                        : readsJson);
    }

    private void learn(HttpStatusCode status, HttpHeaders response) {
        RouteCache routes = attempt.call().routes();
        Route route = attempt.call().route().get();
        BodyWriter writer = attempt.avro();
        Attempt.Exact exact = attempt.exact();
        if (attempt.json() && offer.request()) {
            boolean invited = ExactHeaders.says(response, ExactHeaders.INVITED);
            attempt.call().exactRoute().setInvited(invited);
            if (exact != null || !invited || attempt.changes().contains(Change.NOT_EXACT)) {
                attempt.call().exactRoute().requests.record(exact != null && invited);
            }
        }
        if (attempt.changes().contains(Change.TO_AVRO) && !isRefusal(status)) {
            routes.markAvroOnly(route);
        } else if (attempt.changes().contains(Change.TO_JSON) && !isRefusal(status) && !routes.isJsonOnly(route)) {
            routes.markJsonOnly(route, response.getFirst(ExactHeaders.REQUEST) != null);
        }
        if (exact == null && (attempt.json() || writer == null)) {
            return;
        }
        if (exact != null ? !exact.container() : writer != null && writer.framing() != Framing.CONTAINER) {
            routes.markSchemaAccepted(route);
        }
        if (response.getFirst(HttpHeaders.ACCEPT_ENCODING) != null) {
            routes.markCodingsOffered(route, attempt.call().context().codings().listedBy(response));
        } else if (isRefusal(status) && !coding.isUniversal()) {
            routes.markCodingRefused(route, List.of(ContentCoding.GZIP));
        } else if (status.isSameCodeAs(HttpStatus.BAD_REQUEST) && writer != null && writer.format() != Format.AVRO) {
            // This is how a server that has lost the starter answers compressed JSON.
            routes.forgetCodings(route);
        }
    }

    /** The answer as its reader sees it, where it needs no {@link ResponseRestorer}. */
    public Answer answer() {
        return new Answer(this, null, null, -1, null);
    }
}
