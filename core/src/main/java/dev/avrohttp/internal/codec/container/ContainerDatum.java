package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import java.util.Objects;

/** Turns a whole container into the datum that it stands for, without decoding a record. */
public final class ContainerDatum {
    private final ContainerReader container;
    private final Limits limits;
    private final MemoryAccount account;
    private final WriterSchema schema;

    public ContainerDatum(RecordTypeCache types, Bytes body, MemoryAccount account) {
        this.container = new ContainerReader(
                new InputBuffer(body, account), types, BodyType.of(null).as(BodyType.Kind.LIST), SchemaMemory.NONE);
        this.limits = types.limits();
        this.account = account;
        this.schema = Objects.requireNonNull(container.readHeader());
    }

    /** The schema of the container's records. */
    public WriterSchema schema() {
        return schema;
    }

    /** The one record, or with {@code array} all of them as an array of one block. */
    public Bytes datum(boolean array) {
        BinaryOutput records = new BinaryOutput(1024, limits, account);
        long count = container.copyRecords(records);
        if (!array) {
            if (count != 1) {
                throw Fault.malformed("exactly one record in the container", count == 0 ? "none" : "more");
            }
            return records.bytes();
        }
        if (count > 0) {
            BinaryOutput start = new BinaryOutput(10, limits);
            start.writeLong(count);
            records.replaceStart(0, start.bytes());
        }
        records.writeLong(0);
        return records.bytes();
    }
}
