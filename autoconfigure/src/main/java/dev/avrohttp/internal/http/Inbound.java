package dev.avrohttp.internal.http;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.Lossless;
import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Excerpt;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.codec.BodyType.Kind;
import dev.avrohttp.internal.codec.RecordType;
import dev.avrohttp.internal.framing.BinaryFormat;
import dev.avrohttp.internal.framing.Compression;
import dev.avrohttp.internal.framing.Framing;
import dev.avrohttp.internal.framing.Lookalikes;
import dev.avrohttp.internal.framing.SchemaMemory;
import dev.avrohttp.internal.json.JsonFormat;
import dev.avrohttp.internal.json.JsonText;
import dev.avrohttp.internal.schema.WriterSchema;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** One body that is being read. Call {@link #check} first. */
public final class Inbound {
    final Protocol protocol;
    final BodyType target;
    final SchemaMemory memory;
    final Format format;
    final MediaType type;
    ContentCoding coding = ContentCoding.IDENTITY;

    @Nullable
    Framing framing;

    @Nullable
    WriterSchema schema;

    private final Side side;
    private final HttpHeaders headers;
    private final @Nullable RecordType declared;

    public Inbound(Protocol protocol, Side side, HttpHeaders headers, BodyType target, SchemaMemory memory) {
        this.protocol = protocol;
        this.side = side;
        this.headers = headers;
        this.target = target;
        this.memory = memory;
        this.type = Objects.requireNonNullElse(Format.contentType(headers), MediaType.APPLICATION_JSON);
        this.format = Objects.requireNonNullElse(Format.of(type), Format.JSON);
        this.declared = protocol.types().declared(target);
    }

    /** Refuses what the headers alone show to be unreadable, an unknown schema id above all. */
    public void check() {
        try {
            coding = ContentCoding.of(headers);
            framing = Parameters.framing(type);
            // JSON is read by name, and a framing names its own schema.
            if (format == Format.AVRO ? framing == null : declared == null) {
                schema = namedSchema();
            }
        } catch (Fault fault) {
            throw failed(fault);
        }
    }

    private @Nullable WriterSchema namedSchema() {
        String id = Parameters.get(type, Parameters.SCHEMA);
        if (id == null) {
            return null;
        }
        id = id.toLowerCase(Locale.ROOT);
        WriterSchema found = memory.find(id);
        found = found == null ? protocol.types().catalog().find(id) : found;
        if (found == null) {
            throw Fault.of(Reason.UNKNOWN_SCHEMA, "the id of a known schema", Excerpt.quoted(id))
                    .hint("Send the data as a container.");
        }
        memory.saw(found);
        return found;
    }

    public boolean isCompressed() {
        return coding != ContentCoding.IDENTITY;
    }

    /** Checks the headers, and {@linkplain #decode decodes} a stream that blocks. */
    public @Nullable Object read(InputStream in) throws IOException {
        checkOrDrain(in);
        long announced = announcedSize();
        Bytes wire;
        try {
            wire = Bytes.read(in, announced, protocol.limits().maxBodySize(), this::tooLarge);
            if (wire.length() < announced && side == Side.SERVER) {
                throw Fault.cutShort(announced + " bytes");
            }
        } catch (Fault fault) {
            throw failed(fault);
        } catch (IOException ex) {
            throw failed(Fault.brokenOff(ex));
        }
        return decode(wire);
    }

    /** A client that is still sending when the connection closes never sees the answer, and so never retries. */
    void checkOrDrain(InputStream in) throws IOException {
        try {
            check();
        } catch (Fault fault) {
            byte[] spare = new byte[8192];
            long drained = 0;
            for (int count = 0; count >= 0 && drained <= drainLimit(); count = in.read(spare)) {
                drained += count;
            }
            throw fault;
        }
    }

    /** How much of a refused body is read before the answer. */
    public long drainLimit() {
        return side == Side.SERVER ? protocol.limits().maxBodySize() : -1;
    }

    private long announcedSize() {
        try {
            return headers.getContentLength();
        } catch (NumberFormatException ex) {
            return -1;
        }
    }

    private Fault tooLarge() {
        long announced = announcedSize();
        return protocol.limits()
                .bodyTooLarge(announced > protocol.limits().maxBodySize() ? announced + " bytes" : "more");
    }

    /** Refuses a whole body of which this much has arrived, if it is or will be too large. */
    public void requireWithinLimit(long size) {
        if (size > protocol.limits().maxBodySize()) {
            throw failed(tooLarge());
        }
    }

    /** Reads a record or a list from the bytes as they crossed the wire. Only a response can be JSON's null, and so none. */
    public @Nullable Object decode(Bytes wire) {
        long start = System.nanoTime();
        Object value;
        try {
            Bytes body = isEncoded(wire) ? expand(wire) : wire;
            value = side == Side.CLIENT && format != Format.AVRO && JsonText.isNull(body)
                    ? null
                    : parse(body, target.kind() == Kind.STREAM ? target.as(Kind.LIST) : target);
        } catch (Fault fault) {
            throw failed(fault);
        }
        completed(value, wire.length(), System.nanoTime() - start);
        return value;
    }

    /** Some records encode to no bytes. For the others, an empty body that is not required is no body. */
    public @Nullable Object decodeEmpty(boolean required) {
        Bytes none = Bytes.of(new byte[0]);
        if (required) {
            return decode(none);
        }
        try {
            return format == Format.AVRO && target.kind() == Kind.RECORD ? parse(none, target) : null;
        } catch (Fault noRecord) {
            return null;
        }
    }

    /** An HTTP client may have undone the encoding and left the header. */
    boolean isEncoded(Bytes start) {
        return isCompressed() && (side == Side.SERVER || Compression.of(start) == coding.compression);
    }

    private Bytes expand(Bytes wire) {
        return coding.compression.expand(
                wire.array(), 0, wire.length(), protocol.limits().maxBodySize(), protocol.limits());
    }

    Object parse(Bytes body, BodyType as) {
        if (format == Format.AVRO) {
            return protocol.binary().read(body, as, framing, schema, memory);
        }
        RecordType record = declared != null
                ? declared
                : schema == null ? null : protocol.types().generic(schema.item());
        if (record == null) {
            throw BinaryFormat.schemaless();
        }
        JsonFormat json = protocol.json();
        Object value;
        try {
            value = json.read(
                    record.json(as.kind() != Kind.RECORD),
                    body,
                    type.getCharset(),
                    format.form(),
                    as.lossless() ? json.options().lossless() : json.options());
        } catch (Fault fault) {
            throw Lookalikes.explainJson(fault, body);
        }
        if (!as.lossless()) {
            return value;
        }
        return value instanceof List<?> records
                ? records.stream()
                        .map(item -> Lossless.of((SpecificRecord) item))
                        .collect(Collectors.toCollection(ArrayList::new))
                : Lossless.of((SpecificRecord) value);
    }

    void completed(@Nullable Object value, long size, long nanos) {
        protocol.traffic().completed(transfer(), value, size, nanos);
    }

    Fault failed(Fault fault) {
        if (side == Side.SERVER && fault.getReason() == Reason.UNKNOWN_SCHEMA) {
            protocol.traffic().handshake(side, true);
        } else {
            protocol.traffic().failed(transfer(), fault);
        }
        return fault;
    }

    private Transfer transfer() {
        return new Transfer(side, side == Side.SERVER, format, coding, Transfer.nameOf(declared));
    }
}
