package dev.avrohttp.internal.lossless;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.Lossless;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.binary.BinaryInput;
import dev.avrohttp.internal.binary.DatumSource;
import dev.avrohttp.internal.binary.Matching;
import dev.avrohttp.internal.shape.ArrayShape;
import dev.avrohttp.internal.shape.FieldShape;
import dev.avrohttp.internal.shape.MapShape;
import dev.avrohttp.internal.shape.RecordShape;
import dev.avrohttp.internal.shape.Shape;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A record with all that arrived beside it. */
public final class Retained<T extends SpecificRecord> implements Lossless<T> {

    private final T record;
    private final Arrival arrival;

    private Retained(T record, Arrival arrival) {
        this.record = record;
        this.arrival = arrival;
    }

    /** Reads the same bytes three times: whole, for the application, and as a copy to tell later what it changed. */
    public static Lossless<?> read(
            BinaryInput in, int depth, Shape written, DatumSource whole, Shape own, DatumSource reader, Limits limits) {
        Original original = new Original(whole.read(in.fork(), depth), reader.read(in.fork(), depth));
        SpecificRecord record = (SpecificRecord) Objects.requireNonNull(reader.read(in, depth));
        Arrival arrival = new Arrival(
                Original.branch(written, original.written()), own, original, new IdentityHashMap<>(), limits);
        arrival.track(written, own, record, original);
        return new Retained<>(record, arrival);
    }

    @Override
    public T get() {
        return record;
    }

    @Override
    public Lossless<T> with(T changed) {
        return new Retained<>(Objects.requireNonNull(changed, "record"), arrival);
    }

    /** Returns the record as it is now, as a generic record in the writer's schema. */
    public Object merged() {
        try {
            Merger merger = new Merger(arrival.origins(), arrival.limits());
            return Objects.requireNonNull(merger.merge(
                    arrival.written(),
                    arrival.own(),
                    record,
                    arrival.original(),
                    arrival.limits().maxDepth()));
        } catch (Fault fault) {
            throw fault.because(AvroHttpException.Reason.UNWRITABLE);
        }
    }

    @Override
    public String toString() {
        return "Lossless[" + record + "]";
    }

    /** {@code origins} has the original of each record that the application was given, so it can be moved about. */
    private record Arrival(
            Shape written, Shape own, Original original, IdentityHashMap<Object, Original> origins, Limits limits) {

        void track(Shape writtenAs, Shape seenAs, @Nullable Object value, Original from) {
            Shape writer = Original.branch(writtenAs, from.written());
            Shape reader = Original.branch(seenAs, value);
            if (writer instanceof RecordShape record) {
                origins.put(value, from);
                List<@Nullable FieldShape> matches = Matching.fields(record.schema(), (RecordShape) reader);
                for (FieldShape field : record.fields()) {
                    FieldShape match = matches.get(field.position());
                    if (match != null) {
                        track(field.shape(), match.shape(), Original.get(value, match), from.field(field, match));
                    }
                }
            } else if (writer instanceof ArrayShape || writer instanceof MapShape) {
                Iterator<?> values = Original.values(value).iterator();
                from.items()
                        .values()
                        .forEach(item ->
                                track(Original.itemShape(writer), Original.itemShape(reader), values.next(), item));
            }
        }
    }
}
