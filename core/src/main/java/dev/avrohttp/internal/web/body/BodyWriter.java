package dev.avrohttp.internal.web.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.codec.bytes.ByteOutput;
import dev.avrohttp.internal.codec.bytes.Bytes;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.MemoryAccount;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.JsonArrayWriter;
import dev.avrohttp.internal.codec.container.RecordStreamEncoder;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.codec.type.ResolvedBody;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Parameters;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.Optional;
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
        BodyCodec bodies,
        Side side,
        BodyType declared,
        MediaType type,
        Format format,
        @Nullable Framing framing,
        @Nullable String known,
        ContentCoding coding,
        boolean codingIsSet,
        RouteReport.Row row) {

    /** A body in the given type. It is compressed if the message already says that it is, else with {@code offered}. */
    public static BodyWriter of(
            BodyCodec bodies,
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
                    bodies,
                    side,
                    declared,
                    type,
                    format,
                    Parameters.framing(type),
                    known,
                    preset ? bodies.codings().of(headers) : offered,
                    preset,
                    RouteReport.Row.NONE);
        } catch (Fault fault) {
            throw Fault.stating(Reason.UNWRITABLE, fault.getMessage());
        }
    }

    /** A part of a multipart body, or an event. Its reader cannot ask again, so binary Avro brings its schema. */
    public static BodyWriter part(BodyCodec bodies, Side side, BodyType declared, MediaType type) {
        BodyWriter part = of(bodies, side, declared, type, null, HttpHeaders.EMPTY, ContentCoding.IDENTITY);
        return part.withSchema();
    }

    /** Binary Avro with no framing of the caller's choice becomes a container. */
    public BodyWriter withSchema() {
        return format == Format.AVRO && framing == null ? asContainer() : this;
    }

    public BodyWriter with(ContentCoding offered) {
        return codingIsSet
                ? this
                : new BodyWriter(bodies, side, declared, type, format, framing, known, offered, false, row);
    }

    public BodyWriter countedIn(RouteReport.Row route) {
        return new BodyWriter(bodies, side, declared, type, format, framing, known, coding, codingIsSet, route);
    }

    public BodyWriter asContainer() {
        return new BodyWriter(
                bodies,
                side,
                declared,
                format == Format.AVRO ? type : AvroMediaTypes.APPLICATION_AVRO,
                Format.AVRO,
                Framing.CONTAINER,
                null,
                coding,
                codingIsSet,
                row);
    }

    /** Encodes a record, a collection or array of records, or an {@code Optional} of those. */
    public EncodedBody encode(Object value, MemoryAccount account) {
        if (value instanceof Optional<?> optional) {
            return optional.map(held -> encode(held, account)).orElseGet(this::nothing);
        }
        long start = System.nanoTime();
        Object records = value instanceof Object[] array ? Arrays.asList(array) : value;
        ResolvedBody body;
        EncodedBody encoded;
        try {
            body = format != Format.AVRO
                            && declared.ordinary() == null
                            && records instanceof Collection<?> items
                            && bodies.types().isMixed(items)
                    ? new ResolvedBody(null, items, true)
                    : bodies.types().resolve(records, declared);
            encoded = format == Format.AVRO ? binary(body, account) : json(body, account);
        } catch (Fault fault) {
            throw failed(fault);
        }
        bodies.completed(
                row,
                metadata(encoded.coding(), body.type()),
                declared.ordinary() == null ? records : body,
                encoded.bytes().length(),
                System.nanoTime() - start);
        return encoded;
    }

    /** Binary Avro has no way to say so, and under its label no bytes could be taken for a record. */
    private EncodedBody nothing() {
        return format == Format.AVRO
                ? new EncodedBody(Bytes.of(new byte[0]), null, ContentCoding.IDENTITY, null)
                : compress(Bytes.of("null".getBytes(UTF_8)), label(), MemoryAccount.NONE);
    }

    private EncodedBody binary(ResolvedBody body, MemoryAccount account) {
        WriterSchema schema = body.schema();
        if (framing != null) {
            EncodedBody framed = framed(body, framing, account);
            return known == null || framing != Framing.CONTAINER ? framed : framed.standingFor(EncodedBody.NO_DATUM);
        }
        if (known != null
                && schema != null
                && !known.contains(schema.item().id())
                && !known.contains(schema.item().arrayId())) {
            EncodedBody container = framed(body, Framing.CONTAINER, account).standingFor(schema.id());
            bodies.listener().handshake(side, false);
            return container;
        }
        Bytes datum = bodies.binary().write(body, Framing.BARE, null, account);
        if (datum.length() == 0 && known != null) {
            // HTTP clients take an empty body for none.
            return framed(body, Framing.CONTAINER, account).standingFor(EncodedBody.NO_DATUM);
        }
        return compress(datum, schema == null ? label() : label(schema), account);
    }

    private EncodedBody framed(ResolvedBody body, Framing chosen, MemoryAccount account) {
        return compress(
                bodies.binary().write(body, chosen, null, account),
                label(Parameters.FRAMING, chosen.parameter()),
                account);
    }

    private EncodedBody json(ResolvedBody body, MemoryAccount account) {
        RecordType record = body.type();
        if (record == null) {
            RecordStreamEncoder array =
                    new JsonArrayWriter(bodies.types(), declared, bodies.json(), format.form(), false, account);
            body.records().forEach(array::add);
            return compress(array.take(true), label(), account);
        }
        ByteOutput text = new ByteOutput(record.sizeHint(true, body.list()), account);
        ClassDescription.Json mapper = format == Format.JSON ? record.mapperJson() : null;
        if (mapper == null) {
            bodies.json().write(record.json(body.list()), body.value(), format.form(), false, text);
        } else {
            mapper.write(body.value(), text);
        }
        record.noteSize(true, body.list(), text.size());
        // A reader of generic records has nothing else to go by.
        boolean named = format == Format.AVRO_JSON && record.javaClass() == null;
        return compress(
                text.bytes(),
                named ? label(Parameters.SCHEMA, new WriterSchema(record.schema(), body.list()).id()) : label(),
                account);
    }

    private EncodedBody compress(Bytes body, String label, MemoryAccount account) {
        return bodies.compress(body, label, side, coding, codingIsSet, account);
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
        bodies.listener().failed(metadata(ContentCoding.IDENTITY, null), fault);
        return fault;
    }

    BodyMetadata metadata(ContentCoding used, @Nullable RecordType written) {
        RecordType record = declared.recordClass() == null || (written != null && written.javaClass() != null)
                ? written
                : bodies.types().declared(declared);
        return new BodyMetadata(side, side == Side.CLIENT, format, used, BodyMetadata.nameOf(record));
    }
}
