package dev.avrohttp.internal.codec.lossless;

import dev.avrohttp.AvroHttpException;
import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.DatumSource;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.support.Fault;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;

/** A record with all that arrived beside it. */
public final class RetainedRecord<T extends SpecificRecord> implements Lossless<T> {

    private final T record;
    private final Arrival arrival;

    private RetainedRecord(T record, Arrival arrival) {
        this.record = record;
        this.arrival = arrival;
    }

    /** Reads the same bytes three times: whole, for the application, and as a copy to tell later what it changed. */
    static Lossless<?> read(
            BinaryInput in,
            int depth,
            Binding written,
            DatumSource whole,
            Binding own,
            DatumSource reader,
            Origins origins) {
        long before = in.account().used();
        int size = in.remaining();
        Original original = new Original(whole.read(in.fork(), depth), reader.read(in.fork(), depth));
        SpecificRecord record = (SpecificRecord) Objects.requireNonNull(reader.read(in, depth));
        // The content of three copies, the table of origins, and the merged record that is written later.
        in.account().charge(2 * (in.account().used() - before) + 3L * (size - in.remaining()));
        Arrival arrival = new Arrival(Original.branch(written, original.written()), own, original, origins);
        origins.track(written, own, record, original);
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
            return new Merger(arrival.origins())
                    .mergeBody(arrival.written(), arrival.own(), record, arrival.original());
        } catch (Fault fault) {
            throw fault.because(AvroHttpException.Reason.UNWRITABLE);
        }
    }

    @Override
    public String toString() {
        return "Lossless[" + record + "]";
    }

    private record Arrival(Binding written, Binding own, Original original, Origins origins) {}
}
