package dev.avrohttp.internal.web.server;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.AvroRequestException;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.BodyMetadata;
import dev.avrohttp.internal.web.body.JavaTypes;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.body.RouteReport;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Offer;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.method.HandlerMethod;

/**
 * A request that has an offer or a body in the exact form. The outermost filter makes one, and shows the application the request as it
 * would have been without the library. This class decides whether the body is taken, and whether the route is invited.
 */
public abstract class ExactExchange {
    /** The request attribute that holds it. */
    public static final String ATTRIBUTE = ExactExchange.class.getName();

    protected final AvroHttpContext context;
    protected final MemoryAccount account;

    private final ServerExchange wire;
    private final Offer offer;
    private final boolean exact;
    private final @Nullable String contentType;
    private final boolean watched;
    private volatile @Nullable ReceivedExactBody body;
    private volatile @Nullable Obstacle onlooker;
    private volatile @Nullable AvroRequestException failure;
    private volatile long jsonLength = -1;
    private volatile boolean handlerMayRun;
    private volatile boolean invited;
    private volatile boolean variesByOffer;

    /** {@code wire} has the headers as they cross the wire. */
    protected ExactExchange(
            AvroHttpContext context, ServerExchange wire, @Nullable String offer, @Nullable String contentType) {
        this.context = context;
        this.wire = wire;
        this.offer = Offer.parse(offer);
        this.contentType = contentType;
        this.exact = ExactHeaders.isExact(contentType);
        this.watched = exact || (this.offer.request() && ExactHeaders.isPlainJson(contentType));
        this.account = exact ? context.budget().open() : MemoryAccount.NONE;
    }

    public final Offer offer() {
        return offer;
    }

    public final boolean hasExactBody() {
        return exact;
    }

    /** Whether it matters who looks at the body. It does for JSON too, if its client asks to be invited. */
    public final boolean isWatched() {
        return watched;
    }

    /** Returns the lines of a header that the application is shown in place of those on the wire, or null if it is shown those. */
    public final @Nullable List<String> shownHeader(String name) {
        if (name.equalsIgnoreCase(Offer.HEADER)) {
            return List.of();
        }
        if (!exact) {
            return null;
        }
        if (name.equalsIgnoreCase(HttpHeaders.CONTENT_TYPE)) {
            return List.of(ExactHeaders.jsonLabel(contentType));
        }

        return ExactHeaders.isFraming(name) ? List.of() : null;
    }

    /** Is told when {@link #word} or {@link #refusal} may have changed. */
    protected void changed() {}

    /** Notes that the answer may be projected. Its {@code Vary} then names the offer, whatever a filter makes of that header. */
    protected void keepVary() {
        variesByOffer = true;
    }

    /** Is called after anything that could have changed that header. */
    public final void restoreVary() {
        if (variesByOffer) {
            wire.addVary(Offer.HEADER);
        }
    }

    /** Notes that an onlooker has had a look at the body, or may have. The route is then not invited. */
    public final void watchedBy(Obstacle found) {
        if (onlooker == null) {
            onlooker = found;
        }
        if (invited) {
            invited = false;
            changed();
        }
    }

    public final boolean hasOnlooker() {
        return onlooker != null;
    }

    /** Takes the framing off the body, or throws a {@link Fault}. */
    public final ReceivedExactBody receive(Bytes bytes) {
        HttpHeaders request = wire.requestHeaders();
        ReceivedExactBody received = context.exact()
                .decode(request, bytes, Side.SERVER, context.types().catalog()::find, RouteReport.Row.NONE, account);
        String codings = context.codings().betterThan(received.coding(), request, false);
        if (codings != null) {
            wire.setResponseHeader(HttpHeaders.ACCEPT_ENCODING, codings);
        }
        body = received;
        return received;
    }

    /** Returns the length of the JSON that a checked body stands for, or -1 if none has been received. */
    protected final long jsonLength() {
        ReceivedExactBody received = body;
        if (jsonLength < 0 && received != null && failure == null) {
            jsonLength = received.jsonLength();
        }
        return jsonLength;
    }

    /** Refuses the exact form where it is not wanted. Without automatic mode, it is wanted only for a marked class. */
    public final void admit(ServerExchange current, @Nullable Object handler) {
        if (!exact) {
            return;
        }
        if (current.checkAddress(context) != null) {
            refuse("This route is excluded from automatic mode.");
        } else if (!context.automatic().isEnabled() && !takesMarkedClass(handler)) {
            refuse("Automatic mode is off here.");
        }
    }

