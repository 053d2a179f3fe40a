package dev.avrohttp.internal.web.body;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.compression.BodyCompression;
import dev.avrohttp.internal.codec.compression.Decompressor;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.Framing;
import dev.avrohttp.internal.codec.container.MislabelledBodyHints;
import dev.avrohttp.internal.codec.container.SchemaMemory;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.json.JsonFormat;
import dev.avrohttp.internal.codec.json.JsonText;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.BodyType.Kind;
import dev.avrohttp.internal.codec.type.ClassDescription;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ContentCodings;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import dev.avrohttp.internal.web.http.Parameters;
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
public final class BodyReader {
    /** Below this size, JSON gains too little from compression to be worth an offer. */
    private static final int MIN_COMPRESSIBLE = 256;

    final AvroHttpContext context;
    final Side side;
    final BodyType target;
    final SchemaMemory memory;
    final MemoryAccount account;
    final Format format;
    final MediaType type;
    ContentCoding coding = ContentCoding.IDENTITY;

    @Nullable
    Framing framing;

    @Nullable
    WriterSchema schema;

    private RouteReport.Row row;
    private boolean asksForExact;
    private final HttpHeaders headers;
    private final @Nullable RecordType declared;

    public BodyReader(
            AvroHttpContext context,
            Side side,
            HttpHeaders headers,
            BodyType target,
            SchemaMemory memory,
            MemoryAccount account) {
        this.account = account;
        this.row = memory instanceof ReceivedBody received ? received.row() : RouteReport.Row.NONE;
        this.context = context;
        this.side = side;
        this.headers = headers;
        this.target = target;
        this.memory = memory instanceof ReceivedBody received ? received.readAs(target) : memory;
        this.type = Objects.requireNonNullElse(Format.contentType(headers), MediaType.APPLICATION_JSON);
        this.format = Objects.requireNonNullElse(Format.of(type), Format.JSON);
        this.declared = context.types().declared(target);
    }

    /** For a request. With {@code exact}, {@link #check} refuses it and asks for the exact form. */
    public BodyReader onRoute(RouteReport.Row route, boolean exact) {
        row = route;
        asksForExact = exact;
        return this;
    }

    /** The same body, after {@link #check}, with the account that it is read on. */
    public BodyReader charging(MemoryAccount payer) {
        BodyReader body = new BodyReader(context, side, headers, target, memory, payer);
        body.row = row;
        body.coding = coding;
        body.framing = framing;
        body.schema = schema;
        return body;
    }

