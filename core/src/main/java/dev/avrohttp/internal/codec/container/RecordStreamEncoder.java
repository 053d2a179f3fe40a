package dev.avrohttp.internal.codec.container;

import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns records into the pieces of a streamed body, and holds only the piece in hand. */
public abstract class RecordStreamEncoder {

    /** A little under a power of two, so that the record which passes it seldom makes the buffer double. */
    private static final int PIECE_SIZE = 30 << 10;

    /** Bounds a piece of records that take no bytes. */
    private static final int PIECE_COUNT = 16 << 10;

    final RecordTypeCache types;
    final BinaryOutput pending;

    @Nullable
    RecordType type;

    /** The bytes that are kept free before a piece's first record. */
    int lead;

    int count;
    long total;
    private final BodyType declared;

    RecordStreamEncoder(RecordTypeCache types, BodyType declared, MemoryAccount account) {
        this.types = types;
        this.declared = declared;
        this.pending = new BinaryOutput(1024, types.limits(), account);
    }

    /** Adds a record, and returns whether a piece is full. */
    public final boolean add(@Nullable Object value) {
        try {
            RecordType current = type;
            if (current != null && value != null && value.getClass() == current.javaClass()) {
                append(current, value);
            } else {
                Object record = RecordTypeCache.unwrap(value);
                type = types.sameType(declared, needsOneSchema() ? current : null, record);
                append(type, Objects.requireNonNull(record));
            }
        } catch (Fault fault) {
            throw fault.inItem(total);
        }
        total++;
        return ++count >= PIECE_COUNT || pending.size() >= PIECE_SIZE;
    }

    /** Returns the bytes of the records so far. They are good until the next call. */
    public final Bytes take(boolean last) {
        type = type == null && last ? types.declared(declared) : type;
        Bytes piece = piece(last);
        pending.truncate(lead);
        count = 0;
        return piece;
    }

    /** The type of the records so far. */
    public final @Nullable RecordType type() {
        return type;
    }

    abstract boolean needsOneSchema();

    abstract void append(RecordType recordType, Object record);

    abstract Bytes piece(boolean last);

    /** What to send when the source fails, so that no reader takes the part for the whole, even behind a proxy. */
    public abstract Bytes abort();
}
