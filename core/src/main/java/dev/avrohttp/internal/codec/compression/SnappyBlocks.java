package dev.avrohttp.internal.codec.compression;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.xerial.snappy.Snappy;

/** Avro's snappy block: the compressed bytes, then the CRC-32 of the data. */
final class SnappyBlocks {

    private SnappyBlocks() {}

    static Bytes compress(Bytes data) throws IOException {
        byte[] block = new byte[Snappy.maxCompressedLength(data.length()) + Integer.BYTES];
        int size = Snappy.compress(data.array(), 0, data.length(), block, 0);
        ByteBuffer.wrap(block).putInt(size, checksum(data));
        return new Bytes(block, size + Integer.BYTES);
    }

    static Bytes expand(byte[] block, int from, int length, int max, Supplier<Fault> tooLarge, MemoryAccount account)
            throws IOException {
        int size = length - Integer.BYTES;
        if (size < 1 || !Snappy.isValidCompressedBuffer(block, from, size)) {
            throw new IOException("not a snappy block");
        }
        int expanded = Snappy.uncompressedLength(block, from, size);
        if (expanded < 0 || expanded > max) {
            throw tooLarge.get();
        }
        account.chargeArray(expanded);
        Bytes data = Bytes.of(new byte[expanded]);
        Snappy.uncompress(block, from, size, data.array(), 0);
        if (ByteBuffer.wrap(block).getInt(from + size) != checksum(data)) {
            throw new IOException("wrong checksum");
        }
        return data;
    }

    private static int checksum(Bytes data) {
        CRC32 crc = new CRC32();
        crc.update(data.array(), 0, data.length());
        return (int) crc.getValue();
    }
}
