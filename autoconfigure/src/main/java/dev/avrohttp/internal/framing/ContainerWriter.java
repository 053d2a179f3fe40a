package dev.avrohttp.internal.framing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.binary.BinaryOutput;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.codec.RecordType;
import dev.avrohttp.internal.codec.RecordTypes;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Writes an object container block by block. */
final class ContainerWriter extends RecordSpool {

    private static final byte[] NO_SCHEMA = "\"null\"".getBytes(UTF_8);

    private final Compression codec;
    private final byte[] sync = new byte[ContainerHeader.SYNC_SIZE];
    private final BinaryOutput framed;
    private boolean begun;

    ContainerWriter(RecordTypes types, BodyType declared, Compression codec) {
        super(types, declared);
        this.codec = codec;
        this.framed = new BinaryOutput(1024, types.limits());
        ThreadLocalRandom.current().nextBytes(sync);
    }

    @Override
    void append(RecordType recordType, Object record) {
        recordType.writer().write(record, pending, types.limits().maxDepth());
    }

    @Override
    Bytes piece(boolean last) {
        framed.truncate(0);
        if (!begun) {
            begun = true;
            Arrays.stream(ContainerHeader.MAGIC).forEach(framed::write);
            framed.writeLong(2);
            framed.writeString(ContainerHeader.SCHEMA);
            framed.writeBytes(type == null ? NO_SCHEMA : type.schema().text());
            framed.writeString(ContainerHeader.CODEC);
            framed.writeString(codec.codecName());
            framed.writeLong(0);
            framed.write(sync);
        }
        if (count == 0) {
            return framed.bytes();
        }
        int header = framed.size();
        framed.writeLong(count);
        if (codec == Compression.NULL) {
            // The records are not copied if this block's count and size are as long as the last block's.
            framed.writeLong(pending.size() - lead);
            pending.replaceStart(lead, framed.bytes());
            pending.write(sync);
            lead = framed.size() - header;
            return pending.bytes();
        }
        Bytes block = codec.compress(pending.bytes());
        framed.writeLong(block.length());
        framed.write(block);
        framed.write(sync);
        return framed.bytes();
    }

    @Override
    public Bytes abort() {
        framed.truncate(0);
        framed.writeLong(1);
        framed.writeLong(ContainerReader.ABORTED);
        return framed.bytes();
    }
}