    private boolean takesMarkedClass(@Nullable Object handler) {
        return handler instanceof HandlerMethod method
                && Stream.of(method.getMethodParameters())
                        .filter(JavaTypes::isBody)
                        .anyMatch(part ->
                                context.resolver().isMarked(JavaTypes.unwrap(ResolvableType.forMethodParameter(part))));
    }

    /** Asks the client for JSON. */
    public final void refuse(String why) {
        refuse(Fault.stating(Reason.UNSUPPORTED, why));
    }

    /** Malformed data gets a 400. Any other fault gets a 415 that asks for a container or for JSON. */
    public final void refuse(Fault fault) {
        if (failure != null || handlerMayRun) {
            return;
        }
        if (fault.getReason() == Reason.UNKNOWN_SCHEMA) {
            context.listener().handshake(Side.SERVER, true);
            fault.hint("Send the data as a container.").wanting(ExactHeaders.SCHEMA);
        } else {
            context.listener()
                    .failed(
                            new BodyMetadata(
                                    Side.SERVER, true, Format.EXACT, ContentCoding.IDENTITY, BodyMetadata.GENERIC),
                            fault);
            if (fault.getReason() != Reason.MALFORMED) {
                fault.hint("Send the body as JSON.").because(Reason.UNSUPPORTED).wanting(ExactHeaders.JSON);
            }
        }
        failure = new AvroRequestException(fault);
        changed();
    }

    /**
     * Is told of the status that the application is about to answer with. An earlier release signs the bytes on the wire, and an onlooker
     * that checks the signature has seen others. So its refusal becomes one that asks for JSON.
     */
    public final void answering(int status) {
        if (exact && onlooker != null && status >= HttpStatus.BAD_REQUEST.value()) {
            refuse("The application has read the body as JSON, and has refused it before its handler.");
        }
    }

    /** Returns the 415 that takes the place of whatever the application answers, or null if there is none. */
    public final @Nullable Problem refusal() {
        AvroRequestException failed = failure;
        Problem problem = failed == null ? null : new Problem(failed);
        return problem != null && problem.isHandshake() ? problem : null;
    }

    /** Throws if the body has been refused. */
    public final void requireNotRefused() {
        AvroRequestException failed = failure;
        if (failed != null) {
            throw failed;
        }
    }

    /** Throws if the body has been refused. Otherwise the handler may now run, and no answer asks the client to send again. */
    public final void releaseToHandler() {
        requireNotRefused();
        if (!handlerMayRun) {
            handlerMayRun = true;
            changed();
        }
    }

    /**
     * Is called as Jackson is about to read the body. Returns the value if compiled code has read it, and null if Jackson has to.
     *
     * @param obstacle why Jackson alone does not read the body as it came, if that is so
     * @param reader reads the value from a body in the exact form, or returns null
     */
    public final @Nullable Object read(
            ResolvableType type,
            ServerExchange current,
            @Nullable Obstacle obstacle,
            Function<ReceivedExactBody, @Nullable Object> reader) {
        Obstacle found = onlooker != null ? onlooker : obstacle;
        found = found != null ? found : current.checkAddress(context);
        boolean chosen = context.automatic().isEnabled()
                || (context.resolver().isMarked(type) && current.handler() instanceof HandlerMethod);
        RouteReport.Row row = chosen ? current.row(context, true) : RouteReport.Row.NONE;
        ReceivedExactBody received = body;
        Object value = null;
        if (found != null) {
            row.stayedJson(found);
        } else if (received == null) {
            row.stayedJson(offer.request() ? JsonReason.SENT_JSON : JsonReason.NOT_OFFERED);
        } else {
            received.countIn(row);
            value = reader.apply(received);
        }
        invited = chosen && found == null && offer.request() && (received == null || received.hasGained());
        return value;
    }

    /** Returns the value of {@link ExactHeaders#REQUEST} for any answer but a {@link #refusal}. */
    public final @Nullable String word() {
        if (!watched || !handlerMayRun) {
            return null;
        }
        return invited ? ExactHeaders.INVITED : ExactHeaders.READ;
    }

    /** How much of a refused body is read before the answer. A client that is still sending when the connection closes never sees it. */
    protected final long drainLimit() {
        return 2L * Math.max(context.limits().maxBodySize(), Limits.DEFAULT.maxBodySize());
    }
}
