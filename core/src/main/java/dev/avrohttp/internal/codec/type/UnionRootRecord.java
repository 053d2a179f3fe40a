package dev.avrohttp.internal.codec.type;

import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;

/**
 * A generic record from a body whose schema is a union of records. It remembers that union, so that a list or a stream of
 * such records can be written in it again: a stream has to name its schema before it has seen its second record.
 */
final class UnionRootRecord extends GenericData.Record {
    private final RecordType union;

    UnionRootRecord(IndexedRecord record, RecordType union) {
        super(record.getSchema());
        this.union = union;
        for (int i = 0; i < record.getSchema().getFields().size(); i++) {
            put(i, record.get(i));
        }
    }

    RecordType union() {
        return union;
    }
}
