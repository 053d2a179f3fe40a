package dev.avrohttp.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.AvroMediaTypes;
import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.codec.Outgoing;
import dev.avrohttp.internal.codec.RecordType;
import dev.avrohttp.internal.framing.Framing;
import dev.avrohttp.internal.schema.WriterSchema;
import java.util.Arrays;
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
 * @param compressFrom the size from which {@code coding} is applied
 */
public record Outbound(
        Protocol protocol,
        Side side,
        BodyType declared,
        MediaType type,
        Format format,
        @Nullable Framing framing,
        @Nullable String known,
        ContentCoding coding,
        long compressFrom) {

    /** A body in the given type. It is compressed if the message already says that it is, else with {@code offered}. */
    static Outbound of(
            Protocol protocol,
            Side side,
            BodyType declared,
            MediaType type,
            @Nullable String known,
            HttpHeaders headers,
            ContentCoding offered) {
        Format format = Objects.requireNonNullElse(Format.of(type), Format.JSON);
        try {
            boolean preset = headers.getFirst(HttpHeaders.CONTENT_ENCODING) != null;
            return new Outbound(
                    protocol,
                    side,
                    declared,
                    type,
                    format,
                    Parameters.framing(type),
                    known,
                    preset ? ContentCoding.of(headers) : offered,
                    preset ? 0 : protocol.compressFrom());
        } catch (Fault fault) {
            throw fault.because(AvroHttpException.Reason.UNWRITABLE);
        }
    }

    /** A part of a multipart body, or an event. Its reader cannot ask again, so binary Avro brings its schema. */
    public static Outbound part(Protocol protocol, Side side, BodyType declared, MediaType type) {
        Outbound part = of(protocol, side, declared, type, null, HttpHeaders.EMPTY, ContentCoding.IDENTITY);
        return part.format == Format.AVRO && part.framing == null ? part.asContainer() : part;
    }

    Outbound asContainer() {
        return new Outbound(
                protocol,
                side,
                declared,
                format == Format.AVRO ? type : AvroMediaTypes.APPLICATION_AVRO,
                Format.AVRO,
                Framing.CONTAINER,
                null,
                coding,
                compressFrom);
    }

    /** Encodes a record, a collection or array of records, or an {@code Optional} of those. */
    public Encoded encode(Object value) {
        if (value instanceof Optional<?> optional) {
            return optional.map(this::encode).orElseGet(this::nothing);
        }
        long start = System.nanoTime();
        Object records = value instanceof Object[] array ? Arrays.asList(array) : value;
        Outgoing body;
        Encoded encoded;
        try {
            body = protocol.types().outgoing(records, declared);
            encoded = format == Format.AVRO ? binary(body) : json(body);
        } catch (Fault fault) {
            throw failed(fault);
        }
        protocol.traffic()
                .completed(
                        transfer(encoded.coding(), body.type()),
                        records,
                        encoded.bytes().length(),
                        System.nanoTime() - start);
        return encoded;
    }

    /** Binary Avro has no way to say so, and under its label no bytes could be taken for a record. */
    private Encoded nothing() {
        return format == Format.AVRO
                ? new Encoded(Bytes.of(new byte[0]), null, ContentCoding.IDENTITY)
                : compress(Bytes.of("null".getBytes(UTF_8)), label());
    }

    private Encoded binary(Outgoing body) {
        WriterSchema schema = body.schema();
        if (framing != null) {
            return framed(body, framing);
        }
        if (known != null
                && schema != null
                && !known.contains(schema.item().id())
                && !known.contains(schema.item().arrayId())) {
            Encoded container = framed(body, Framing.CONTAINER);
            protocol.traffic().handshake(side, false);
            return container;
        }
        Bytes datum = protocol.binary().write(body, Framing.BARE, null);
        if (datum.length() == 0 && known != null) {
            // HTTP clients take an empty body for none.
            return framed(body, Framing.CONTAINER);
        }
        return compress(datum, schema == null ? label() : label(Parameters.SCHEMA, schema.id()));
    }

    private Encoded framed(Outgoing body, Framing chosen) {
        return compress(protocol.binary().write(body, chosen, null), label(Parameters.FRAMING, chosen.parameter()));
    }

    private Encoded json(Outgoing body) {
        RecordType record = body.type();
        if (record == null) {
            return compress(Bytes.of(new byte[] {'[', ']'}), label());
        }
        Bytes text = protocol.json()
                .write(record.json(body.list()), body.value(), format.form(), record.sizeHint(true, body.list()));
        record.noteSize(true, body.list(), text.length());
        // A reader of generic records has nothing else to go by.
        boolean named = format == Format.AVRO_JSON && record.javaClass() == null;
        return compress(
                text, named ? label(Parameters.SCHEMA, new WriterSchema(record.schema(), body.list()).id()) : label());
    }

    private Encoded compress(Bytes body, String label) {
        ContentCoding used = body.length() >= compressFrom ? coding : ContentCoding.IDENTITY;
        return new Encoded(used.compression.compress(body), label, used);
    }

    String label() {
        return type.getType() + "/" + type.getSubtype();
    }

    String label(String parameter, String value) {
        return type.getType() + "/" + type.getSubtype() + ";" + parameter + "=" + value;
    }

    Fault failed(Fault fault) {
        if (fault.getReason() != AvroHttpException.Reason.REGISTRY_UNAVAILABLE) {
            fault.because(AvroHttpException.Reason.UNWRITABLE);
        }
        protocol.traffic().failed(transfer(ContentCoding.IDENTITY, null), fault);
        return fault;
    }

    Transfer transfer(ContentCoding used, @Nullable RecordType written) {
        RecordType record = declared.recordClass() == null || (written != null && written.javaClass() != null)
                ? written
                : protocol.types().declared(declared);
        return new Transfer(side, side == Side.CLIENT, format, used, Transfer.nameOf(record));
    }
}
