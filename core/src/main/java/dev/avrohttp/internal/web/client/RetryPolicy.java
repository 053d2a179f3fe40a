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
import dev.avrohttp.internal.web.http.Parameters;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;

/**
 * Decides what follows from the answer to one attempt. A server asks for another form only with a 415, and only before a handler has run.
 *
 * @param coding the content coding that the body had
 * @param asked whether the request has asked to be invited
 * @param redirected whether the HTTP client has sent the body more than once. A handler may then have run, whoever refuses it now.
 */
record RetryPolicy(
        ClientCall call,
        Attempt sent,
        ContentCoding coding,
        boolean asked,
        boolean redirected,
        HttpStatusCode status,
        HttpHeaders response) {
    /** How version 0.1.0 refuses a content coding. It sends no {@code Accept-Encoding}. */
    private static final List<String> OLD_REFUSALS = List.of(
            "\"detail\":\"Expected the content encoding gzip or zstd",
            "\"detail\":\"Expected a compression whose library is present");

    private static final int MAX_REFUSAL = 2048;

    /** Whether an answer may be such a refusal. */
    static boolean mayRefuseCoding(HttpStatusCode status, HttpHeaders response) {
        return status.isSameCodeAs(HttpStatus.UNSUPPORTED_MEDIA_TYPE)
                && MediaType.APPLICATION_PROBLEM_JSON.equalsTypeAndSubtype(Format.contentType(response))
                && response.getContentLength() > 0
                && response.getContentLength() <= MAX_REFUSAL;
    }

    /** Returns the attempt that the answer asks for, or null if it ends the call. */
    @Nullable
    Attempt next(byte @Nullable [] body) {
        Attempt next = isRefusal() && !redirected ? afterRefusal(body) : null;
        if (next == null) {
            learnFormat();
            if (!(sent.form() instanceof Form.Json)) {
                learnEncoding();
            }
        }
        if (redirected) {
            // A refusal on such a route ends its call, so later calls give as little cause for one as they can.
            call.route().forgetSentSchemas();
            call.route().markJsonOnly();
        }
        return next;
    }

    private boolean isRefusal() {
        return status.isSameCodeAs(HttpStatus.UNSUPPORTED_MEDIA_TYPE);
    }

    private boolean says(String word) {
        return ExactHeaders.says(response, word);
    }

    private @Nullable Attempt afterRefusal(byte @Nullable [] body) {
        if (sent.form() instanceof Form.Avro avro) {
            Attempt next = says(ExactHeaders.INVITED) ? null : inAnotherEncoding(avro.writer(), body);
            return next == null && mayChangeFormat() && readsJson() ? withMeaningOfJson() : next;
        }
        if (says(ExactHeaders.INVITED) || says(ExactHeaders.READ)) {
            // The handler has had the body, so this 415 is its own.
            return null;
        }
        if (sent.form() instanceof Form.Exact exact) {
            return afterExact(exact);
        }
        BodyWriter writer = sent.avro();
        return writer != null && mayChangeFormat() && !readsJson() && RequestPolicy.acceptsAvro(response)
                ? sent.then(Change.TO_AVRO, new Form.Avro(writer))
                : null;
    }

    private Attempt afterExact(Form.Exact exact) {
        RouteState route = call.route();
        if (!exact.container() && says(ExactHeaders.SCHEMA)) {
            route.markSchemaRefused();
            return sent.then(Change.CONTAINER, new Form.Exact(exact.written(), true, exact.coding()));
        }
        route.setInvited(false);
        route.forgetCodings();
        call.row(true).stayedJson(JsonReason.REFUSED);
        return sent.then(Change.NOT_EXACT, exact.asJson());
    }

    private Attempt withMeaningOfJson() {
        if (!says(ExactHeaders.INVITED)) {
            return sent.then(Change.TO_JSON, Form.JSON);
        }
        call.route().setInvited(true);
        call.route().markJsonOnly();
        return sent.then(
                Change.TO_JSON,
                sent.asks() && call.checkAddress() == null
                        ? RequestPolicy.exactOrJson(call, sent.payload())
                        : Form.JSON);
    }

    private boolean mayChangeFormat() {
        return sent.payload().isFormatOpen() && !sent.has(Change.TO_AVRO) && !sent.has(Change.TO_JSON);
    }

    /** Spring Boot's WebFlux and many other servers refuse a type with no Accept, which counts as a wildcard. */
    private boolean readsJson() {
        return Parameters.accepted(response).stream().anyMatch(type -> type.includes(MediaType.APPLICATION_JSON));
    }

    private @Nullable Attempt inAnotherEncoding(BodyWriter writer, byte @Nullable [] body) {
        if (writer.framing() != Framing.CONTAINER
                && Parameters.accepted(response).stream().anyMatch(Parameters::isContainer)) {
            call.route().markSchemaRefused();
            call.context.listener().handshake(Side.CLIENT, true);
            return sent.then(Change.CONTAINER, new Form.Avro(writer.asContainer()));
        }
        boolean offers = response.getFirst(HttpHeaders.ACCEPT_ENCODING) != null;
        List<ContentCoding> offered = offers ? call.context.codings().listedBy(response) : List.of(ContentCoding.GZIP);
        boolean refused = offers || (body != null && OLD_REFUSALS.stream().anyMatch(new String(body, UTF_8)::contains));
        if (!refused
                || offered.contains(coding)
                || coding.compression == null
                || writer.codingIsSet()
                || sent.has(Change.CODING)) {
            return null;
        }
        call.route().markCodingRefused(offered);
        // Behind a balancer the retry may reach a third kind of instance, and all of them read gzip.
        return sent.then(
                Change.CODING, new Form.Avro(writer.with(coding.isUniversal() ? offered.get(0) : ContentCoding.GZIP)));
    }

    private void learnFormat() {
        RouteState route = call.route();
        boolean exact = sent.form() instanceof Form.Exact;
        if (exact || (asked && sent.form() instanceof Form.Json)) {
            boolean invited = says(ExactHeaders.INVITED) && !redirected;
            route.setInvited(invited);
            // A first container says nothing yet. A server that keeps asking for the schema is better sent JSON.
            if (!invited
                    || sent.has(Change.NOT_EXACT)
                    || (route.hasRefusedSchema() && sent.form() instanceof Form.Exact form && form.container())) {
                route.requests.record(false);
            } else if (sent.form() instanceof Form.Exact form && !form.container()) {
                route.requests.record(true);
            }
        }
        if (sent.has(Change.TO_AVRO) && !isRefusal()) {
            route.markAvroOnly();
        } else if (sent.has(Change.TO_JSON) && !isRefusal() && !route.isJsonOnly()) {
            route.markJsonOnly();
            if (response.getFirst(ExactHeaders.REQUEST) == null) {
                call.handshake.logJsonOnly(route.route);
            }
        }
    }

    private void learnEncoding() {
        RouteState route = call.route();
        BodyWriter writer = sent.form() instanceof Form.Avro avro ? avro.writer() : null;
        if (writer != null ? writer.framing() != Framing.CONTAINER : !((Form.Exact) sent.form()).container()) {
            route.markSchemaAccepted();
        }
        if (response.getFirst(HttpHeaders.ACCEPT_ENCODING) != null) {
            route.markCodingsOffered(call.context.codings().listedBy(response));
        } else if (isRefusal() && !coding.isUniversal()) {
            route.markCodingRefused(List.of(ContentCoding.GZIP));
        } else if (status.isSameCodeAs(HttpStatus.BAD_REQUEST) && writer != null && writer.format() != Format.AVRO) {
            // This is how a server that has lost the starter answers compressed JSON.
            route.forgetCodings();
        }
    }
}
