package dev.avrohttp.internal.web.body;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.container.ArrivingDatum;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.ContainerDatum;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.BoundedCache;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ArrivingJson;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.exact.jackson.SpringJacksonMappers;
import dev.avrohttp.internal.exact.jackson.SpringJsonCodecs;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** How the exact form is framed in a message, and whether a body gains from it. */
public final class ExactFraming {
    private static final int MAX_ROUTES = 4096;

    /** Below this size, it is Avro's headers that undo what a body saves. */
    private static final int SMALL = 1 << 10;

    private static final int COMPRESSIBLE = 256;

    private final AvroHttpContext context;
    private final SizeCheck sizes = new SizeCheck();
    private final BoundedCache<Object, Sampler> samplers = BoundedCache.ofSize(MAX_ROUTES);
    private final Supplier<SpringJacksonMappers> jackson = new Lazy<>(() -> new SpringJacksonMappers());

    ExactFraming(AvroHttpContext context) {
        this.context = context;
    }

    /** Ask for this only where one of {@link SpringJsonCodecs} shows that Jackson is present. */
    public SpringJacksonMappers jackson() {
        return jackson.get();
    }

    /** The limits that a body in the exact form keeps to. A peer may not have raised its own. */
    public Limits limits() {
        return context.limits().within(Limits.DEFAULT);
    }

    /** The sampler of one of this server's routes. */
    public Sampler samplerOf(@Nullable Object pattern) {
        Object key = Objects.requireNonNullElse(pattern, "");
        Sampler sampler = samplers.get(key);
        if (sampler == null) {
            sampler = new Sampler(System::nanoTime);
            samplers.put(key, sampler);
        }
        return sampler;
    }

    /** Writes a value, or throws {@link JsonReason.StaysJson}. */
    public ExactWriter.Written write(ExactWriter writer, Object value, WriteConditions conditions, Side side) {
        try {
            return writer.write(value, conditions);
        } catch (JsonReason.StaysJson staysJson) {
            String path = staysJson.path();
            if (path != null && staysJson.written() != null) {
                context.listener().differed(side, writer.name(), path);
            }
            throw staysJson;
        }
    }

    /** Throws {@link JsonReason.StaysJson} for a body that would be no quicker. */
    public static void requireQuicker(ExactWriter.Written written) {
        if (!written.gains()) {
            throw staysJson(written, JsonReason.MOSTLY_LEAVES);
        }
    }

    public static boolean isSmall(ExactWriter.Written written) {
        return written.datum().bytes().length() < SMALL;
    }

    private static JsonReason.StaysJson staysJson(ExactWriter.Written written, JsonReason reason) {
        return (written.hasNewClass() ? JsonReason.NEW_CLASS : reason).exception(written.asJson());
    }

    /** Throws {@link JsonReason.StaysJson} unless a request, which is JSON with no coding otherwise, is smaller in the exact form. */
    public void requireSmaller(ExactWriter.Written written, Object route) {
        SizeCheck.Baseline json = new SizeCheck.Baseline(route, Format.EXACT.addedHeaderBytes(true), false);
        requireSmaller(written, written.datum().bytes().length(), ContentCoding.IDENTITY, json);
    }

    /** Without automatic mode the body is of a marked class, which need not be smaller. */
    private void requireSmaller(ExactWriter.Written written, int size, ContentCoding coding, SizeCheck.Baseline json) {
        if (context.automatic().isEnabled() && !sizes.isSmaller(written, size, coding, json)) {
            throw staysJson(written, isSmall(written) ? JsonReason.TOO_SMALL : JsonReason.NO_SMALLER);
        }
    }

    /** Whether the web server would gzip the JSON of an answer, for a caller that takes that. */
    public boolean isGzippedAsJson(ExactWriter.Written written) {
        long from = context.gzipsJsonFrom();
        if (written.isProjected()) {
            // That of the whole value may have any size.
            return from >= 0 && written.datum().bytes().length() >= COMPRESSIBLE;
        }
        return from >= 0
                && (written.datum().bytes().length() + written.saved() >= from
                        || written.datum().isJsonLargerThan(from - 1, limits()));
    }

    /** Frames the datum of a request, in a container if the server may lack the schema. */
    public EncodedBody encodeRequest(
            ExactWriter.Written written, boolean container, ContentCoding coding, RouteReport.Row row) {
        long start = System.nanoTime();
        long from = context.compressFrom(Side.CLIENT);
        EncodedBody encoded = frame(written.datum(), container, from, coding, MemoryAccount.NONE);
        return completed(written, encoded, container, Side.CLIENT, row, start);
    }

