package dev.avrohttp.internal.web.client;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.projection.FieldReader;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.web.body.FieldReport;
import dev.avrohttp.internal.web.body.Obstacle;
import dev.avrohttp.internal.web.body.ReaderCheck;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The part of one call that asks for only the fields which its reader takes. Masks are learned from whole answers, by watching who reads them.
 * So one is sent only for a reader that has had such an answer to itself.
 */
final class CallProjection implements ReaderCheck {
    private final ClientCall call;
    private final CallReader reader;
    private final @Nullable Obstacle onlooker;

    /** The call holds its masks, whatever the caches drop meanwhile. */
    private final List<ReaderState.Mask> masks;

    private final boolean nothingLearned;

    /** {@code onlooker} is what could see the answer above the library, if anything could. */
    CallProjection(ClientCall call, CallReader reader, @Nullable Obstacle onlooker) {
        ReaderState state = call.handshake.readerState(call.route(), reader);
        this.call = call;
        this.reader = reader;
        this.onlooker = onlooker;
        this.masks = state == null || state.shared || onlooker != null ? List.of() : state.takeMasks();
        this.nothingLearned = state == null && onlooker == null;
    }

    private FieldReport report() {
        return call.row(false).fields();
    }

    boolean hasNothingLearned() {
        return nothingLearned;
    }

    boolean hasMasks() {
        return !masks.isEmpty();
    }

    /** Returns the text of the mask for each schema id. {@code below} is what lies between the library and the wire. */
    Map<String, String> masks(@Nullable Obstacle below) {
        if (below != null) {
            report().stayedWhole(below.text());
            return Map.of();
        }
        Map<String, String> texts = new LinkedHashMap<>(4);
        masks.forEach(mask -> texts.put(mask.whole().id(), mask.text()));
        return texts;
    }

    /** Returns the schema of a projected answer, by its id or by that of an array of it. */
    @Nullable
    WriterSchema find(String id) {
        ReaderState.Mask mask = maskFor(id);
        KnownSchema projected = mask == null ? null : mask.projected();
        return projected == null
                ? null
                : new WriterSchema(projected, !projected.id().equals(id));
    }

    private ReaderState.@Nullable Mask maskFor(String id) {
        for (ReaderState.Mask mask : masks) {
            KnownSchema projected = mask.projected();
            if (projected != null
                    && (projected.id().equals(id) || projected.arrayId().equals(id))) {
                return mask;
            }
        }
        return null;
    }

    @Override
    public void beforeRead(@Nullable FieldReader actual, KnownSchema schema) {
        ReaderState.Mask sent = maskFor(schema.id());
        ReaderState.Mask known = sent != null ? sent : learned(schema);
        if (actual != null && (known == null || known.reader().equals(actual))) {
            return;
        }
        ReaderState state = call.handshake.readerState(call.route(), reader);
        if (state == null || !state.shared) {
            call.handshake.changeReaderState(call.route(), reader, changed -> changed.shared = true);
        }
        report().stayedWhole(
                        "something besides the caller's class reads the answers, such as a status handler or an interceptor");
        if (sent != null) {
            throw Fault.stating(
                            Reason.INCOMPATIBLE,
                            "This answer has only the fields that the caller's class reads, and something else has tried to read it.")
                    .hint(
                            "Later answers of this route will be whole. The property avro.http.projection.enabled turns projection off.");
        }
    }

    private ReaderState.@Nullable Mask learned(KnownSchema schema) {
        ReaderState state = call.handshake.readerState(call.route(), reader);
        return state == null ? null : state.find(schema);
    }

    @Override
    public void afterRead(FieldReader actual, KnownSchema schema) {
        ReaderState.Mask mask = maskFor(schema.id());
        if (mask != null) {
            report().projected();
        } else {
            mask = learned(schema);
        }
        if (mask == null) {
            ReaderState.Mask added = ReaderState.Mask.of(actual, schema);
            call.handshake.changeReaderState(call.route(), reader, state -> state.add(added));
            mask = added;
        }
        if (onlooker != null && mask.projected() != null) {
            report().stayedWhole(onlooker.text());
        }
        report().readerMisses(reader.type().hashCode(), mask.use().missing());
    }
}
