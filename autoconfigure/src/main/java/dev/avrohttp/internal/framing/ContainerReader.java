package dev.avrohttp.internal.framing;

import dev.avrohttp.internal.Bytes;
import dev.avrohttp.internal.Fault;
import dev.avrohttp.internal.Limits;
import dev.avrohttp.internal.binary.BinaryInput;
import dev.avrohttp.internal.binary.DatumSource;
import dev.avrohttp.internal.codec.BodyType;
import dev.avrohttp.internal.codec.RecordTypes;
import dev.avrohttp.internal.schema.WriterSchema;
import java.util.Arrays;
import java.util.Objects;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Reads an object container block by block. For a stream the limits hold for each block, otherwise for all together. */
final class ContainerReader implements RecordFeed {

    /** The size with which a writer that failed midway marks its last block. */
    static final long ABORTED = -1;

    private final Inbox inbox;
    private final RecordTypes types;
    private final Limits limits;
    private final BodyType target;
    private final SchemaMemory memory;
    private final ContainerHeader header;
    private @Nullable DatumSource reader;
    private Compression codec = Compression.NULL;
    private boolean arrays;
    private @Nullable Long count;
    private @Nullable Long size;
    private @Nullable BinaryInput block;
    private int datumsLeft;
    private int itemsLeft;
    private long expanded;
    private long index;

    ContainerReader(Inbox inbox, RecordTypes types, BodyType target, SchemaMemory memory) {
        this.inbox = inbox;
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
        if (reader != null || !header.read(inbox)) {
            return;
        }
        codec = header.codec();
        WriterSchema schema = types.catalog().learn(header.schema());
        arrays = schema.array();
        // An empty stream of generic records has no schema to name, and says "null".
        boolean untyped = schema.item().schema().getType() == Schema.Type.NULL;
        reader = untyped ? types.reader(BodyType.of(null), schema.item()) : types.reader(target, schema.item());
        memory.saw(new WriterSchema(schema.item(), target.kind() != BodyType.Kind.RECORD));
    }

    @Override
    public @Nullable Object poll() {
        open();
        DatumSource source = reader;
        if (source == null) {
            return null;
        }
        while (itemsLeft == 0) {
            if (block != null && datumsLeft > 0) {
                itemsLeft = arrays ? block.readBlock(0) : datumsLeft;
                datumsLeft -= !arrays ? datumsLeft : itemsLeft == 0 ? 1 : 0;
            } else if (!nextBlock()) {
                return null;
            }
        }
        BinaryInput in = Objects.requireNonNull(block);
        try {
            Object record = source.read(
                    in, target.kind() == BodyType.Kind.LIST ? in.descend(limits.maxDepth()) : limits.maxDepth());
            index++;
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
        return Math.max(1, needed - inbox.size());
    }

    private boolean nextBlock() {
        if (block != null) {
            block.requireEnd();
        }
        count = count == null ? inbox.takeLong() : count;
        size = count != null && size == null ? inbox.takeLong() : size;
        if (count != null && size != null) {
            checkBlock(count, size);
            if (inbox.size() >= size + ContainerHeader.SYNC_SIZE) {
                enterBlock(count, size.intValue());
                count = null;
                size = null;
                return true;
            }
        }
        if (inbox.isClosed() && (count != null || inbox.size() > 0)) {
            throw Fault.cutShort("the rest of a container's block");
        }
        return false;
    }

    private void checkBlock(long records, long bytes) {
        if (bytes == ABORTED) {
            throw Fault.malformed("the rest of the stream", "that its writer failed and broke it off");
        }
        if (records < 0 || bytes < 0) {
            throw Fault.malformed("the count and size of a container's block", "a negative number");
        }
        if (bytes > limits.maxBodySize()) {
            throw limits.bodyTooLarge("a block of " + bytes + " bytes");
        }
    }

    private void enterBlock(long records, int bytes) {
        int from = inbox.start;
        int to = from + bytes;
        inbox.start = to + ContainerHeader.SYNC_SIZE;
        if (!Arrays.equals(inbox.bytes, to, inbox.start, header.sync(), 0, ContainerHeader.SYNC_SIZE)) {
            throw Fault.malformed("the container's sync marker after a block", "other bytes");
        }
        boolean alone = target.kind() == BodyType.Kind.STREAM;
        BinaryInput next;
        if (codec == Compression.NULL || bytes == 0) {
            next = new BinaryInput(inbox.bytes, from, to, limits);
        } else {
            long allowance = limits.maxBodySize() - (alone ? 0 : expanded);
            if (allowance < 0) {
                throw limits.bodyTooLarge("more after decompression");
            }
            Bytes data = codec.expand(inbox.bytes, from, bytes, (int) allowance, limits);
            expanded += Math.max(data.length(), codec.minCost());
            next = new BinaryInput(data.array(), 0, data.length(), limits);
        }
        if (block != null && !alone) {
            next.continueFrom(block);
        }
        block = next;
        datumsLeft = next.claimItems(records, arrays ? 1 : 0);
    }
}
