package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.ReaderCheck;
import dev.avrohttp.internal.web.body.ReceivedExactBody;
import dev.avrohttp.internal.web.body.RouteReport;
import dev.avrohttp.internal.web.body.Side;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Offer;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;

/**
 * One call of any client. An adapter takes it through these steps, once for each attempt:
 *
 * <ol>
 *   <li>{@link #encode} chooses the form of the body, and {@link #ask} sets {@code Accept}. Interceptors see both.
 *   <li>Below the interceptors, {@link #offer} sets the headers that belong to one hop, and {@link #receive} is shown the answer.
 *   <li>Above them again, {@link #takeRepeat} says whether there is another attempt.
 * </ol>
 *
 * <p>A call in which nothing can go as Avro sets no header, and nothing is copied or wrapped for it. The steps may run on different threads,
 * but never at the same time.
 */
public final class ClientCall {
    final Handshake handshake;
    final AvroHttpContext context;
    final ResponseKind response;

    private final CallTarget target;

    /** Whether the Avro types in {@code Accept} are the library's choice, for a marked class. */
    private final boolean prefersJson;

    private @Nullable RouteState route;

    /** None for a call with no body, or with one that another converter writes. */
    private @Nullable Attempt attempt;

    private @Nullable Attempt next;
    private boolean repeats;
    private boolean answered;
    private volatile int timesSent;
    private ContentCoding coding = ContentCoding.IDENTITY;

    /** The schemas that the route has answered with. The call holds them, whatever the caches drop meanwhile. */
    private @Nullable List<WriterSchema> listed;

    private @Nullable List<WriterSchema> offered;
    private boolean turnTaken;
    private boolean lostSchemas;
    private boolean setsCodings;
    private Offer offer = Offer.NONE;
    private @Nullable Obstacle answerObstacle;
    private @Nullable Answer answer;
    private MemoryAccount requestMemory = MemoryAccount.NONE;
    private @Nullable CallProjection projection;
    private boolean mayBeProjected;

    ClientCall(Handshake handshake, CallTarget target, ResponseKind response, boolean prefersJson) {
        this.handshake = handshake;
        this.context = handshake.context();
        this.target = target;
        this.response = response;
        this.prefersJson = prefersJson;
    }

    RouteState route() {
        if (route == null) {
            route = handshake.stateOf(target.route());
        }
        return route;
    }

    RouteReport.Row row(boolean request) {
        return context.report().isEnabled()
                ? context.report().row(Side.CLIENT, "", route().shown.get(), request)
                : RouteReport.Row.NONE;
    }

    /**
     * Says who will read the answer, if the client knows that. The call may then ask for only that reader's fields.
     *
     * @param onlooker finds what could see the answer above the library. It is asked only if that matters.
     */
    public void setReader(Supplier<@Nullable CallReader> reader, Supplier<@Nullable Obstacle> onlooker) {
        boolean mayBeAvro = response.isAvro()
                || (response == ResponseKind.OBJECTS && context.automatic().isEnabled());
        CallReader known = context.asksForProjection() && mayBeAvro ? reader.get() : null;
        projection = known == null ? null : new CallProjection(this, known, onlooker.get());
    }

    ReaderCheck readerCheck() {
        return projection != null && mayBeProjected ? projection : ReaderCheck.NONE;
    }

    /** Returns the schema with this id that one of the call's masks leaves, if there is one. */
    @Nullable
    WriterSchema projectedSchema(String id) {
        return projection == null ? null : projection.find(id);
    }

    /** Returns null if the exact form may be used at the call's address, or if that is not known yet. */
    @Nullable
    Obstacle checkAddress() {
        URI uri = context.automatic().hasAddresses() ? target.address() : null;
        return uri == null
                ? null
                : context.automatic().check(uri.getHost(), Objects.requireNonNullElse(uri.getPath(), ""));
    }

    /**
     * Chooses the form of the body for this attempt.
     *
     * @param onlooker finds what could see the body on its way out. It is asked only if that matters.
     */
    @SuppressWarnings("NonAtomicVolatileUpdate")
    public Form encode(Payload payload, HttpHeaders headers, Supplier<@Nullable Obstacle> onlooker) {
        Attempt last = attempt;
        if (last != null && timesSent > 0 && last.form() instanceof Form.Exact exact) {
            // The HTTP client is following a redirect, to a server that has invited nothing.
            attempt = last.then(Attempt.Change.NOT_EXACT, exact.asJson());
            timesSent++;
        } else if (next != null) {
            attempt = next;
        } else if (last == null || last.changes().isEmpty()) {
            attempt = RequestPolicy.firstAttempt(this, payload, headers, onlooker);
        }
        next = null;
        coding = ContentCoding.IDENTITY;
        return Objects.requireNonNull(attempt).form();
    }