    /**
     * The same for an answer.
     *
     * @param hasToGain whether this throws {@link JsonReason.StaysJson} unless the answer is smaller than {@code json}, once its schema is known
     */
    public EncodedBody encodeAnswer(
            ExactWriter.Written written,
            boolean container,
            ContentCoding coding,
            SizeCheck.Baseline json,
            boolean hasToGain,
            RouteReport.Row row,
            MemoryAccount account) {
        long start = System.nanoTime();
        long from = json.gzipped() ? 0 : context.compressFrom(Side.SERVER);
        long before = account.used();
        EncodedBody encoded = frame(written.datum(), false, from, coding, account);
        if (hasToGain) {
            requireSmaller(written, encoded.bytes().length(), encoded.coding(), json);
        }
        if (container) {
            account.releaseTo(before);
            encoded = frame(written.datum(), true, from, coding, account);
        }
        return completed(written, encoded, container, Side.SERVER, row, start);
    }

    private EncodedBody frame(
            ExactDatum datum, boolean container, long compressFrom, ContentCoding coding, MemoryAccount account) {
        Bytes plain =
                container ? context.binary().container(datum.schema().known(), datum.bytes(), account) : datum.bytes();
        return context.compress(plain, ExactHeaders.TYPE, compressFrom, coding, false, account);
    }

    private EncodedBody completed(
            ExactWriter.Written written,
            EncodedBody encoded,
            boolean container,
            Side side,
            RouteReport.Row row,
            long start) {
        ExactDatum datum = written.datum();
        if (container) {
            context.listener().handshake(side, side == Side.CLIENT);
        }
        row.note(written.firstLeaf() == null ? null : "Jackson writes " + written.firstLeaf() + " as JSON, in a leaf");
        context.completed(
                row,
                new BodyMetadata(side, side == Side.CLIENT, Format.EXACT, encoded.coding(), written.name()),
                datum,
                encoded.bytes().length(),
                written.nanos() + System.nanoTime() - start);
        return container ? encoded : encoded.standingFor(datum.schema().id());
    }

    /**
     * Takes the framing off a body. The datum itself is not looked at yet.
     *
     * @param wire the body, with any content coding that the headers name
     * @param account has been charged for that, and for nothing else
     */
    public ReceivedExactBody decode(
            HttpHeaders headers,
            Bytes wire,
            Side side,
            Function<String, @Nullable WriterSchema> known,
            RouteReport.Row row,
            MemoryAccount account) {
        ContentCoding coding = context.codings().of(headers);
        // An HTTP client may have undone the coding and left the header.
        coding = side == Side.SERVER || coding.starts(wire) ? coding : ContentCoding.IDENTITY;
        Bytes body = coding.compression == null ? wire : coding.compression.expand(wire, context.limits(), account);
        ContentCoding dictionary = side == Side.CLIENT ? context.codings().inOwnHeader(headers) : null;
        if (dictionary != null && dictionary.compression != null) {
            body = dictionary.compression.expand(body, context.limits(), account);
            coding = dictionary;
        }
        String id = headers.getFirst(ExactHeaders.DATUM);
        WriterSchema schema = id == null ? null : known.apply(id);
        if (id == null && BinaryFormat.looksLikeContainer(body)) {
            ContainerDatum container = new ContainerDatum(context.types(), body, account);
            schema = container.schema();
            body = container.datum(false);
        }
        ExactDatum datum = new ExactDatum(require(schema, id), body);
        account.releaseTo(body.array().length);
        return new ReceivedExactBody(context, datum, side, coding, wire.length(), row, account);
    }

    /** The JSON of an answer that is not held whole, and its schema. */
    public record Arriving(ExactSchema schema, InputStream json) {}

    /** Does what {@link #decode} does, for such an answer. */
    public Arriving decodeArriving(
            HttpHeaders headers, InputStream wire, Function<String, @Nullable WriterSchema> known) throws IOException {
        InputStream body = new DecompressingInputStream(wire, context.codings().of(headers));
        ContentCoding dictionary = context.codings().inOwnHeader(headers);
        body = dictionary == null ? body : new DecompressingInputStream(body, dictionary);
        String id = headers.getFirst(ExactHeaders.DATUM);
        WriterSchema writer = id == null ? null : known.apply(id);
        if (id == null) {
            ArrivingDatum container = new ArrivingDatum(body, context.types());
            writer = container.schema();
            body = container;
        }
        ExactSchema schema = require(writer, id);
        return new Arriving(schema, new ArrivingJson(schema, body, context.limits()));
    }

    private static ExactSchema require(@Nullable WriterSchema schema, @Nullable String id) {
        if (schema == null) {
            throw Fault.stating(
                    Reason.UNKNOWN_SCHEMA,
                    id == null
                            ? "The body is no container, and no header names its schema."
                            : "The schema id " + Excerpt.quoted(id) + " is not known here.");
        }
        return ExactSchema.of(schema);
    }
}
