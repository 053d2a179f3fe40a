package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The one datum of a container, as its bytes arrive. It throws a {@link Fault} for a container that is not whole, or has more. */
public final class ArrivingDatum extends InputStream {
    private final InputStream in;
    private final InputBuffer start = new InputBuffer(MemoryAccount.NONE);
    private final ContainerHeader header;
    private final WriterSchema schema;
    private final InputStream block;
    private long left;
    private boolean ended;

    /** Reads up to the datum's first byte. */
    public ArrivingDatum(InputStream in, RecordTypeCache types) throws IOException {
        Limits limits = types.limits();
        this.in = in;
        this.header = new ContainerHeader(limits);
        while (!header.read(start)) {
            start.fill(in, Math.max(1, header.nextSize() - start.size()));
        }
        this.schema = types.catalog().learn(header.schema(), MemoryAccount.NONE);
        long count = number();
        this.left = number();
        if (count != 1 || left < 0) {
            throw Fault.malformed("exactly one record in the container", "a block of " + count);
        }
        if (left > limits.maxBodySize()) {
            throw limits.bodyTooLarge("a block of " + left + " bytes");
        }
        if (header.codec() == Compression.NULL) {
            this.block = in;
        } else {
            // This library never writes such a block, so it is not worth a way of its own.
            byte[] packed = in.readNBytes((int) left);
            Bytes plain =
                    header.codec().expand(packed, 0, packed.length, limits.maxBodySize(), limits, MemoryAccount.NONE);
            this.block = plain.stream();
            this.left = plain.length();
        }
    }

    private long number() throws IOException {
        Long number = start.takeLong();
        while (number == null) {
            if (start.fill(in, 1) == 0) {
                throw Fault.cutShort("a container's block");
            }
            number = start.takeLong();
        }
        return number;
    }

    public WriterSchema schema() {
        return schema;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        if (left == 0) {
            requireEnd();
            return -1;
        }
        int count = block.read(bytes, from, (int) Math.min(length, left));
        if (count < 0) {
            throw Fault.cutShort("the rest of a container's block");
        }
        left -= count;
        return count;
    }

    private void requireEnd() throws IOException {
        if (!ended && !Arrays.equals(in.readNBytes(ContainerHeader.SYNC_SIZE + 1), header.sync())) {
            throw Fault.malformed("the container's sync marker and its end, after one record", "other bytes");
        }
        ended = true;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