    /** Returns the bytes of a whole body in the form that {@link #encode} has chosen, which is not JSON. */
    public EncodedBody bytes() {
        Attempt current = Objects.requireNonNull(attempt);
        EncodedBody body = current.form() instanceof Form.Exact exact
                ? context.exact().encodeRequest(exact.written(), exact.container(), exact.coding(), row(true))
                : bytesOf((Form.Avro) current.form(), current.payload());
        coding = body.coding();
        return body;
    }

    private static EncodedBody bytesOf(Form.Avro form, Payload payload) {
        EncodedBody encoded = form.encoded();
        return encoded != null ? encoded : form.writer().encode(Objects.requireNonNull(payload.value()));
    }

    /** Keeps the memory of a written request charged. A call that fails gets no answer, and gives it back when it is collected. */
    void holdUntilAnswered(MemoryAccount account) {
        requestMemory = account;
        account.closeWith(this);
    }

    /** Returns the value of a body that has been refused. Its source is not asked again, since that could repeat whatever produced it. */
    public @Nullable Object refusedValue() {
        Attempt last = next != null ? next : attempt;
        return last == null || last.changes().isEmpty() ? null : last.payload().value();
    }

    /** Whether the body is one that the library has chosen in place of JSON. */
    public boolean replacesJson() {
        return attempt != null && attempt.replacesJson();
    }

    /** Is told each time that the HTTP client takes such a body. A second time means that a server has answered the first, as with a 307. */
    @SuppressWarnings("NonAtomicVolatileUpdate")
    public void noteSent() {
        timesSent++;
    }

    /** Whether {@link #ask} changes the headers of a call whose body has not been seen. */
    public boolean asksForAvro(HttpHeaders headers, boolean bodiless) {
        if (!response.takesOffers()) {
            return false;
        }
        return headers.getFirst(HttpHeaders.ACCEPT) == null
                ? bodiless && response.isAvro()
                : RequestPolicy.acceptsAvro(headers);
    }

    /** Sets the headers that ask for an answer by Avro's own rules. Doing so again changes nothing. */
    public void ask(HttpHeaders headers, boolean bodiless) {
        if (isResting()) {
            RequestPolicy.stopAskingForAvro(headers);
            return;
        }
        String accept = isJsonInAutomaticMode() && !response.isAvro()
                ? null
                : RequestPolicy.defaultAccept(response, attempt, bodiless);
        if (accept != null && headers.getFirst(HttpHeaders.ACCEPT) == null) {
            headers.set(HttpHeaders.ACCEPT, accept);
        }
        if (!response.takesOffers()) {
            return;
        }
        if (RequestPolicy.acceptsAvro(headers)) {
            listed = listed != null ? listed : handshake.schemas(route(), response);
            RequestPolicy.listIds(headers, listed);
        }
        if (listed != null || (attempt != null && attempt.avro() != null)) {
            offerCodings(headers);
        }
    }

    private boolean isJsonInAutomaticMode() {
        return context.automatic().isEnabled() && !(attempt != null && attempt.form() instanceof Form.Avro);
    }

    /** Whether a marked class is asked for as it would be without the library, since the route's answers have not gained. */
    private boolean isResting() {
        return prefersJson && isJsonInAutomaticMode() && offered() == null;
    }

    private void offerCodings(HttpHeaders headers) {
        if (context.compresses(Side.CLIENT) && headers.getFirst(HttpHeaders.ACCEPT_ENCODING) == null) {
            headers.set(HttpHeaders.ACCEPT_ENCODING, context.codings().clientAcceptEncoding());
            setsCodings = true;
        }
    }

    /** Starts one exchange with the server. An interceptor that retries starts several. */
    public void beginHop() {
        repeats = false;
        answered = false;
        timesSent = 0;
        answer = null;
    }

    /** Whether {@link #offer} has anything to say. Whoever reads the answer can be given its JSON, so it has wherever that may gain. */
    public boolean hasOffer() {
        boolean hasMasks = projection != null && response.isAvro() && projection.hasMasks();
        return offered() != null || hasMasks || (prefersJson && !isResting()) || (attempt != null && attempt.asks());
    }

    /** Returns the schemas to list, or null if this call does not offer to read the exact form. */
    private @Nullable List<WriterSchema> offered() {
        if (!turnTaken) {
            turnTaken = true;
            if (prefersJson || (context.automatic().isEnabled() && response.mayTakeExactForm())) {
                // A route may answer a marked class only by Avro's own rules, so it is asked at least once.
                Backoff turns = route().answers;
                offered =
                        (prefersJson ? turns.takeOwnTurn() : turns.takeTurn()) ? handshake.exactSchemas(route()) : null;
                lostSchemas = offered != null
                        && route().hasHadSchema
                        && handshake.schemas(route(), null).isEmpty();
            }
        }
        return offered;
    }

