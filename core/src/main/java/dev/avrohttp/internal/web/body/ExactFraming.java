package dev.avrohttp.internal.web.body;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.container.BinaryFormat;
import dev.avrohttp.internal.codec.container.ContainerDatum;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Excerpt;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Lazy;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.form.JsonReason;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.exact.jackson.SpringJacksonMappers;
import dev.avrohttp.internal.exact.jackson.SpringJsonCodecs;
import dev.avrohttp.internal.web.http.ContentCoding;
import dev.avrohttp.internal.web.http.ExactHeaders;
import dev.avrohttp.internal.web.http.Format;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** How the exact form is framed in a message, and whether a body gains from it. */
public final class ExactFraming {
    private final AvroHttpContext context;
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

    /** Throws {@link JsonReason.StaysJson} for a body that would be no smaller or no quicker. A marked class need not be smaller. */
    public ExactWriter.Written requireGain(ExactWriter.Written written, int listedIds) {
        if (!written.gains()) {
            throw JsonReason.MOSTLY_LEAVES.exception();
        }
        if (context.automatic().isEnabled()
                && written.saved() < Format.EXACT.addedHeaderBytes(false) + 25L * Math.max(0, listedIds - 1)) {
            throw JsonReason.TOO_SMALL.exception();
        }
        return written;
    }

    /** Frames a datum, in a container if its reader may lack the schema. */
    public EncodedBody encode(
            ExactWriter.Written written,
            boolean container,
            Side side,
            ContentCoding coding,
            RouteReport.Row row,
            MemoryAccount account) {
        long start = System.nanoTime();
        ExactDatum datum = written.datum();
        Bytes plain =
                container ? context.binary().container(datum.schema().known(), datum.bytes(), account) : datum.bytes();
        EncodedBody encoded = context.compress(plain, ExactHeaders.TYPE, side, coding, false, account);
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
        if (schema == null) {
            throw Fault.stating(
                    Reason.UNKNOWN_SCHEMA,
                    id == null
                            ? "The body is no container, and no header names its schema."
                            : "The schema id " + Excerpt.quoted(id) + " is not known here.");
        }
        return new ReceivedExactBody(
                context, new ExactDatum(ExactSchema.of(schema), body), side, coding, wire.length(), row, account);
    }
}
