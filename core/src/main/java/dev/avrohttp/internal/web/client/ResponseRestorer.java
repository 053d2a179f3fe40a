package dev.avrohttp.internal.web.client;

import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.container.ContainerDatum;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import dev.avrohttp.internal.web.body.EncodedBody;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;

/**
 * Undoes what the handshake asked a server for: a container in place of a datum, and a content coding. A first answer then looks like every
 * later one, and a status handler can read an error as text.
 */
public final class ResponseRestorer {
    private final ClientCall call;
    private final AvroHttpContext context;
    private final HttpHeaders headers;
    private final ContentCoding coding;

    /** It lies under {@link #coding}, which a proxy may have added. */
    private final @Nullable ContentCoding dictionary;

    private final @Nullable String datumId;

    private ResponseRestorer(ClientCall call, HttpHeaders response, @Nullable String datumId) {
        this.call = call;
        this.context = call.context;
        this.headers = response;
        this.coding = context.codings().of(response);
        this.dictionary = context.codings().inOwnHeader(response);
        this.datumId = datumId;
    }

    /** Returns null for an answer that needs no change. */
    public static @Nullable ResponseRestorer of(
            ClientCall call, HttpMethod method, HttpStatusCode status, HttpHeaders response) {
        String mark = call.listed() != null ? response.getFirst(ExactHeaders.DATUM) : null;
        String datumId = EncodedBody.NO_DATUM.equals(mark) ? null : mark;
        if ((datumId == null && !call.setsCodings())
                || method.equals(HttpMethod.HEAD)
                || status.value() == 204
                || status.value() == 304) {
            return null;
        }
        try {
            ResponseRestorer restorer = new ResponseRestorer(call, response, datumId);
            return datumId != null || restorer.coding.compression != null || restorer.dictionary != null
                    ? restorer
                    : null;
        } catch (Fault notOurs) {
            return null;
        }
    }

    /** Whether the body goes through {@link #restore}. Any other may be a long download, and is decompressed as it comes. */
    public boolean isWhole() {
        long size = headers.getContentLength();
        return dictionary != null
                || datumId != null
                || (size >= 0 && size <= call.limits().maxBodySize() && Format.isAvro(Format.contentType(headers)));
    }

    public Restored restore(Bytes wire, boolean onEventLoop) {

        try (MemoryAccount account = context.budget().openUnshared()) {
            account.setOnEventLoop(onEventLoop);
            HttpHeaders restored = decompressedHeaders();
            ContentCoding used = coding.starts(wire) ? coding : ContentCoding.IDENTITY;
            Bytes body = used.compression == null ? wire : used.compression.expand(wire, call.limits(), account);
            if (dictionary != null && dictionary.compression != null) {
                body = dictionary.compression.expand(body, call.limits(), account);
                restored.remove(dictionary.header);
                used = dictionary;
            }
            WriterSchema schema = null;
            if (datumId != null) {
                ContainerDatum container = new ContainerDatum(context.types(), body, account);
                schema = new WriterSchema(
                        container.schema().item(),
                        container.schema().item().arrayId().equals(datumId));
                Bytes datum = container.datum(schema.array());
                call.answer().remember(schema);
                // HTTP clients take an empty body for none.
                if (datum.length() > 0) {
                    MediaType type =
                            Objects.requireNonNullElse(Format.contentType(headers), AvroMediaTypes.APPLICATION_AVRO);
                    restored.set(
                            HttpHeaders.CONTENT_TYPE,
                            type.getType() + "/" + type.getSubtype() + ";schema=" + schema.id());
                    restored.remove(ExactHeaders.DATUM);
                    body = datum;
                }
            }
            restored.setContentLength(body.length());
            call.restoredAs(new Answer(call, schema, used, wire.length(), null));
            return new Restored(restored, body);
        }
    }

    public ContentCoding coding() {
        return coding;
    }

    /** The headers that go with the body once it is decompressed. */
    public HttpHeaders decompressedHeaders() {
        HttpHeaders plain = HttpHeaders.copyOf(headers);
        plain.remove(HttpHeaders.CONTENT_LENGTH);
        if (coding.compression != null) {
            plain.remove(HttpHeaders.CONTENT_ENCODING);
        }
        return plain;
    }

    /** A whole response as it would have been without the handshake. */
    public record Restored(HttpHeaders headers, Bytes body) {}
}
