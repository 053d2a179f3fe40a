package dev.avrohttp.internal.web.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.bytes.Lazy;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.type.BodyType;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;

/** The client's side of the handshake, for one call: what each attempt sends, and what the answers teach. */
public final class ClientCall implements SchemaMemory {
    /** The request attribute under which the call travels. */
    public static final String ATTRIBUTE = ClientCall.class.getName();

    /** The wildcard is for answers that are no records. A quality on it would cost Spring's negotiation more than the codec takes. */
    private static final String DEFAULT_ACCEPT = AvroMediaTypes.APPLICATION_AVRO_VALUE + ", */*";

    /** For a caller that may read the answer as a class which is no Avro body. Only a handler that has nothing else sends Avro. */
    private static final String CAUTIOUS_ACCEPT = "*/*, " + AvroMediaTypes.APPLICATION_AVRO_VALUE + ";q=0.1";

    private static final Log logger = LogFactory.getLog(ClientCall.class);

    /** How version 0.1.0 refuses a content coding. It sends no {@code Accept-Encoding}. */
    private static final List<String> OLD_REFUSALS = List.of(
            "\"detail\":\"Expected the content encoding gzip or zstd",
            "\"detail\":\"Expected a compression whose library is present");

    private static final int MAX_REFUSAL = 2048;

    final Protocol protocol;
    private final Supplier<String> route;

    /** Held here, so that each can still be read when the answer arrives, whatever the caches have dropped. */
    private volatile @Nullable List<WriterSchema> listed;

    private volatile @Nullable Attempt attempt;
    private volatile @Nullable Throwable sourceFailure;
    private volatile boolean wroteBody;
    private volatile boolean offeredCodings;
    private volatile boolean mayReadBytes;

    /** None for a client that does not know what its answer is read as. */
    private volatile @Nullable Boolean readsRecords;

    private volatile boolean cautious;
    private volatile boolean succeeded;
    private volatile @Nullable Supplier<EncodedBody> jsonEncoder;

    /** The body of an ordinary class that is to go as JSON, once Avro has been refused. */
    private volatile @Nullable Object refusedAsAvro;

    private volatile boolean codingRefused;
    private volatile @Nullable ContentCoding wireCoding;
    private volatile long wireSize = -1;

    /** {@code sent} is the coding that the body went in, and none before it has been encoded. */
    private record Attempt(
            BodyWriter writer, Object value, @Nullable ContentCoding sent) {}

    public ClientCall(Protocol protocol, HttpMethod method, URI uri, @Nullable Object template) {
        this(protocol, () -> RouteCache.key(method, uri, template));
    }

    public ClientCall(Protocol protocol, Supplier<String> route) {
        this.protocol = protocol;
        this.route = new Lazy<>(route);
    }

    /** Decides how a client with no handshake writes a body: it sends a container, and asks for one. */
    public static BodyWriter withoutHandshake(Protocol protocol, BodyType declared, HttpHeaders headers) {
        BodyWriter body =
                bodyWriter(protocol, declared, headers, ContentCoding.GZIP).withSchema();
        changeBinaryTypes(
                headers,
                type -> Parameters.get(type, Parameters.FRAMING) == null
                                && Parameters.get(type, Parameters.KNOWN) == null
                        ? Parameters.with(type, Parameters.FRAMING, Framing.CONTAINER.parameter())
                        : type);
        return body;
    }

    /** Decides how to write the request's body, and sets the headers that ask for the answer. */
    public BodyWriter bodyWriter(BodyType declared, HttpHeaders headers) {
        prepare(headers);
        wroteBody = true;
        // To mark a request's class is not to say that the answer's class is marked too.
        if (declared.ordinary() != null
                && headers.getFirst(HttpHeaders.ACCEPT) == null
                && !Format.isAvro(Format.contentType(headers))
                && !(readsRecords == null ? protocol.routes().isReadAsRecords(route.get()) : readsRecords)) {
            headers.set(HttpHeaders.ACCEPT, CAUTIOUS_ACCEPT);
            cautious = true;
        }
        BodyWriter body = bodyWriter(
                protocol,
                declared,
                headers,
                protocol.compresses(Side.CLIENT) ? protocol.routes().coding(route.get()) : ContentCoding.IDENTITY);
        prepare(headers);
        return body;
    }

