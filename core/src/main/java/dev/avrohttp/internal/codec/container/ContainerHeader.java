package dev.avrohttp.internal.codec.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.internal.codec.binding.MapBinding;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a container's header piece by piece, as its bytes arrive. */
final class ContainerHeader {

    static final int[] MAGIC = {'O', 'b', 'j', 1};
    static final int[] OLD_MAGIC = {'O', 'b', 'j', 0};
    static final int SYNC_SIZE = 16;
    static final String SCHEMA = "avro.schema";
    static final String CODEC = "avro.codec";

    private enum Next {
        MAGIC,
        COUNT,
        BLOCK_SIZE,
        LENGTH,
        CONTENT,
        SYNC
    }

    private final Limits limits;
    private final Map<String, byte[]> metadata = new HashMap<>();
    private Next next = Next.MAGIC;
    private long entriesLeft;
    private long size;
    private int length;
    private @Nullable String key;
    private byte @Nullable [] sync;

    ContainerHeader(Limits limits) {
        this.limits = limits;
    }

    static Fault oldFormat() {
        return Fault.malformed("an Avro container", "the pre-1.3 container format")
                .hint("Write the file again with Avro 1.3 or later.");
    }

    /** Returns whether the header is whole. */
    boolean read(InputBuffer in) {
        while (sync == null) {
            if (!step(in)) {
                if (in.isClosed()) {
                    throw Fault.cutShort("the rest of a container's header");
                }
                return false;
            }
        }
        return true;
    }

    /** The size of the next piece; for a number, the least that it can take. */
    int nextSize() {
        return switch (next) {
            case MAGIC -> MAGIC.length;
            case SYNC -> SYNC_SIZE;
            case CONTENT -> length;
            default -> 1;
        };
    }

    private boolean step(InputBuffer in) {
        if (next == Next.MAGIC || next == Next.CONTENT || next == Next.SYNC) {
            if (in.size() >= nextSize()) {
                in.account.charge(nextSize());
            }
            byte[] bytes = in.take(nextSize());
            if (bytes != null) {
                accept(bytes);
            }
            return bytes != null;
        }
        Long number = in.takeLong();
        if (number != null) {
            accept(number);
        }
        return number != null;
    }

    private void accept(long number) {
        if (next == Next.COUNT) {
            entriesLeft = number == Long.MIN_VALUE ? Long.MAX_VALUE : Math.abs(number);
            next = number == 0 ? Next.SYNC : number < 0 ? Next.BLOCK_SIZE : Next.LENGTH;
            return;
        }
        if (number < 0) {
            throw Fault.malformed("a length in a container's header", "a negative length");
        }
        if (next == Next.LENGTH) {
            if (SCHEMA.equals(key) && number > limits.maxSchemaSize()) {
                throw limits.schemaTooLarge(number);
            }
            if (number >= limits.maxBodySize() - size) {
                throw limits.bodyTooLarge("a larger container header");
            }
            size += number + 1;
            length = (int) number;
        }
        next = next == Next.LENGTH ? Next.CONTENT : Next.LENGTH;
    }

    private void accept(byte[] bytes) {
        if (next == Next.MAGIC) {
            if (!Bytes.of(bytes).startsWith(MAGIC)) {
                throw Bytes.of(bytes).startsWith(OLD_MAGIC)
                        ? oldFormat()
                        : Fault.malformed("an Avro container, which starts with \"Obj\",", "other bytes");
            }
            next = Next.COUNT;
        } else if (next == Next.SYNC) {
            if (!metadata.containsKey(SCHEMA)) {
                throw Fault.malformed("a schema in the container's header", "none");
            }
            sync = bytes;
        } else if (key == null) {
            key = new String(bytes, UTF_8);
            next = Next.LENGTH;
        } else {
            if ((key.equals(SCHEMA) || key.equals(CODEC)) && metadata.put(key, bytes) != null) {
                throw MapBinding.repeated(key);
            }
            key = null;
            next = --entriesLeft == 0 ? Next.COUNT : Next.LENGTH;
        }
    }

    boolean isWhole() {
        return sync != null;
    }

    byte[] schema() {
        return Objects.requireNonNull(metadata.get(SCHEMA));
    }

    Compression codec() {
        byte[] name = metadata.get(CODEC);
        return name == null ? Compression.NULL : Compression.codec(new String(name, UTF_8));
    }

    byte[] sync() {
        return Objects.requireNonNull(sync);
    }
}