    /**
     * Sets the headers of the exact form. Doing so again changes nothing.
     *
     * @param below what lies between the library and the wire, and so would see Avro in both directions
     * @param watched whether an onlooker above may read the answer as text
     */
    public void offer(HttpHeaders headers, @Nullable Obstacle below, boolean watched) {
        if (!hasOffer()) {
            return;
        }
        answerObstacle = below != null ? below : checkAddress();
        // A caller that has named a coding undoes it itself.
        boolean namesCodings = !setsCodings && headers.getFirst(HttpHeaders.ACCEPT_ENCODING) != null;
        List<WriterSchema> known = answerObstacle == null && !namesCodings ? offered : null;
        offer = new Offer(
                attempt != null && attempt.asks() && (answerObstacle == null || attempt.form() instanceof Form.Avro),
                prefersJson && !isResting(),
                known != null,
                watched || response == ResponseKind.UNKNOWN,
                known == null ? List.of() : RequestPolicy.ids(known),
                context.exact().limits(),
                projection != null && projection.hasNothingLearned(),
                projection != null && (known != null || listed != null) ? projection.masks(below) : Map.of());
        offer.writeTo(headers);
        if (known != null) {
            offerCodings(headers);
        }
    }

    /** Whether {@link #receive} needs to see this answer's body, which is then known to be short. */
    public boolean needsBody(HttpStatusCode status, HttpHeaders headers) {
        return !coding.isUniversal() && RetryPolicy.mayRefuseCoding(status, headers);
    }

    /** Learns from an answer, with its headers as they are on the wire. Returns whether it asks for another attempt. */
    public boolean receive(HttpStatusCode status, HttpHeaders headers, byte @Nullable [] body) {
        answered = true;
        mayBeProjected = Offer.allowsProjection(status.value());
        Attempt sent = attempt;
        next = null;
        if (sent != null
                && sent.payload().value() != null
                && (sent.asks() || sent.avro() != null || sent.replacesJson())) {
            next = new RetryPolicy(this, sent, coding, offer.request(), timesSent > 1, status, headers).next(body);
        }
        repeats = next != null;
        if (!repeats) {
            requestMemory.close();
        }
        if (!repeats
                && status.is2xxSuccessful()
                && (offer.answer() || context.automatic().isEnabled() || prefersJson)) {
            noteAnswer(headers);
        }
        return repeats;
    }

    private void noteAnswer(HttpHeaders headers) {
        if (isExact(headers)) {
            return;
        }
        // A marked class that comes by Avro's own rules has to be asked for again.
        boolean byAvroRules = prefersJson && isJsonInAutomaticMode() && Format.isAvro(Format.contentType(headers));
        if (offer.answer() || byAvroRules) {
            route().answers.record(byAvroRules);
        }
        if (context.report().isEnabled()
                && response != ResponseKind.RECORDS
                && Format.of(Format.contentType(headers)) == Format.JSON) {
            row(false).stayedJson(whyAnsweredJson());
        }
    }

    private @Nullable Obstacle whyAnsweredJson() {
        if (offer.answer()) {
            return Obstacle.of(JsonReason.ANSWERED_JSON);
        }
        return response.mayTakeExactForm() ? answerObstacle : Obstacle.of(JsonReason.READER);
    }

    public boolean isAnswered() {
        return answered;
    }

    /** Returns whether the last answer has asked for another attempt, whatever an interceptor has made of it. It does so only once. */
    public boolean takeRepeat() {
        boolean asked = repeats;
        repeats = false;
        return asked;
    }

    /**
     * Whether the call would have been JSON without the library. Its answer is then restored below the interceptors. That of any other call
     * is restored above them, so that they can check a signature over the Avro that the application has chosen.
     */
    public boolean standsInForJson() {
        return !offer.isEmpty()
                || (attempt != null && !(attempt.form() instanceof Form.Avro) && response != ResponseKind.RECORDS);
    }

    /** Whether an answer is in the exact form, and is to be shown as JSON. */
    public boolean isExact(HttpHeaders headers) {
        return offer.answer() && ExactHeaders.isExact(headers);
    }

    /** Returns what takes the framing off such an answer. */
    public ExactAnswerReceiver exactAnswer() {
        return new ExactAnswerReceiver(this, Objects.requireNonNull(offered), lostSchemas);
    }

    /** Returns an answer's headers without those that belong to one hop. That is the same object if it has none. */
    public HttpHeaders withoutHopHeaders(HttpHeaders headers) {
        if (isExact(headers)) {
            return ReceivedExactBody.asJson(headers);
        }
        boolean mayHaveAny =
                !offer.masks().isEmpty() || (!offer.isEmpty() && headers.getFirst(ExactHeaders.REQUEST) != null);
        return mayHaveAny ? ExactHeaders.withoutHop(headers) : headers;
    }

    /** Whether the answer may be read as records, whose reader needs {@link #answer}. */
    public boolean mayReadRecords() {
        return response.takesOffers();
    }

    public Answer answer() {
        return answer != null ? answer : new Answer(this, null, null, -1, null);
    }

    void restoredAs(Answer restored) {
        answer = restored;
    }

    /** Returns null unless the call has told the server which schemas it knows. */
    @Nullable
    List<WriterSchema> listed() {
        return listed;
    }

    boolean setsCodings() {
        return setsCodings;
    }

    public Limits limits() {
        return context.limits();
    }
}
