package dev.avrohttp.internal.web.client;

import dev.avrohttp.internal.codec.projection.FieldReader;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordFields;
import dev.avrohttp.internal.web.body.ReaderCheck;
import dev.avrohttp.internal.web.body.ReceivedBody;
import dev.avrohttp.internal.web.body.RouteReport;
import dev.avrohttp.internal.web.http.ContentCoding;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the reader of records needs to know of its call.
 *
 * @param unwrapped the schema of the container that was turned back into its datum
 * @param coding the coding that the body crossed the wire in, where that has been undone
 * @param size its size on the wire; negative where the reader sees those bytes
 * @param reader none until somebody reads it as records, and in a call without projection
 */
public record Answer(
        ClientCall call,
        @Nullable WriterSchema unwrapped,
        @Nullable ContentCoding coding,
        long size,
        @Nullable FieldReader reader)
        implements ReceivedBody {

    @Override
    @SuppressWarnings("ReferenceEquality")
    public ReceivedBody readAs(BodyType target) {
        return call.readerCheck() == ReaderCheck.NONE
                ? this
                : new Answer(call, unwrapped, coding, size, RecordFields.of(call.context.types(), target));
    }

    @Override
    public @Nullable WriterSchema find(String id) {
        WriterSchema whole = findWhole(id);
        return whole != null ? whole : call.projectedSchema(id);
    }

    private @Nullable WriterSchema findWhole(String id) {
        List<WriterSchema> held =
                unwrapped != null ? List.of(unwrapped) : Objects.requireNonNullElse(call.listed(), List.of());
        for (WriterSchema schema : held) {
            if (schema.item().id().equals(id) || schema.item().arrayId().equals(id)) {
                return new WriterSchema(schema.item(), !schema.item().id().equals(id));
            }
        }
        return null;
    }

    /**
     * A server of version 0.1.0 does not say that a container stands for a datum. A caller that may read bytes learns nothing from it, or it
     * would get a container at first and a datum later.
     */
    @Override
    public void saw(WriterSchema schema) {
        if (call.response.isAvro() && call.projectedSchema(schema.id()) == null) {
            remember(schema);
        }
        if (reader != null) {
            call.readerCheck().beforeRead(reader, schema.item());
            call.readerCheck().afterRead(reader, schema.item());
        }
    }

    void remember(WriterSchema schema) {
        if (call.listed() != null && findWhole(schema.id()) == null) {
            call.handshake.addSchema(call.route(), call.response, schema);
        }
    }

    @Override
    public ContentCoding wireCoding(ContentCoding seen) {
        return Objects.requireNonNullElse(coding, seen);
    }

    @Override
    public long wireSize(long seen) {
        return size < 0 ? seen : size;
    }

    @Override
    public RouteReport.Row row() {
        return call.row(false);
    }
}
