package dev.avrohttp.internal.codec.container;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.DatumSource;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.io.ByteOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import java.util.Arrays;
import java.util.Objects;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Reads an object container block by block. For a stream the limits hold for each block, otherwise for all together. */
final class ContainerReader implements RecordStreamDecoder {

    /** The size with which a writer that failed midway marks its last block. */
    static final long ABORTED = -1;

    private final InputBuffer input;
    private final RecordTypeCache types;
    private final Limits limits;
    private final BodyType target;
    private final SchemaMemory memory;
    private final ContainerHeader header;
    private @Nullable DatumSource reader;

    /** Why no record can be read. A list that has none is read all the same; a stream is refused before its handler runs. */
    private @Nullable Fault refusal;

    private Compression codec = Compression.NULL;
    private boolean arrays;
    private @Nullable Long count;
    private @Nullable Long size;
    private @Nullable BinaryInput block;
    private int datumsLeft;
    private int itemsLeft;
    private long expanded;
    private long index;

    /** What the last record and the last block of a stream were charged. Each is given back when the next is asked for. */
    private long recordCharge;

    private long blockCharge;

    ContainerReader(InputBuffer input, RecordTypeCache types, BodyType target, SchemaMemory memory) {
        this.input = input;
        this.types = types;
        this.limits = types.limits();
        this.target = target;
        this.memory = memory;
        this.header = new ContainerHeader(limits);
    }

    boolean hasHeader() {
        return header.isWhole();
    }

    @Override
    public boolean isOpen() {
        return reader != null;
    }

    @Override
    public void open() {
        WriterSchema schema = reader == null ? readHeader() : null;
        if (schema == null) {
            return;
        }
        arrays = schema.array();
        // An empty stream of generic records has no schema to name, and says "null".
        boolean untyped = schema.item().schema().getType() == Schema.Type.NULL;
        try {
            reader = types.reader(untyped ? BodyType.of(null) : target, schema.item());
        } catch (Fault fault) {
            if (target.kind() != BodyType.Kind.LIST || fault.getReason() != Reason.INCOMPATIBLE) {
                throw fault;
            }
            refusal = fault;
            reader = (in, depth) -> null;
        }
        memory.saw(new WriterSchema(schema.item(), target.kind() != BodyType.Kind.RECORD));
    }

    @Override
    public @Nullable Object poll() {
        open();
        DatumSource source = reader;
        if (source == null) {
            return null;
        }
        input.account.release(recordCharge);
        recordCharge = 0;
        while (itemsLeft == 0) {
            if (block != null && datumsLeft > 0) {
                itemsLeft = arrays ? block.readBlock(0) : datumsLeft;
                datumsLeft -= !arrays ? datumsLeft : itemsLeft == 0 ? 1 : 0;
            } else if (!nextBlock()) {
                return null;
            }
        }
        if (refusal != null) {
            throw refusal;
        }
        BinaryInput in = Objects.requireNonNull(block);
        long before = input.account.used();
        try {
            Object record = source.read(
                    in, target.kind() == BodyType.Kind.LIST ? in.descend(limits.maxDepth()) : limits.maxDepth());
            index++;
            recordCharge = target.kind() == BodyType.Kind.STREAM ? input.account.used() - before : 0;
            if (--itemsLeft == 0 && datumsLeft == 0) {
                in.requireEnd();
            }
            return record;
        } catch (Fault fault) {
            throw target.kind() == BodyType.Kind.RECORD || (itemsLeft == 0 && datumsLeft == 0)
                    ? fault
                    : fault.inItem(index);
        }
    }

    @Override
    public int missing() {
        int needed =
                !header.isWhole() ? header.nextSize() : size == null ? 1 : size.intValue() + ContainerHeader.SYNC_SIZE;
        return Math.max(1, needed - input.size());
    }

    /** Returns the container's schema once the header is whole. */
    @Nullable
    WriterSchema readHeader() {
        if (!header.read(input)) {
            return null;
        }
        codec = header.codec();
        return types.catalog().learn(header.schema(), input.account);
    }

    /** Copies the bytes of all records, and returns their number. */
    long copyRecords(ByteOutput out) {
        long records = 0;
        while (nextBlock()) {
            records += datumsLeft;
            Objects.requireNonNull(block).copyRest(out);
        }
        return records;
    }

    private boolean nextBlock() {
        if (block != null) {
            block.requireEnd();
        }
        if (target.kind() == BodyType.Kind.STREAM) {
            block = null;
            input.account.release(blockCharge);
            blockCharge = 0;
        }
        count = count == null ? input.takeLong() : count;
        size = count != null && size == null ? input.takeLong() : size;
        if (count != null && size != null) {
            checkBlock(count, size);
            if (input.size() >= size + ContainerHeader.SYNC_SIZE) {
                enterBlock(count, size.intValue());
                count = null;
                size = null;
                return true;
            }
        }
        if (input.isClosed() && (count != null || input.size() > 0)) {
            throw Fault.cutShort("the rest of a container's block");
        }
        return false;
    }

    private void checkBlock(long records, long bytes) {
        if (bytes == ABORTED) {
            throw Fault.stating(Reason.MALFORMED, "The stream is incomplete: its writer failed and broke it off.");
        }
        if (records < 0 || bytes < 0) {
            throw Fault.malformed("the count and size of a container's block", "a negative number");
        }
        if (bytes > limits.maxBodySize()) {
            throw limits.bodyTooLarge("a block of " + bytes + " bytes");
        }
    }

    private void enterBlock(long records, int bytes) {
        int from = input.start;
        int to = from + bytes;
        input.start = to + ContainerHeader.SYNC_SIZE;
        if (!Arrays.equals(input.bytes, to, input.start, header.sync(), 0, ContainerHeader.SYNC_SIZE)) {
            throw Fault.malformed("the container's sync marker after a block", "other bytes");
        }
        boolean alone = target.kind() == BodyType.Kind.STREAM;
        long before = input.account.used();
        BinaryInput next;
        if (codec == Compression.NULL || bytes == 0) {
            next = new BinaryInput(input.bytes, from, to, limits, input.account);
        } else {
            long allowance = limits.maxBodySize() - (alone ? 0 : expanded);
            if (allowance < 0) {
                throw limits.bodyTooLarge("more after decompression");
            }
            Bytes data = codec.expand(input.bytes, from, bytes, (int) allowance, limits, input.account);
            expanded += Math.max(data.length(), codec.minCost());
            next = new BinaryInput(data.array(), 0, data.length(), limits, input.account);
            if (!alone) {
                input.account.release(data.array().length);
            }
        }
        if (block != null && !alone) {
            next.continueFrom(block);
        }
        block = next;
        blockCharge = alone ? input.account.used() - before : 0;
        datumsLeft = next.claimItems(records, arrays ? 1 : 0);
    }
}
