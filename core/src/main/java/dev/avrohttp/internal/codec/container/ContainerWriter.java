package dev.avrohttp.internal.codec.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordOutput;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes an object container block by block. */
final class ContainerWriter extends RecordStreamEncoder {

    private static final byte[] NO_SCHEMA = "\"null\"".getBytes(UTF_8);

    /**
     * Bodies share one sync marker, so that the same records give the same bytes and so the same ETag. It is not valid
     * UTF-8, so no string can hold it.
     */
    private static final byte[] SYNC = HexFormat.of().parseHex("ff8c41d76be2fe390a95c0735df8b126");

    private final Compression codec;
    private final byte[] sync;
    private final BinaryOutput framed;
    private final Function<RecordType, RecordOutput> outputs;
    private @Nullable RecordOutput output;
    private boolean begun;

    /** {@code outputs} is asked once, when the records' type is known. */
    ContainerWriter(
            RecordTypeCache types,
            BodyType declared,
            Compression codec,
            boolean randomSync,
            Function<RecordType, RecordOutput> outputs,
            MemoryAccount account) {
        super(types, declared, account);
        this.outputs = outputs;
        this.codec = codec;
        this.framed = new BinaryOutput(1024, types.limits(), account);
        this.sync = randomSync ? new byte[SYNC.length] : SYNC;
        if (randomSync) {
            ThreadLocalRandom.current().nextBytes(sync);
        }
    }

    private static void writeHeader(byte[] schema, Compression codec, byte[] sync, BinaryOutput out) {
        Arrays.stream(ContainerHeader.MAGIC).forEach(out::write);
        out.writeLong(2);
        out.writeString(ContainerHeader.SCHEMA);
        out.writeBytes(schema);
        out.writeString(ContainerHeader.CODEC);
        out.writeString(codec.codecName());
        out.writeLong(0);
        out.write(sync);
    }

    /** Writes a whole container around one datum of a known size. */
    static void around(KnownSchema schema, long size, BinaryOutput out, Runnable datum) {
        writeHeader(schema.text(), Compression.NULL, SYNC, out);
        out.writeLong(1);
        out.writeLong(size);
        int before = out.size();
        datum.run();
        if (out.size() - before != (int) size) {
            throw Fault.stating(Reason.UNWRITABLE, "The record changed while it was being written.");
        }
        out.write(SYNC);
    }

    @Override
    boolean needsOneSchema() {
        return true;
    }

    @Override
    void append(RecordType recordType, Object record) {
        output(recordType).writer().write(record, pending, types.limits().maxDepth());
    }

    private RecordOutput output(RecordType recordType) {
        if (output == null) {
            output = outputs.apply(recordType);
        }
        return output;
    }

    @Override
    Bytes piece(boolean last) {
        framed.truncate(0);
        if (!begun) {
            begun = true;
            writeHeader(type == null ? NO_SCHEMA : output(type).schema().text(), codec, sync, framed);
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
