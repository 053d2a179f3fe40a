package dev.avrohttp.internal.web.handshake;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.handshake.Attempt.Change;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.Format;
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
public record SentAttempt(Attempt attempt, ContentCoding coding, boolean listsIds, boolean offersCodings) {

    /** How version 0.1.0 refuses a content coding. It sends no {@code Accept-Encoding}. */
    private static final List<String> OLD_REFUSALS = List.of(
            "\"detail\":\"Expected the content encoding gzip or zstd",
            "\"detail\":\"Expected a compression whose library is present");

    private static final int MAX_REFUSAL = 2048;

    /** Whether the handshake has anything to do with this call. */
    public boolean isActive() {
        return listsIds || attempt.avro() != null;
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
        BodyWriter writer = attempt.avro();
        if (payload == null || payload.value() == null || writer == null) {
            return null;
        }
        Attempt next = null;
        if (isRefusal(status)) {
            next = attempt.json() ? null : inAnotherEncoding(writer, response, body);
            if (next == null && payload.isFormatOpen() && asksForOtherFormat(response)) {
                next = attempt.after(Change.FORMAT, writer);
            }
        }
        if (next == null) {
            learn(writer, status, response);
        }
        return next;
    }

    private static boolean isRefusal(HttpStatusCode status) {
        return status.isSameCodeAs(HttpStatus.UNSUPPORTED_MEDIA_TYPE);
    }

    private @Nullable Attempt inAnotherEncoding(BodyWriter writer, HttpHeaders response, byte @Nullable [] body) {
        Call call = attempt.call();
        if (writer.framing() != Framing.CONTAINER && asksForContainer(response)) {
            call.routes().markSchemaRefused(call.route().get());
            call.bodies().listener().handshake(Side.CLIENT, true);
            return attempt.after(Change.CONTAINER, writer.asContainer());
        }
        boolean offers = response.getFirst(HttpHeaders.ACCEPT_ENCODING) != null;
        List<ContentCoding> offered = offers ? call.bodies().codings().listedBy(response) : List.of(ContentCoding.GZIP);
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
        return attempt.after(Change.CODING, writer.with(coding.isUniversal() ? offered.get(0) : ContentCoding.GZIP));
    }

    private static boolean asksForContainer(HttpHeaders response) {
        return Parameters.accepted(response).stream().anyMatch(Parameters::isContainer);
    }

    /** Spring Boot's WebFlux and many other servers refuse a type with no Accept, which counts as a wildcard. */
    private boolean asksForOtherFormat(HttpHeaders response) {
        List<MediaType> read = Parameters.accepted(response);
        boolean readsJson = read.stream().anyMatch(type -> type.includes(MediaType.APPLICATION_JSON));
        return !attempt.changes().contains(Change.FORMAT)
                && (attempt.json()
                        ? !readsJson && read.stream().anyMatch(type -> Format.of(type) == Format.AVRO)
                        : readsJson);
    }

    private void learn(BodyWriter writer, HttpStatusCode status, HttpHeaders response) {
        RouteCache routes = attempt.call().routes();
        Route route = attempt.call().route().get();
        if (attempt.json()) {
            if (attempt.changes().contains(Change.FORMAT) && !isRefusal(status)) {
                routes.markJsonOnly(route);
            }
            return;
        }
        if (writer.framing() != Framing.CONTAINER) {
            routes.markSchemaAccepted(route);
        }
        if (response.getFirst(HttpHeaders.ACCEPT_ENCODING) != null) {
            routes.markCodingsOffered(route, attempt.call().bodies().codings().listedBy(response));
        } else if (isRefusal(status) && !coding.isUniversal()) {
            routes.markCodingRefused(route, List.of(ContentCoding.GZIP));
        } else if (status.isSameCodeAs(HttpStatus.BAD_REQUEST) && writer.format() != Format.AVRO) {
            // This is how a server that has lost the starter answers compressed JSON.
            routes.forgetCodings(route);
        }
    }

    /** The answer as its reader sees it, where it needs no {@link ResponseRestorer}. */
    public Answer answer() {
        return new Answer(this, null, null, -1);
    }
}
