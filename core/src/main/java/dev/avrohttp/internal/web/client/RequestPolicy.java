package dev.avrohttp.internal.web.client;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Offer;
import dev.avrohttp.internal.web.http.Parameters;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** Decides what a client sends and what it asks for. No writer stands for JSON, which the application's own converter writes. */
public final class RequestPolicy {
    /** The wildcard is for answers that are no records. A quality on it would cost Spring's negotiation more than the codec takes. */
    private static final String AVRO_FIRST = AvroMediaTypes.APPLICATION_AVRO_VALUE + ", */*";

    /** A server answers a bare wildcard in the request's format. Naming JSON stops that, and the low quality changes nothing else. */
    private static final String AS_WITHOUT_AVRO = "*/*, application/json;q=0.9";

    private RequestPolicy() {}

    /** For a part of a multipart body. */
    public static @Nullable BodyWriter forPart(AvroHttpContext context, Side side, Payload payload) {
        MediaType usual = side == Side.SERVER ? MediaType.APPLICATION_JSON : AvroMediaTypes.APPLICATION_AVRO;
        return staysJson(payload, false)
                ? null
                : BodyWriter.part(context, side, payload.type(), Objects.requireNonNullElse(payload.named(), usual));
    }

    /** A client with no handshake sends a container, and asks for one. */
    public static @Nullable BodyWriter withoutHandshake(AvroHttpContext context, Payload payload, HttpHeaders headers) {
        if (staysJson(payload, false)) {
            return null;
        }
        BodyWriter writer = writer(context, payload, headers, List::of).withSchema();
        if (writer.format() == Format.AVRO && headers.getFirst(HttpHeaders.ACCEPT) == null) {
            headers.set(HttpHeaders.ACCEPT, AVRO_FIRST);
        }
        changeBinaryTypes(
                headers,
                type -> Parameters.get(type, Parameters.KNOWN) == null
                        ? Parameters.with(type, Parameters.FRAMING, Framing.CONTAINER.parameter())
                        : type);
        return writer;
    }

    static Attempt firstAttempt(Call call, Payload payload, HttpHeaders headers) {
        RouteCache routes = call.routes();
        Route route = call.route().get();
        BodyWriter writer = staysJson(payload, payload.value() != null)
                ? null
                : writer(call.context(), payload, headers, () -> routes.codings(route))
                        .countedIn(call.row(true));
        boolean open = payload.isFormatOpen() && !routes.isAvroOnly(route);
        boolean automatic = call.context().exact().isAutomatic();
        if (writer == null
                || (open
                        && (automatic
                                || routes.isJsonOnly(route)
                                || call.exactRoute().isInvited()))) {
            // A caller that has set a coding has its own plans for the bytes.
            boolean asks = payload.exact() != null
                    && headers.getFirst(HttpHeaders.CONTENT_ENCODING) == null
                    && !call.excluded().getAsBoolean()
                    && call.exactRoute().requests.takeTurn();
            boolean invited = asks && call.exactRoute().isInvited();
            Attempt.Exact exact = invited ? exact(call, payload) : null;
            if (!invited) {
                call.row(true)
                        .stayedJson(
                                payload.exact() == null
                                        ? JsonReason.VIEW
                                        : call.excluded().getAsBoolean()
                                                ? JsonReason.EXCLUDED
                                                : JsonReason.NOT_OFFERED);
            }
            return new Attempt(call, payload, writer, true, exact, asks && invited == (exact != null), Set.of());
        }
        boolean container = payload.value() != null
                && writer.format() == Format.AVRO
                && writer.framing() == null
                && routes.takeContainerTurn(route);
        return new Attempt(call, payload, container ? writer.asContainer() : writer, false, null, open, Set.of());
    }

    /** Returns null for a body that is better sent as JSON. */
    static Attempt.@Nullable Exact exact(Call call, Payload payload) {
        Route route = call.route().get();
        try {
            ExactWriter.Written written =
                    Objects.requireNonNull(payload.exact()).get();
            boolean container =
                    call.exactRoute().addSchema(written.datum().schema().id())
                            || call.routes().takeContainerTurn(route);
            return new Attempt.Exact(
                    written,
                    container,
                    !call.context().compresses(Side.CLIENT)
                            ? ContentCoding.IDENTITY
                            : call.routes().codings(route).stream().findFirst().orElse(ContentCoding.GZIP));
        } catch (JsonReason.StaysJson staysJson) {
            call.exactRoute().requests.record(false);
            call.row(true).stayedJson(staysJson.reason());
            return null;
        }
    }

    /** The library chooses Avro for a marked class only where a refusal can be followed with JSON. */
    private static boolean staysJson(Payload payload, boolean canSendAgain) {
        return payload.notAvro() || (payload.isFormatOpen() && !(canSendAgain && payload.fits()));
    }