    /** With no Accept of the caller's, binary Avro asks for the same in return. */
    private static BodyWriter bodyWriter(
            Protocol protocol, BodyType declared, HttpHeaders headers, ContentCoding coding) {
        MediaType type = Format.contentType(headers);
        BodyWriter body = BodyWriter.of(
                protocol,
                Side.CLIENT,
                declared,
                type == null || !type.isConcrete() ? AvroMediaTypes.APPLICATION_AVRO : type,
                null,
                headers,
                protocol.compresses(Side.CLIENT) ? coding : ContentCoding.IDENTITY);
        if (body.format() == Format.AVRO && headers.getFirst(HttpHeaders.ACCEPT) == null) {
            headers.set(HttpHeaders.ACCEPT, DEFAULT_ACCEPT);
        }
        return body;
    }

    /** Encodes the first attempt, and keeps what another would need. */
    public EncodedBody encode(BodyWriter body, Object value) {
        boolean container = body.format() == Format.AVRO
                && body.framing() == null
                && protocol.routes().startsWithContainer(route.get());
        return encode(new Attempt(container ? body.asContainer() : body, value, null));
    }

    /** Whether {@link #shouldSendAgain} has said so, and the further attempt is still to be made. */
    public boolean isSendingAgain() {
        Attempt next = attempt;
        return refusedAsAvro != null || (next != null && next.sent() == null);
    }

    /** For a blocking client, whose converter is not called again: how it would have written the body as JSON. */
    public void setJsonEncoder(Supplier<EncodedBody> encoder) {
        jsonEncoder = encoder;
    }

    public EncodedBody encodeAgain() {
        return refusedAsAvro != null
                ? Objects.requireNonNull(jsonEncoder).get()
                : encode(Objects.requireNonNull(attempt));
    }

    private EncodedBody encode(Attempt next) {
        EncodedBody body = next.writer().encode(next.value(), MemoryAccount.NONE);
        attempt = new Attempt(next.writer(), next.value(), body.coding());
        return body;
    }

    /** Whether an ordinary class goes as JSON: in this attempt, or because the route has lately refused Avro. */
    public boolean sendsJson() {
        return refusedAsAvro != null || (!isSendingAgain() && protocol.routes().takesOnlyJson(route.get()));
    }

    /** The value to send again as JSON, if the last answer asked for that. The JSON converter writes it. */
    public @Nullable Object refusedAsAvro() {
        return refusedAsAvro;
    }

    /** Whether the call has not asked for Avro, for want of knowing what its answer is read as. */
    public boolean isCautious() {
        return cautious;
    }

    /** Says that the answer is read as a class that is an Avro body, so that later calls can ask for Avro. */
    public void readAsRecords() {
        if (cautious && succeeded) {
            protocol.routes().wasReadAsRecords(route.get());
        }
    }

    /** Keeps why the request's source failed: the server's refusal of the broken body may arrive before that error does. */
    public void sourceFailed(Throwable cause) {
        sourceFailure = cause;
    }

    public @Nullable Throwable sourceFailure() {
        return sourceFailure;
    }

    /** Whether a request accepts binary Avro by name. */
    public static boolean acceptsBinary(HttpHeaders headers) {
        return headers.getOrEmpty(HttpHeaders.ACCEPT).stream()
                        .anyMatch(value -> value.toLowerCase(Locale.ROOT).contains("avro"))
                && Parameters.accepted(headers).stream().anyMatch(type -> Format.of(type) == Format.AVRO);
    }

