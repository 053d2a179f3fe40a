package dev.avrohttp.internal.web.protocol;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.compression.Decompressor;
import dev.avrohttp.internal.codec.container.ContainerDatum;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;

/**
 * Undoes what the handshake asked a server for: a container in place of a datum, and a content coding. Nothing tells the
 * handshake whether the answer will be read as a record or as bytes, so every reader gets what it would have got without it.
 */
public final class ResponseRestorer {
    private final ClientCall call;
    private final HttpHeaders headers;
    private final ContentCoding coding;

    /** It lies under {@link #coding}, which a proxy may have added. */
    private final @Nullable ContentCoding dictionary;

    private final @Nullable String datumId;
    private final boolean unmarked;
    private final boolean whole;
    private boolean inDoubt;

    private ResponseRestorer(
            ClientCall call, HttpHeaders response, ContentCoding coding, @Nullable String datumId, boolean unmarked) {
        this.call = call;
        this.headers = HttpHeaders.copyOf(response);
        this.coding = coding;
        this.dictionary = call.protocol.codings().inOwnHeader(response);
        this.datumId = datumId;
        this.unmarked = unmarked;
        this.whole = dictionary != null
                || datumId != null
                || unmarked
                || (headers.getContentLength() >= 0
                        && headers.getContentLength() <= limits().maxBodySize()
                        && Format.isAvro(Format.contentType(headers)));
        if (coding.compression != null) {
            headers.remove(HttpHeaders.CONTENT_ENCODING);
        }
    }

    /** Returns null for an answer that needs no change. */
    public static @Nullable ResponseRestorer of(
            ClientCall call, HttpMethod method, HttpStatusCode status, HttpHeaders response) {
        if (!call.isActive() || method.equals(HttpMethod.HEAD) || status.value() == 204 || status.value() == 304) {
            return null;
        }
        String mark = call.listedIds() ? response.getFirst(EncodedBody.DATUM_HEADER) : null;
        String datumId = EncodedBody.NO_DATUM.equals(mark) ? null : mark;
        long size = response.getContentLength();
        boolean unmarked = mark == null
                && call.mayReadBytes()
                && status.is2xxSuccessful()
                && size > 0
                && size <= call.protocol.limits().maxBodySize()
                && isContainer(Format.contentType(response));
        try {
            boolean container = datumId != null || unmarked;
            ContentCoding coding =
                    call.offeredCodings() || container ? call.protocol.codings().of(response) : ContentCoding.IDENTITY;
            return container
                            || coding.compression != null
                            || (call.offeredCodings() && call.protocol.codings().inOwnHeader(response) != null)
                    ? new ResponseRestorer(call, response, coding, datumId, unmarked)
                    : null;
        } catch (Fault notOurs) {
            return null;
        }
    }

    private static boolean isContainer(@Nullable MediaType type) {
        return type != null
                && Format.of(type) == Format.AVRO
                && Framing.CONTAINER.parameter().equalsIgnoreCase(Parameters.get(type, Parameters.FRAMING));
    }

    /** Whether the body goes through {@link #restore}. Any other may be a long download, and goes through {@link #decompressor}. */
    public boolean isWhole() {
        return whole;
    }

    public Limits limits() {
        return call.protocol.limits();
    }

    public Bytes restore(Bytes wire, boolean onEventLoop) {
        try (MemoryAccount account = call.protocol.budget().open()) {
            account.setOnEventLoop(onEventLoop);
            boolean compressed = coding.compression != null && coding.starts(wire);
            Bytes body = compressed && coding.compression != null
                    ? coding.compression.expand(wire, limits(), account)
                    : wire;
            if (dictionary != null && dictionary.compression != null) {
                body = dictionary.compression.expand(body, limits(), account);
                headers.remove(dictionary.header);
            }
            call.arrivedAs(
                    dictionary != null ? dictionary : compressed ? coding : ContentCoding.IDENTITY, wire.length());
            if (datumId != null || unmarked) {
                body = unwrap(new ContainerDatum(call.protocol.types(), body, account), body);
            }
            if (inDoubt) {
                headers.remove(HttpHeaders.CONTENT_LENGTH);
            } else {
                headers.setContentLength(body.length());
            }
            return body;
        }
    }

    private Bytes unwrap(ContainerDatum container, Bytes body) {
        WriterSchema item = container.schema();
        if (datumId == null) {
            inDoubt = call.find(item.id()) == null;
            call.saw(item);
            return body;
        }
        WriterSchema schema =
                new WriterSchema(item.item(), item.item().arrayId().equals(datumId));
        Bytes datum = container.datum(schema.array());
        call.hold(schema);
        if (datum.length() == 0) {
            return body;
        }
        MediaType type = Objects.requireNonNullElse(Format.contentType(headers), AvroMediaTypes.APPLICATION_AVRO);
        headers.set(HttpHeaders.CONTENT_TYPE, type.getType() + "/" + type.getSubtype() + ";schema=" + schema.id());
        headers.remove(EncodedBody.DATUM_HEADER);
        return datum;
    }

    /**
     * Whether the body is a container from a server that does not say if it stands for a datum, as version 0.1.0 does not.
     * It suits a reader of records, but a reader of bytes has to ask again without the handshake.
     */
    public boolean isInDoubt() {
        return inDoubt;
    }

    /** Why a reader of bytes cannot be served, where the request cannot be sent twice. */
    public static IOException doubt() {
        return new IOException(
                "The server answered with an Avro container, but the caller may expect the bytes of a single record. The next call will get those bytes. To avoid this error, read the response as a record, or ask for application/avro;framing=container.");
    }

    /** Returns null if the HTTP client has undone the coding already. */
    public @Nullable Decompressor decompressor(Bytes start) throws IOException {
        return coding.compression != null && coding.starts(start)
                ? coding.compression.decompressor(start, MemoryAccount.NONE)
                : null;
    }

    /** The headers that go with the restored body. For a whole one, call this last. */
    public HttpHeaders headers() {
        if (!isWhole() && headers.getFirst(HttpHeaders.CONTENT_LENGTH) != null) {
            headers.remove(HttpHeaders.CONTENT_LENGTH);
        }
        return headers;
    }
}