    /** Whoever reads binary Avro has gzip. JSON may go to any server, and so is compressed only once the route has offered a coding. */
    private static BodyWriter writer(
            AvroHttpContext context, Payload payload, HttpHeaders headers, Supplier<List<ContentCoding>> offered) {
        MediaType type = Objects.requireNonNullElse(payload.named(), AvroMediaTypes.APPLICATION_AVRO);
        ContentCoding coding = !context.compresses(Side.CLIENT)
                ? ContentCoding.IDENTITY
                : offered.get().stream()
                        .findFirst()
                        .orElse(Format.of(type) == Format.AVRO ? ContentCoding.GZIP : ContentCoding.IDENTITY);
        return BodyWriter.of(context, Side.CLIENT, payload.type(), type, null, headers, coding);
    }

    /** Sets the headers that ask for the answer. Doing so again changes nothing. */
    static SentAttempt ask(Attempt attempt, ContentCoding coding, HttpHeaders headers, boolean bodiless) {
        Call call = attempt.call();
        String accept = headers.getFirst(HttpHeaders.ACCEPT) == null ? defaultAccept(attempt, bodiless) : null;
        if (accept != null) {
            headers.set(HttpHeaders.ACCEPT, accept);
        }
        boolean takesOffers = call.reading().takesOffers();
        boolean listsIds = takesOffers
                && changeBinaryTypes(
                        headers,
                        type -> Parameters.with(
                                type, Parameters.KNOWN, ids(call.known().get())));
        Offer offer = offer(attempt);
        offer.writeTo(headers);
        boolean offersCodings = (offer.answer() || (takesOffers && (listsIds || attempt.avro() != null)))
                && call.context().compresses(Side.CLIENT)
                && !call.namesCodings();
        if (offersCodings && headers.getFirst(HttpHeaders.ACCEPT_ENCODING) == null) {
            headers.set(HttpHeaders.ACCEPT_ENCODING, call.context().codings().clientAcceptEncoding());
        }
        return new SentAttempt(attempt, coding, listsIds, offersCodings, offer);
    }

    /** Whoever reads the answer can be given its JSON, so an offer is made wherever it may gain. */
    private static Offer offer(Attempt attempt) {
        Call call = attempt.call();
        ResponseKind reading = call.reading();
        boolean json = reading == ResponseKind.MARKED && !call.namesAccept();
        boolean automatic = call.context().exact().isAutomatic()
                && (reading == ResponseKind.MARKED
                        || reading == ResponseKind.OBJECTS
                        || reading == ResponseKind.UNKNOWN);
        if (!json && !automatic && !attempt.asks()) {
            return Offer.NONE;
        }
        boolean excluded = call.excluded().getAsBoolean();
        Optional<List<WriterSchema>> known = (json || automatic) && !excluded && !call.namesCodings()
                ? call.knownExact().get()
                : Optional.empty();
        return new Offer(
                attempt.asks() && !(excluded && attempt.json()),
                json,
                known.isPresent(),
                reading == ResponseKind.UNKNOWN,
                known.orElse(List.of()).stream().map(WriterSchema::id).toList(),
                call.context().exact().limits());
    }

    /** This depends on the call alone, and not on the form that its body takes in one attempt. */
    private static @Nullable String defaultAccept(Attempt attempt, boolean bodiless) {
        ResponseKind reading = attempt.call().reading();
        if (attempt.payload() == null
                || attempt.avro() == null
                || attempt.avro().format() != Format.AVRO) {
            return bodiless && reading.isAvro() ? AVRO_FIRST : null;
        }
        boolean open = attempt.payload().isFormatOpen();
        return switch (reading) {
            case RECORDS, MARKED -> AVRO_FIRST;
            case OBJECTS, OTHER -> AS_WITHOUT_AVRO;
            case BYTES -> open ? AS_WITHOUT_AVRO : null;
            case UNKNOWN -> open ? AS_WITHOUT_AVRO : AVRO_FIRST;
        };
    }

    private static String ids(List<WriterSchema> schemas) {
        return schemas.isEmpty()
                ? "none"
                : schemas.stream().map(WriterSchema::id).collect(Collectors.joining("."));
    }

    /** Changes the binary Avro entries of Accept that have no framing, and returns whether Accept names binary Avro at all. */
    private static boolean changeBinaryTypes(HttpHeaders headers, UnaryOperator<MediaType> change) {
        List<MediaType> accepted = Parameters.accepted(headers);
        if (accepted.stream().noneMatch(type -> Format.of(type) == Format.AVRO)) {
            return false;
        }
        List<MediaType> changed = accepted.stream()
                .map(type -> Format.of(type) == Format.AVRO && Parameters.get(type, Parameters.FRAMING) == null
                        ? change.apply(type)
                        : type)
                .toList();
        if (!changed.equals(accepted)) {
            headers.setAccept(changed);
        }
        return true;
    }
}