    private static void changeBinaryTypes(HttpHeaders headers, UnaryOperator<MediaType> change) {
        if (acceptsBinary(headers)) {
            headers.setAccept(headers.getAccept().stream()
                    .map(type -> Format.of(type) == Format.AVRO ? change.apply(type) : type)
                    .toList());
        }
    }

    /** For a client that knows what its answer is read as. If that is no record, it asks for nothing about the answer. */
    public void setReadsRecords(boolean reads) {
        readsRecords = reads;
    }

    /** Whether the handshake has anything to do with this call. */
    public boolean isActive() {
        return wroteBody || listed != null;
    }

    /** Lists the ids that this route has answered with, and the codings that this client reads. Other calls are left alone. */
    public void prepare(HttpHeaders headers) {
        if (Boolean.FALSE.equals(readsRecords) && !wroteBody) {
            return;
        }
        changeBinaryTypes(headers, type -> {
            List<WriterSchema> schemas = listed == null ? protocol.routes().seen(route.get()) : listed;
            listed = schemas;
            if (Parameters.get(type, Parameters.FRAMING) != null) {
                return type;
            }
            mayReadBytes |= !wroteBody && Parameters.get(type, Parameters.KNOWN) == null;
            return Parameters.with(
                    type,
                    Parameters.KNOWN,
                    schemas.isEmpty()
                            ? "none"
                            : schemas.stream().map(WriterSchema::id).collect(Collectors.joining(".")));
        });
        if (isActive() && protocol.compresses(Side.CLIENT) && headers.getFirst(HttpHeaders.ACCEPT_ENCODING) == null) {
            headers.set(HttpHeaders.ACCEPT_ENCODING, protocol.codings().clientAcceptEncoding());
            offeredCodings = true;
        }
    }

    boolean listedIds() {
        return listed != null;
    }

    boolean offeredCodings() {
        return offeredCodings;
    }

    /** Whether the caller itself asked for a bare datum, which it may mean to read as bytes. */
    boolean mayReadBytes() {
        return mayReadBytes;
    }

    /** Whether {@link #shouldSendAgain} needs to see this answer's body, which is then known to be short. */
    public boolean needsBody(HttpStatusCode status, HttpHeaders response) {
        if (status.value() != HttpStatus.UNSUPPORTED_MEDIA_TYPE.value()) {
            return false;
        }
        if (mayFallBack(attempt) && JsonFallback.needsBody(response)) {
            return true;
        }
        return sentRareCoding()
                && MediaType.APPLICATION_PROBLEM_JSON.equalsTypeAndSubtype(Format.contentType(response))
                && response.getContentLength() > 0
                && response.getContentLength() <= MAX_REFUSAL;
    }

    private static boolean mayFallBack(@Nullable Attempt last) {
        return last != null
                && last.writer().declared().ordinary() != null
                && last.writer().format() != Format.JSON;
    }

    private boolean sentRareCoding() {
        Attempt last = attempt;
        return last != null && last.sent() != null && !last.sent().isUniversal();
    }

    /**
     * Learns from an answer, and returns whether it asks for the body in another form. A server gives such an answer only
     * before any handler has run. Each kind is followed once at most.
     */
    public boolean shouldSendAgain(HttpStatusCode status, HttpHeaders response, byte @Nullable [] body) {
        Attempt last = attempt;
        boolean refused = status.value() == HttpStatus.UNSUPPORTED_MEDIA_TYPE.value();
        succeeded = status.is2xxSuccessful();
        if (refusedAsAvro != null) {
            refusedAsAvro = null;
            if (!refused && protocol.routes().tookOnlyJson(route.get())) {
                logger.info(route.get().replaceFirst("\\?.*", "")
                        + " does not read Avro, so it is sent JSON. Avro is tried again every five minutes.");
            }
        }
        if (last == null) {
            return false;
        }
        BodyWriter next = refused ? afterRefusal(last, response, body) : null;
        if (refused
                && next == null
                && mayFallBack(last)
                && !asksForContainer(response)
                && JsonFallback.isAskedFor(response, body)) {
            attempt = null;
            refusedAsAvro = last.value();
            return true;
        }
        if (next == null) {
            learn(last, status, response);
        }
        attempt = next == null ? null : new Attempt(next, last.value(), null);
        return next != null;
    }

