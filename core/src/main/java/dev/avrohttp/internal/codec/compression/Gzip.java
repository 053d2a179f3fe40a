package dev.avrohttp.internal.codec.compression;

import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/** The gzip format of RFC 1952. The JDK's streams pull their input, and make a new deflater for each body. */
final class Gzip implements Decompressor {
    /** What an inflater takes, in native memory. */
    static final int WINDOW = 40 << 10;

    private static final byte[] HEADER = {0x1F, (byte) 0x8B, 8, 0, 0, 0, 0, 0, 0, (byte) 0xFF};
    private static final int TRAILER_SIZE = 8;

    /** The parts of a member in order, each with the bit of the header that says it is there, and its size if that is fixed. */
    private enum Part {
        START(0, 10),
        EXTRA_SIZE(4, 2),
        EXTRA(4, 0),
        NAME(8, 0),
        COMMENT(16, 0),
        HEADER_CHECK(2, 2),
        DATA(0, 0),
        TRAILER(0, TRAILER_SIZE);

        private final int flag;
        private final int size;

        Part(int flag, int size) {
            this.flag = flag;
            this.size = size;
        }
    }

    private final Inflater inflater = new Inflater(true);
    private final CRC32 checksum = new CRC32();
    private final ByteBuffer field = ByteBuffer.allocate(HEADER.length).order(ByteOrder.LITTLE_ENDIAN);
    private ByteBuffer input = ByteBuffer.allocate(0);
    private Part part = Part.START;
    private int flags;
    private int extraLeft;
    private boolean hasMember;
    private boolean padding;

    static Bytes compress(Bytes data, MemoryAccount account) {
        int bound = Zlib.bound(data.length());
        account.chargeArray(bound);
        ByteBuffer out =
                ByteBuffer.allocate(bound).order(ByteOrder.LITTLE_ENDIAN).put(HEADER);
        Zlib.deflate(data, out);
        CRC32 crc = new CRC32();
        crc.update(data.array(), 0, data.length());
        return new Bytes(out.putInt((int) crc.getValue()).putInt(data.length()).array(), out.position());
    }

    @Override
    public void add(byte[] bytes, int from, int length) {
        input = ByteBuffer.wrap(bytes, from, length);
    }

    @Override
    public int read(byte[] target, int from, int length) throws IOException {
        while (!padding) {
            if (part == Part.DATA) {
                int count = Zlib.inflate(inflater, input, target, from, length);
                checksum.update(target, from, count);
                if (count > 0 || !inflater.finished()) {
                    return count;
                }
                advance();
            } else if (input.hasRemaining()) {
                take(input.get());
            } else {
                break;
            }
        }
        return 0;
    }

    private void take(byte next) throws IOException {
        if (part.size == 0) {
            if (part == Part.EXTRA ? --extraLeft == 0 : next == 0) {
                advance();
            }
            return;
        }
        if (part == Part.START && field.position() < 3 && next != HEADER[field.position()]) {
            // Like the gzip program and the JDK, pass over what follows the last member.
            padding = hasMember && field.position() < 2;
            if (!padding) {
                throw new ZipException("Not in GZIP format");
            }
        }
        if (field.put(next).position() < part.size) {
            return;
        }
        if (part == Part.START) {
            flags = field.get(3);
        } else if (part == Part.EXTRA_SIZE) {
            extraLeft = field.getChar(0);
        } else if (part == Part.TRAILER) {
            if (field.getInt(0) != (int) checksum.getValue() || field.getInt(4) != (int) inflater.getBytesWritten()) {
                throw new ZipException("Corrupt GZIP trailer");
            }
            hasMember = true;
            inflater.reset();
            checksum.reset();
        }
        advance();
    }

    private void advance() {
        field.clear();
        Part[] parts = Part.values();
        do {
            part = parts[(part.ordinal() + 1) % parts.length];
        } while ((part.flag & flags) != part.flag || (part == Part.EXTRA && extraLeft == 0));
    }

    @Override
    public void requireEnd() throws EOFException {
        if (!padding && (!hasMember || part != Part.START || field.position() > 0)) {
            throw new EOFException();
        }
    }

    @Override
    public void close() {
        inflater.end();
    }
}