    /** Refuses what the headers alone show to be unreadable, an unknown schema id above all. */
    public void check() {
        try {
            if (asksForExact) {
                throw Fault.stating(
                                Reason.UNSUPPORTED,
                                "This client can send the exact form, which keeps the meaning of JSON. Send that, or JSON.")
                        .wanting(ExactHeaders.INVITED);
            }
            coding = context.codings().of(headers);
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
        WriterSchema found = find(id);
        found = found == null ? find(id.toLowerCase(Locale.ROOT)) : found;
        if (found == null) {
            throw Fault.stating(Reason.UNKNOWN_SCHEMA, "The schema id " + Excerpt.quoted(id) + " is not known here.");
        }
        if (side == Side.SERVER) {
            context.types().requireDefaults(target, found.item());
        }
        memory.saw(found);
        return found;
    }

    private @Nullable WriterSchema find(String id) {
        WriterSchema found = memory.find(id);
        return found == null ? context.types().catalog().find(id) : found;
    }

    /** Whether the body's first bytes may name a schema that the headers do not. */
    public static boolean namesSchemaInBody(HttpHeaders headers) {
        MediaType type = Format.contentType(headers);
        if (type == null || Format.of(type) != Format.AVRO) {
            return false;
        }
        String framing = Parameters.get(type, Parameters.FRAMING);
        return framing == null
                ? Parameters.get(type, Parameters.SCHEMA) == null
                : Framing.named(framing) != Framing.CONTAINER;
    }

    /** Returns the fault of a body whose first bytes, as they crossed the wire, name a schema that cannot be had. It may ask the registry. */
    public @Nullable Fault faultInStart(Bytes wire) {
        try {
            BodyCompression compression = context.codings().of(headers).compression;
            Bytes start = compression == null ? wire : expandedStart(compression, wire);
            if (start.length() >= BinaryFormat.CONFLUENT_SIZE || compression == null) {
                context.binary().checkStart(start, target, Parameters.framing(type));
            }
            return null;
        } catch (Fault fault) {
            return fault.getReason().status() == 415 || fault.invitesRetry() ? fault : null;
        }
    }

    private Bytes expandedStart(BodyCompression compression, Bytes wire) {
        byte[] start = new byte[BinaryFormat.SINGLE_OBJECT_SIZE];
        try (Decompressor decompressor = compression.decompressor(wire, MemoryAccount.NONE)) {
            decompressor.add(wire.array(), 0, wire.length());
            return new Bytes(start, decompressor.read(start, 0, start.length));
        } catch (IOException ex) {
            throw compression.format().corrupt(ex);
        }
    }

    /** See {@link ContentCodings#betterThan}. */
    public @Nullable String betterCodings() {
        return context.codings()
                .betterThan(coding, headers, format != Format.AVRO && announcedSize() >= MIN_COMPRESSIBLE);
    }

    /** Checks the headers, and {@linkplain #decode decodes} a stream that blocks. */
    public @Nullable Object read(InputStream in) throws IOException {
        checkOrDrain(in);
        long announced = announcedSize();
        Bytes wire;
        try {
            wire = Bytes.read(in, announced, context.limits().maxBodySize(), this::tooLarge, account);
            if (wire.length() < announced && side == Side.SERVER) {
                throw Fault.cutShort(announced + " bytes");
            }
        } catch (Fault fault) {
            if (account.hasRefused() || fault.getReason() == Reason.TOO_LARGE) {
                drain(in);
            }
            throw failed(fault);
        } catch (IOException ex) {
            throw failed(Fault.brokenOff(ex));
        }
        Object value = decode(wire);
        account.release(wire.array().length);
        return value;
    }

    /** A client that is still sending when the connection closes never sees the answer, and so never retries. */
    void checkOrDrain(InputStream in) throws IOException {
        try {
            check();
        } catch (Fault fault) {
            drain(in);
            throw fault;
        }
    }

    private void drain(InputStream in) throws IOException {
        drain(in, drainLimit());
    }

    public static void drain(InputStream in, long limit) throws IOException {
        byte[] spare = new byte[8192];
        long drained = 0;
        for (int count = 0; count >= 0 && drained <= limit; count = in.read(spare)) {
            drained += count;
        }
    }

    /** How much of a refused body is read before the answer. One that is far too large is not worth waiting for. */
    public long drainLimit() {
        long limit = 2L * context.limits().maxBodySize();
        return side == Side.SERVER && announcedSize() <= limit ? limit : -1;
    }

    private long announcedSize() {
        try {
            return headers.getContentLength();
        } catch (NumberFormatException ex) {
            return -1;
        }
    }

    public Fault tooLarge() {
        long announced = announcedSize();
        return context.limits()
                .bodyTooLarge(announced > context.limits().maxBodySize() ? announced + " bytes" : "more");
    }

    public boolean isWithinLimit(long size) {
        return size <= context.limits().maxBodySize();
    }

    /** Reads a record or a list from the bytes as they crossed the wire. Only a response can be JSON's null, and so none. */
    public @Nullable Object decode(Bytes wire) {
        long start = System.nanoTime();
        if (wire.length() > 256 << 10) {
            account.beforeSlowWork();
        }
        Object value;
        try {
            value = account.decode(target instanceof BodyType.Marked, () -> expandAndParse(wire));
        } catch (Fault fault) {
            throw failed(fault);
        }
        completed(value, wire.length(), System.nanoTime() - start);
        return value;
    }

    private @Nullable Object expandAndParse(Bytes wire) {
        BodyCompression compression = compression(wire);
        long before = account.used();
        Bytes body = compression == null ? wire : compression.expand(wire, context.limits(), account);
        long expanded = account.used() - before;
        Object value = side == Side.CLIENT && format != Format.AVRO && JsonText.isNull(body)
                ? null
                : parse(body, target.kind() == Kind.STREAM ? target.as(Kind.LIST) : target);
        account.release(expanded);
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

    /** Returns what a body that starts so is compressed with. */
    @Nullable
    BodyCompression compression(Bytes start) {
        return side == Side.SERVER || coding.starts(start) ? coding.compression : null;
    }

    Object parse(Bytes body, BodyType as) {
        if (format == Format.AVRO) {
            return context.binary().read(body, as, framing, schema, memory, account);
        }
        RecordType record = declared != null
                ? declared
                : schema == null ? null : context.types().generic(schema.item());
        if (record == null) {
            throw BinaryFormat.schemaless();
        }
        ClassDescription.Json mapper = format == Format.JSON ? record.mapperJson() : null;
        if (mapper != null) {
            return mapper.read(JsonText.toUtf8(body, type.getCharset()), as.kind() != Kind.RECORD);
        }
        JsonFormat json = context.json();
        Object value;
        try {
            value = json.read(
                    record.json(as.kind() != Kind.RECORD),
                    body,
                    type.getCharset(),
                    format.form(),
                    as.lossless() ? json.options().lossless() : json.options(),
                    account);
        } catch (Fault fault) {
            throw account.hasRefused() ? fault : MislabelledBodyHints.explainJson(fault, body);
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
        Object shown = value != null && target instanceof BodyType.Marked
                ? context.types().resolve(value, target)
                : value;
        context.completed(
                row,
                metadata(),
                shown,
                memory instanceof ReceivedBody received ? received.wireSize(size) : size,
                nanos);
    }

    public Fault failed(Fault fault) {
        if (fault.getReason() == Reason.UNKNOWN_SCHEMA) {
            fault.hint(
                    side == Side.SERVER
                            ? "Send the data as a container."
                            : "Ask for the schema with Accept: application/avro;framing=container, or set the client up with AvroHttpSetup.");
        }

        if (side == Side.SERVER && (fault.getReason() == Reason.UNKNOWN_SCHEMA || fault.wantedForm() != null)) {
            context.listener().handshake(side, true);
        } else {
            context.listener().failed(metadata(), fault);
        }
        return fault;
    }

    private BodyMetadata metadata() {
        return new BodyMetadata(
                side,
                side == Side.SERVER,
                format,
                memory instanceof ReceivedBody received ? received.wireCoding(coding) : coding,
                BodyMetadata.nameOf(declared));
    }
}
