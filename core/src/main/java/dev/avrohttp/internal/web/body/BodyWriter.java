package dev.avrohttp.internal.web.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.JsonArrayWriter;
import dev.avrohttp.internal.codec.container.RecordStreamEncoder;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.Projector;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.codec.type.ResolvedBody;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Parameters;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/**
 * How one body is to be written.
 *
 * @param framing none where the writer may choose
 * @param known the ids that the reader has listed, if it has
 * @param codingIsSet whether the message says already that it has {@code coding}; if not, it is used only where it pays
 */
public record BodyWriter(
        AvroHttpContext context,
        Side side,
        BodyType declared,
        MediaType type,
        Format format,
        @Nullable Framing framing,
        @Nullable String known,
        ContentCoding coding,
        boolean codingIsSet,
        RouteReport.Row row,
        Projector projector) {

    /** A body in the given type. It is compressed if the message already says that it is, else with {@code offered}. */
    public static BodyWriter of(
            AvroHttpContext context,
            Side side,
            BodyType declared,
            MediaType type,
            @Nullable String known,
            HttpHeaders headers,
            ContentCoding offered) {
        Format format = Objects.requireNonNullElse(Format.of(type), Format.JSON);
        try {
            boolean preset = headers.getFirst(HttpHeaders.CONTENT_ENCODING) != null;
            return new BodyWriter(
                    context,
                    side,
                    declared,
                    type,
                    format,
                    Parameters.framing(type),
                    known,
                    preset ? context.codings().of(headers) : offered,
                    preset,
                    RouteReport.Row.NONE,
                    Projector.NONE);
        } catch (Fault fault) {
            throw Fault.stating(Reason.UNWRITABLE, fault.getMessage());
        }
    }

    /** A part of a multipart body, or an event. Its reader cannot ask again, so binary Avro brings its schema. */
    public static BodyWriter part(AvroHttpContext context, Side side, BodyType declared, MediaType type) {
        BodyWriter part = of(context, side, declared, type, null, HttpHeaders.EMPTY, ContentCoding.IDENTITY);
        return part.withSchema();
    }

    /** Binary Avro with no framing of the caller's choice becomes a container. */
    public BodyWriter withSchema() {
        return format == Format.AVRO && framing == null ? asContainer() : this;
    }

    public BodyWriter with(ContentCoding offered) {
        return codingIsSet
                ? this
                : new BodyWriter(context, side, declared, type, format, framing, known, offered, false, row, projector);
    }

    public BodyWriter countedIn(RouteReport.Row route) {
        return new BodyWriter(
                context, side, declared, type, format, framing, known, coding, codingIsSet, route, projector);
    }

    /** The other framings name a schema that the reader has to find elsewhere. */
    public boolean takesProjection() {
        return format == Format.AVRO && (framing == null || framing == Framing.CONTAINER);
    }

    public BodyWriter projectedBy(Projector fields) {
        return new BodyWriter(context, side, declared, type, format, framing, known, coding, codingIsSet, row, fields);
    }

    public BodyWriter asContainer() {
        return new BodyWriter(
                context,
                side,
                declared,
                format == Format.AVRO ? type : AvroMediaTypes.APPLICATION_AVRO,
                Format.AVRO,
                Framing.CONTAINER,
                null,
                coding,
                codingIsSet,
                row,
                projector);
    }

    /** Encodes a record, a collection or array of records, or an {@code Optional} of those. */
    public EncodedBody encode(Object value) {
        return Objects.requireNonNull(encode(value, MemoryAccount.NONE, null));
    }

    /** The same for an answer. One that is large goes to {@code pieces}, and then this returns null. */
    public @Nullable EncodedBody encode(Object value, MemoryAccount account, @Nullable Pieces pieces) {
        if (value instanceof Optional<?> optional) {
            return optional.isEmpty() ? nothing() : encode(optional.get(), account, pieces);
        }
        long start = System.nanoTime();
        Object records = value instanceof Object[] array ? Arrays.asList(array) : value;
        BodyOutput out = new BodyOutput(this, pieces);
        ResolvedBody body;
        try {
            body = format != Format.AVRO
                            && !(declared instanceof BodyType.Marked)
                            && records instanceof Collection<?> items
                            && context.types().isMixed(items)
                    ? new ResolvedBody(null, items, true)
                    : context.types().resolve(records, declared).projectedBy(projector);
            if (format == Format.AVRO) {
                binary(body, out, account);
            } else {
                json(body, out, account);
            }
        } catch (RuntimeException ex) {
            out.requireNoFailure();
            throw ex instanceof Fault fault ? failed(fault) : ex;
        }
        EncodedBody encoded = out.finish();
        // A listener may write the value as JSON, and must not call the getters that a projection has left alone.
        Object marked = body.projected() == null ? body : null;
        context.completed(
                row,
                metadata(encoded == null ? coding : encoded.coding(), body.type()),
                declared instanceof BodyType.Marked ? marked : records,
                out.wireSize(),
                System.nanoTime() - start);
        return encoded;
    }

    /** Takes an answer that is too large to be held. */
    public interface Pieces {
        /** Is called once, before the first piece, with what sets the answer's headers. Nobody closes the stream. */
        OutputStream begin(Consumer<HttpHeaders> description) throws IOException;
    }

    /** Binary Avro has no way to say so, and under its label no bytes could be taken for a record. */
    private EncodedBody nothing() {
        return format == Format.AVRO
                ? new EncodedBody(Bytes.of(new byte[0]), null, ContentCoding.IDENTITY, null)
                : compress(Bytes.of("null".getBytes(UTF_8)), label());
    }

    private void binary(ResolvedBody body, BodyOutput out, MemoryAccount account) {
        WriterSchema schema = body.schema();
        if (framing != null) {
            framed(
                    body,
                    framing,
                    known == null || framing != Framing.CONTAINER ? null : EncodedBody.NO_DATUM,
                    out,
                    account);
        } else if (known != null
                && schema != null
                // A caller works a projection's schema out for itself.
                && body.projected() == null
                && !known.contains(schema.item().id())
                && !known.contains(schema.item().arrayId())) {
            framed(body, Framing.CONTAINER, schema.id(), out, account);
            context.listener().handshake(side, false);
        } else {
            BinaryOutput datum = out.start(schema == null ? label() : label(schema), null, BinaryFormat.sizeHint(body));
            context.binary().write(body, Framing.BARE, datum, account);
            if (datum.size() == 0 && known != null) {
                // HTTP clients take an empty body for none.
                framed(body, Framing.CONTAINER, EncodedBody.NO_DATUM, out, account);
            }
        }
    }

    private void framed(
            ResolvedBody body, Framing chosen, @Nullable String datumId, BodyOutput out, MemoryAccount account) {
        int size = BinaryFormat.sizeHint(body) + (chosen == Framing.CONTAINER ? 1024 : 0);
        context.binary()
                .write(body, chosen, out.start(label(Parameters.FRAMING, chosen.parameter()), datumId, size), account);
    }

    private void json(ResolvedBody body, BodyOutput out, MemoryAccount account) {
        RecordType record = body.type();
        if (record == null) {
            ByteOutput text = out.start(label(), null, 1024);
            RecordStreamEncoder array =
                    new JsonArrayWriter(context.types(), declared, context.json(), format.form(), false, account);
            for (Object item : body.records()) {
                if (array.add(item)) {
                    text.write(array.take(false));
                }
            }
            text.write(array.take(true));
            return;
        }
        // A reader of generic records has nothing else to go by.
        boolean named = format == Format.AVRO_JSON && record.javaClass() == null;
        ByteOutput text = out.start(
                named ? label(Parameters.SCHEMA, new WriterSchema(record.schema(), body.list()).id()) : label(),
                null,
                record.sizeHint(true, body.list()));
        ClassDescription.Json mapper = format == Format.JSON ? record.mapperJson() : null;
        if (mapper == null) {
            context.json().write(record.json(body.list()), body.value(), format.form(), false, text);
        } else {
            mapper.write(body.value(), text);
        }
        record.noteSize(true, body.list(), text.size());
    }

    EncodedBody compress(Bytes body, String label) {
        return context.compress(body, label, context.compressFrom(side), coding, codingIsSet, MemoryAccount.NONE);
    }

    String label() {
        return type.getType() + "/" + type.getSubtype();
    }

    /** The usual label is kept with its schema, so that the web server too finds it in its caches without hashing it again. */
    private String label(WriterSchema schema) {
        return schema.array() || !type.getSubtype().equals("avro")
                ? label(Parameters.SCHEMA, schema.id())
                : schema.item().derive(BodyWriter.class, () -> label(Parameters.SCHEMA, schema.id()));
    }

    String label(String parameter, String value) {
        return type.getType() + "/" + type.getSubtype() + ";" + parameter + "=" + value;
    }

    Fault failed(Fault fault) {
        fault.asUnwritable();
        context.listener().failed(metadata(ContentCoding.IDENTITY, null), fault);
        return fault;
    }

    BodyMetadata metadata(ContentCoding used, @Nullable RecordType written) {
        RecordType record = declared instanceof BodyType.Generic || (written != null && written.javaClass() != null)
                ? written
                : context.types().declared(declared);
        return new BodyMetadata(side, side == Side.CLIENT, format, used, BodyMetadata.nameOf(record));
    }
}
