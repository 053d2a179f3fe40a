package dev.avrohttp.internal.codec.lossless;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.DatumSource;
import dev.avrohttp.internal.codec.binary.Matching;
import dev.avrohttp.internal.codec.binding.ArrayBinding;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.FieldBinding;
import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.binding.RecordBinding;
import dev.avrohttp.internal.codec.bytes.Fault;
import dev.avrohttp.internal.codec.bytes.Limits;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A record with all that arrived beside it. */
public final class RetainedRecord<T extends SpecificRecord> implements Lossless<T> {

    private final T record;
    private final Arrival arrival;

    private RetainedRecord(T record, Arrival arrival) {
        this.record = record;
        this.arrival = arrival;
    }

    /** Reads the same bytes three times: whole, for the application, and as a copy to tell later what it changed. */
    public static Lossless<?> read(
            BinaryInput in,
            int depth,
            Binding written,
            DatumSource whole,
            Binding own,
            DatumSource reader,
            Limits limits) {
        long before = in.account().used();
        int size = in.remaining();
        Original original = new Original(whole.read(in.fork(), depth), reader.read(in.fork(), depth));
        SpecificRecord record = (SpecificRecord) Objects.requireNonNull(reader.read(in, depth));
        // The content of three copies, the table of origins, and the merged record that is written later.
        in.account().charge(2 * (in.account().used() - before) + 3L * (size - in.remaining()));
        Arrival arrival = new Arrival(
                Original.branch(written, original.written()), own, original, new IdentityHashMap<>(), limits);
        arrival.track(written, own, record, original);
        return new RetainedRecord<>(record, arrival);
    }

    @Override
    public T get() {
        return record;
    }

    @Override
    public Lossless<T> with(T changed) {
        return new RetainedRecord<>(Objects.requireNonNull(changed, "record"), arrival);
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
            Binding written, Binding own, Original original, IdentityHashMap<Object, Original> origins, Limits limits) {

        void track(Binding writtenAs, Binding seenAs, @Nullable Object value, Original from) {
            Binding writer = Original.branch(writtenAs, from.written());
            Binding reader = Original.branch(seenAs, value);
            if (writer instanceof RecordBinding record) {
                origins.put(value, from);
                List<@Nullable FieldBinding> matches = Matching.fields(record.schema(), (RecordBinding) reader);
                for (FieldBinding field : record.fields()) {
                    FieldBinding match = matches.get(field.position());
                    if (match != null) {
                        track(field.binding(), match.binding(), Original.get(value, match), from.field(field, match));
                    }
                }
            } else if (writer instanceof ArrayBinding || writer instanceof MapBinding) {
                Iterator<?> values = Original.values(value).iterator();
                from.items()
                        .values()
                        .forEach(item ->
                                track(Original.itemBinding(writer), Original.itemBinding(reader), values.next(), item));
            }
        }
    }
}
