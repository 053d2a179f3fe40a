package dev.avrohttp.internal.web.client;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyWriter;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.ExactFraming;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Parameters;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** Decides what a client first sends, and what it asks for. A null writer means JSON, which the application's own converter writes. */
public final class RequestPolicy {
    /** The wildcard is for answers that are no records. A quality on it would cost Spring's negotiation more than the codec takes. */
    private static final String AVRO_FIRST = AvroMediaTypes.APPLICATION_AVRO_VALUE + ", */*";

    /** A server answers a bare wildcard in the request's format. Naming JSON stops that, and the low quality changes nothing else. */
    private static final String AS_WITHOUT_AVRO = "*/*, application/json;q=0.9";

    private RequestPolicy() {}

    /** For a part of a multipart body. */
    public static @Nullable BodyWriter forPart(AvroHttpContext context, Side side, Payload payload) {
        MediaType usual = side == Side.SERVER ? MediaType.APPLICATION_JSON : AvroMediaTypes.APPLICATION_AVRO;
        return payload.takesAvroRules(false)
                ? BodyWriter.part(context, side, payload.type(), Objects.requireNonNullElse(payload.named(), usual))
                : null;
    }

    /** A client with no handshake sends a container, and asks for one. */
    public static @Nullable BodyWriter withoutHandshake(AvroHttpContext context, Payload payload, HttpHeaders headers) {
        if (!payload.takesAvroRules(false)) {
            return null;
        }
        BodyWriter writer = writer(context, payload, headers, List.of()).withSchema();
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

    static Attempt firstAttempt(
            ClientCall call, Payload payload, HttpHeaders headers, Supplier<@Nullable Obstacle> onlooker) {
        RouteState route = call.route();
        BodyWriter writer = payload.takesAvroRules(payload.value() != null)
                ? writer(call.context, payload, headers, route.codings()).countedIn(call.row(true))
                : null;
        if (writer != null && (!payload.isFormatOpen() || route.isAvroOnly())) {
            return byAvroRules(route, payload, writer, false);
        }
        // Without automatic mode, a marked class first tries Avro's own rules, which a server on release 0.2.0 reads.
        boolean triesAvro =
                writer != null && !call.context.automatic().isEnabled() && !route.isJsonOnly() && !route.isInvited();
        if (!triesAvro && !route.requests.takeTurn()) {
            return asJson(call, payload, writer, Obstacle.of(JsonReason.NOT_OFFERED), false);
        }
        Obstacle obstacle = obstacle(call, payload, headers, onlooker);
        if (obstacle != null) {
            return asJson(call, payload, writer, obstacle, false);
        }
        if (triesAvro && writer != null) {
            return tryAvroRules(call, payload, writer);
        }
        if (!route.isInvited()) {
            return asJson(call, payload, writer, Obstacle.of(JsonReason.NOT_OFFERED), true);
        }
        Form form = exactOrJson(call, payload);
        return Attempt.first(payload, writer, form, form instanceof Form.Exact);
    }

    private static Attempt byAvroRules(RouteState route, Payload payload, BodyWriter usual, boolean asks) {
        boolean container = payload.value() != null
                && usual.format() == Format.AVRO
                && usual.framing() == null
                && route.takeContainerTurn();
        BodyWriter writer = container ? usual.asContainer() : usual;
        return Attempt.first(payload, writer, new Form.Avro(writer), asks);
    }

    /** A marked class can hold what its schema cannot, such as a null that it has promised not to have. JSON takes that. */
    private static Attempt tryAvroRules(ClientCall call, Payload payload, BodyWriter usual) {
        Attempt attempt = byAvroRules(call.route(), payload, usual, true);
        BodyWriter writer = Objects.requireNonNull(attempt.avro());
        try {
            EncodedBody encoded = writer.encode(Objects.requireNonNull(payload.value()));
            return Attempt.first(payload, writer, new Form.Avro(writer, encoded), true);
        } catch (Fault unwritable) {
            return asJson(call, payload, usual, Obstacle.of(JsonReason.UNFIT), true);
        }
    }

    private static Attempt asJson(
            ClientCall call, Payload payload, @Nullable BodyWriter writer, Obstacle why, boolean asks) {
        call.row(true).stayedJson(why);
        return Attempt.first(payload, writer, Form.JSON, asks);
    }

    private static @Nullable Obstacle obstacle(
            ClientCall call, Payload payload, HttpHeaders headers, Supplier<@Nullable Obstacle> onlooker) {
        if (payload.view()) {
            return Obstacle.of(JsonReason.VIEW);
        }
        if (payload.value() == null) {
            return Obstacle.of(JsonReason.STREAM);
        }
        String label = headers.getFirst(HttpHeaders.CONTENT_TYPE);
        if (label != null && !ExactHeaders.isPlainJson(label)) {
            return Obstacle.of(JsonReason.NAMED);
        }
        for (String name : ExactHeaders.ABOUT_JSON) {
            if (headers.getFirst(name) != null) {
                return Obstacle.of(JsonReason.VALIDATOR);
            }
        }
        Obstacle address = call.checkAddress();
        return address != null ? address : onlooker.get();
    }

    /** Writes a body in the exact form, unless it is better sent as JSON. */
    static Form exactOrJson(ClientCall call, Payload payload) {
        RouteState route = call.route();
        ExactFraming exact = call.context.exact();
        Object value = Objects.requireNonNull(payload.value());
        MemoryAccount account = call.context.budget().openIfSpare();
        try {
            ExactWriter writer = exact.jackson().writer(payload.jackson(), value, payload.declared(), null, false);
            WriteConditions conditions = new WriteConditions(exact.limits(), account, null, route.sampler.takeTurn());
            ExactWriter.Written written = exact.write(writer, value, conditions, Side.CLIENT);
            ExactFraming.requireQuicker(written);
            exact.requireSmaller(written, route.sampler);
            boolean container = route.addSentSchema(written.datum().schema().id()) || route.takeContainerTurn();
            return new Form.Exact(written, container, coding(call.context, route.codings(), ContentCoding.GZIP));
        } catch (JsonReason.StaysJson staysJson) {
            if (staysJson.reason() != JsonReason.NEW_CLASS) {
                route.requests.record(false);
            }
            call.row(true).stayedJson(Obstacle.of(staysJson));
            if (staysJson.written() == null) {
                account.close();
            }
            return new Form.Json(staysJson.written());
        } finally {
            call.holdUntilAnswered(account);
        }
    }

    /** Whoever reads binary Avro has gzip. JSON may go to any server, and so is compressed only once the route has offered a coding. */
    private static BodyWriter writer(
            AvroHttpContext context, Payload payload, HttpHeaders headers, List<ContentCoding> offered) {
        MediaType type = Objects.requireNonNullElse(payload.named(), AvroMediaTypes.APPLICATION_AVRO);
        ContentCoding coding =
                coding(context, offered, Format.of(type) == Format.AVRO ? ContentCoding.GZIP : ContentCoding.IDENTITY);
        return BodyWriter.of(context, Side.CLIENT, payload.type(), type, null, headers, coding);
    }

    private static ContentCoding coding(AvroHttpContext context, List<ContentCoding> offered, ContentCoding usual) {
        if (!context.compresses(Side.CLIENT)) {
            return ContentCoding.IDENTITY;
        }
        return offered.isEmpty() ? usual : offered.get(0);
    }

    /** The {@code Accept} of a caller that has set none. It depends on the call alone, and not on the form of the body in one attempt. */
    static @Nullable String defaultAccept(ResponseKind response, @Nullable Attempt attempt, boolean bodiless) {
        if (attempt == null || attempt.avro() == null || attempt.avro().format() != Format.AVRO) {
            return bodiless && response.isAvro() ? AVRO_FIRST : null;
        }
        boolean open = attempt.payload().isFormatOpen();
        return switch (response) {
            case RECORDS, MARKED -> AVRO_FIRST;
            case OBJECTS, OTHER -> AS_WITHOUT_AVRO;
            case BYTES -> open ? AS_WITHOUT_AVRO : null;
            case UNKNOWN -> open ? AS_WITHOUT_AVRO : AVRO_FIRST;
        };
    }

    /** Takes the library's types out of {@code Accept}. Those that {@code RestTemplate} has listed for other converters stay. */
    static void stopAskingForAvro(HttpHeaders headers) {
        if (!acceptsAvro(headers)) {
            return;
        }
        List<MediaType> others = Parameters.accepted(headers).stream()
                .filter(type -> !Format.isAvro(type))
                .toList();
        if (others.isEmpty() || others.equals(List.of(MediaType.ALL))) {
            headers.remove(HttpHeaders.ACCEPT);
        } else {
            headers.setAccept(others);
        }
    }

    /** Whether a message's {@code Accept} names binary Avro. */
    static boolean acceptsAvro(HttpHeaders headers) {
        for (MediaType type : Parameters.accepted(headers)) {
            if (Format.of(type) == Format.AVRO) {
                return true;
            }
        }
        return false;
    }

    static List<String> ids(List<WriterSchema> schemas) {
        return schemas.size() == 1
                ? List.of(schemas.get(0).id())
                : schemas.stream().map(WriterSchema::id).toList();
    }

    /** Tells the server, in {@code Accept}, which schemas the client has. */
    static void listIds(HttpHeaders headers, List<WriterSchema> known) {
        String ids = known.isEmpty() ? "none" : String.join(".", ids(known));
        changeBinaryTypes(headers, type -> Parameters.with(type, Parameters.KNOWN, ids));
    }

    /** Changes the binary Avro entries of Accept that have no framing. */
    private static void changeBinaryTypes(HttpHeaders headers, UnaryOperator<MediaType> change) {
        List<MediaType> accepted = Parameters.accepted(headers);
        List<MediaType> changed = accepted.stream()
                .map(type -> Format.of(type) == Format.AVRO && Parameters.get(type, Parameters.FRAMING) == null
                        ? change.apply(type)
                        : type)
                .toList();
        if (!changed.equals(accepted)) {
            headers.setAccept(changed);
        }
    }
}
