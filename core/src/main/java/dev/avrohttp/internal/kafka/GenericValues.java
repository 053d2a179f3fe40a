package dev.avrohttp.internal.kafka;

import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.binary.DatumSource;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Reads and writes values of any schema. A value has the same bytes as a record with that one field, so the record codec does the work. */
final class GenericValues {
    private final RecordType wrapper;
    private final Limits limits;

    GenericValues(Schema schema, RecordTypeCache types) {
        this.wrapper = types.generic(wrap(schema));
        this.limits = types.limits();
    }

    private static KnownSchema wrap(Schema schema) {
        return new KnownSchema(
                Schema.createRecord(
                        "Message",
                        null,
                        GenericValues.class.getPackageName(),
                        false,
                        List.of(new Schema.Field("value", schema))),
                KnownSchema.Origin.REGISTRY);
    }

    DatumSource reader() {
        return unwrapping(wrapper.reader());
    }

    /** Reads data of another schema as values of this one. */
    DatumSource reader(Schema written) {
        return unwrapping(wrapper.reader(wrap(written)));
    }

    private static DatumSource unwrapping(DatumSource records) {
        return (in, depth) -> ((IndexedRecord) Objects.requireNonNull(records.read(in, depth + 1))).get(0);
    }

    Bytes write(@Nullable Object value) {
        GenericData.Record record = new GenericData.Record(wrapper.schema().schema());
        record.put(0, value);
        BinaryOutput out = new BinaryOutput(64, limits);
        wrapper.writer().write(record, out, limits.maxDepth() + 1);
        return out.bytes();
    }
}