    private @Nullable BodyWriter afterRefusal(Attempt last, HttpHeaders response, byte @Nullable [] body) {
        RouteCache routes = protocol.routes();
        BodyWriter writer = last.writer();
        boolean offers = response.getFirst(HttpHeaders.ACCEPT_ENCODING) != null;
        if (writer.framing() != Framing.CONTAINER && asksForContainer(response)) {
            routes.refused(route.get());
            protocol.listener().handshake(Side.CLIENT, true);
            return writer.asContainer();
        }
        boolean oldRefusal = body != null && OLD_REFUSALS.stream().anyMatch(new String(body, UTF_8)::contains);
        if (codingRefused
                || writer.codingIsSet()
                || last.sent() == null
                || !(oldRefusal || (offers && refuses(response, last.sent())))) {
            return null;
        }
        codingRefused = true;
        ContentCoding offered = offers ? protocol.codings().acceptedBy(response) : ContentCoding.GZIP;
        routes.refusedAllBut(route.get(), offered);
        // Behind a balancer the retry may reach a third kind of instance, and all of them read gzip.
        return writer.with(last.sent().isUniversal() ? offered : ContentCoding.GZIP);
    }

    private static boolean refuses(HttpHeaders response, ContentCoding sent) {
        return sent.compression != null
                && response.getValuesAsList(HttpHeaders.ACCEPT_ENCODING).stream()
                        .noneMatch(sent.name::equalsIgnoreCase);
    }

    private static boolean asksForContainer(HttpHeaders response) {
        return Parameters.accepted(response).stream()
                .anyMatch(type -> Format.of(type) == Format.AVRO
                        && Framing.CONTAINER.parameter().equalsIgnoreCase(Parameters.get(type, Parameters.FRAMING)));
    }

    private void learn(Attempt last, HttpStatusCode status, HttpHeaders response) {
        if (last.writer().framing() != Framing.CONTAINER) {
            protocol.routes().accepted(route.get());
        }
        if (response.getFirst(HttpHeaders.ACCEPT_ENCODING) != null) {
            protocol.routes().offered(route.get(), protocol.codings().acceptedBy(response));
        } else if (status.value() == HttpStatus.UNSUPPORTED_MEDIA_TYPE.value() && sentRareCoding()) {
            protocol.routes().refusedAllBut(route.get(), ContentCoding.GZIP);
        }
    }

    /** Keeps how the answer crossed the wire, for the meters, when its reader is given another form. */
    void arrivedAs(ContentCoding coding, long size) {
        wireCoding = coding;
        wireSize = size;
    }

    ContentCoding wireCoding(ContentCoding seen) {
        return Objects.requireNonNullElse(wireCoding, seen);
    }

    long wireSize(long seen) {
        return wireSize < 0 ? seen : wireSize;
    }

    /** Adds the schema of a container that was turned back into its datum. */
    void hold(WriterSchema schema) {
        saw(schema);
        listed = Stream.concat(
                        Stream.of(schema), Objects.<List<WriterSchema>>requireNonNullElse(listed, List.of()).stream())
                .toList();
    }

    @Override
    public @Nullable WriterSchema find(String id) {
        for (WriterSchema schema : Objects.<List<WriterSchema>>requireNonNullElse(listed, List.of())) {
            if (schema.item().id().equals(id) || schema.item().arrayId().equals(id)) {
                return new WriterSchema(schema.item(), !schema.item().id().equals(id));
            }
        }
        return null;
    }

    @Override
    public void saw(WriterSchema schema) {
        if (listed != null && find(schema.id()) == null) {
            protocol.routes().saw(route.get(), schema);
            protocol.listener().handshake(Side.CLIENT, false);
        }
    }
}
