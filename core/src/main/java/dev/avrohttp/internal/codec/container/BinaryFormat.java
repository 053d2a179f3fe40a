package dev.avrohttp.internal.codec.container;

import dev.avrohttp.AvroHttpException.Reason;
import dev.avrohttp.internal.codec.binary.BinaryInput;
import dev.avrohttp.internal.codec.binary.BinaryOutput;
import dev.avrohttp.internal.codec.binary.DatumSource;
import dev.avrohttp.internal.codec.binary.PieceOutput;
import dev.avrohttp.internal.codec.binding.Binding;
import dev.avrohttp.internal.codec.binding.Footprint;
import dev.avrohttp.internal.codec.compression.Compression;
import dev.avrohttp.internal.codec.io.Bytes;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.projection.Projector;
import dev.avrohttp.internal.codec.schema.KnownSchema;
import dev.avrohttp.internal.codec.schema.WriterSchema;
import dev.avrohttp.internal.codec.support.Fault;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.internal.codec.type.RecordType;
import dev.avrohttp.internal.codec.type.RecordTypeCache;
import dev.avrohttp.internal.codec.type.ResolvedBody;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads and writes whole binary bodies in every framing. */
public final class BinaryFormat {

    private static final int[] SINGLE_OBJECT = {0xC3, 0x01};
    public static final int SINGLE_OBJECT_SIZE = 10;
    public static final int CONFLUENT_SIZE = 5;

    /** Each mask gives another size, so a projected body neither uses its type's hint nor changes it. */
    private static final int PROJECTED_SIZE_HINT = 1024;

    private final RecordTypeCache types;
    private final Limits limits;
    private final Compression codec;
    private volatile @Nullable SchemaRegistry registry;

    /** {@code codec} is that of the containers that are written. */
    public BinaryFormat(RecordTypeCache types, Compression codec, @Nullable SchemaRegistry registry) {
        this.types = types;
        this.limits = types.limits();
        this.codec = codec;
        this.registry = registry;
    }

    /** Gives the codec the application's registry, which is made later than the codec is. */
    public void useRegistry(SchemaRegistry ids) {
        registry = ids;
    }

    public boolean supports(Framing framing) {
        return framing != Framing.CONFLUENT || registry != null;
    }

    public static boolean looksLikeContainer(Bytes start) {
        return start.startsWith(ContainerHeader.MAGIC);
    }

    public static boolean looksLikeSingleObject(Bytes start) {
        return start.startsWith(SINGLE_OBJECT);
    }

    public RecordStreamDecoder containerDecoder(InputBuffer input, BodyType target, SchemaMemory memory) {
        return new ContainerReader(input, types, target, memory);
    }

    public RecordStreamEncoder containerEncoder(
            BodyType declared, boolean compress, Projector projector, MemoryAccount account) {
        Compression blocks = compress && codec == Compression.NULL ? Compression.DEFLATE : codec;
        return new ContainerWriter(types, declared, blocks, false, type -> type.output(projector), account);
    }

    /** Returns a container with one datum that has been written already. */
    public Bytes container(KnownSchema schema, Bytes datum, MemoryAccount account) {
        BinaryOutput out = new BinaryOutput(schema.text().length + datum.length() + 128, limits, account);
        ContainerWriter.around(schema, datum.length(), out, () -> out.write(datum));
        return out.bytes();
    }

    /** For a file, whose readers may look for the sync marker to split it. */
    public RecordStreamEncoder fileEncoder(BodyType declared) {
        return new ContainerWriter(
                types, declared, codec, true, type -> type.output(Projector.NONE), MemoryAccount.NONE);
    }

    /** Reads a record or a list. With neither a framing nor a schema, the bytes decide. */
    public Object read(
            Bytes body,
            BodyType target,
            @Nullable Framing framing,
            @Nullable WriterSchema schema,
            SchemaMemory memory,
            MemoryAccount account) {
        try {
            if (framing == null || framing == Framing.BARE) {
                return schema == null
                        ? unlabelled(body, target, memory, account)
                        : datum(body, 0, target, schema, account);
            }
            if (framing == Framing.CONTAINER) {
                return all(containerDecoder(new InputBuffer(body, account), target, memory), target);
            }
            return framing == Framing.CONFLUENT
                    ? datum(body, CONFLUENT_SIZE, target, confluentSchema(body), account)
                    : datum(body, SINGLE_OBJECT_SIZE, target, singleObjectSchema(body), account);
        } catch (Fault fault) {
            throw account.hasRefused() ? fault : MislabelledBodyHints.explain(fault, body, framing, schema != null);
        }
    }

    private Object unlabelled(Bytes body, BodyType target, SchemaMemory memory, MemoryAccount account) {
        if (looksLikeContainer(body)) {
            ContainerReader container = new ContainerReader(new InputBuffer(body, account), types, target, memory);
            try {
                return all(container, target);
            } catch (Fault fault) {
                if (container.hasHeader() || account.hasRefused()) {
                    throw fault;
                }
                // A datum can begin with the same four bytes.
                try {
                    return inOwnSchema(body, target, account);
                } catch (Fault alsoNoDatum) {
                    throw fault;
                }
            }
        }
        if (body.startsWith(SINGLE_OBJECT) && body.length() >= SINGLE_OBJECT_SIZE) {
            types.declared(target);
            WriterSchema schema = types.catalog().find(fingerprint(body));
            if (schema != null) {
                return datum(body, SINGLE_OBJECT_SIZE, target, schema, account);
            }
        }
        return inOwnSchema(body, target, account);
    }

    private Object inOwnSchema(Bytes body, BodyType target, MemoryAccount account) {
        RecordType type = types.declared(target);
        boolean list = target.kind() != BodyType.Kind.RECORD;
        if (type != null) {
            try {
                return datum(body, 0, target, new WriterSchema(type.schema(), list), account);
            } catch (Fault fault) {
                throw fault.getReason() == Reason.MALFORMED ? fault.ofAnotherVersion() : fault;
            }
        }
        if (list && body.length() == 1 && body.startsWith(0)) {
            return new ArrayList<>();
        }
        throw schemaless();
    }

    public static Fault schemaless() {
        return Fault.stating(
                Reason.UNKNOWN_SCHEMA, "The body names no schema, and a generic record cannot be read without one.");
    }

    private Object datum(Bytes body, int from, BodyType target, WriterSchema schema, MemoryAccount account) {
        boolean list = target.kind() != BodyType.Kind.RECORD;
        if (schema.array() != list) {
            throw Fault.incompatible(
                    list ? "an array of records" : "one record",
                    Binding.describe(schema.schema()) + " in the writer's schema");
        }
        if (list && body.length() == from + 1 && body.array()[from] == 0) {
            // An empty list can be read whatever its items are.
            return new ArrayList<>();
        }
        DatumSource reader = types.reader(target, schema.item());
        BinaryInput in = new BinaryInput(body.array(), from, body.length(), limits, account);
        Object value = list ? list(in, reader) : reader.read(in, limits.maxDepth());
        in.requireEnd();
        return Objects.requireNonNull(value);
    }

    private Object list(BinaryInput in, DatumSource reader) {
        int depth = in.descend(limits.maxDepth());
        int minSize = reader.minSize();
        int count = in.readBlock(minSize, Footprint.LIST_ITEM);
        List<@Nullable Object> records = new ArrayList<>(Math.min(count, in.remaining()));
        for (; count > 0; count = in.readBlock(minSize, 3 * Footprint.LIST_ITEM)) {
            try {
                for (int i = 0; i < count; i++) {
                    records.add(reader.read(in, depth));
                }
            } catch (Fault fault) {
                throw fault.inItem(records.size());
            }
        }
        return records;
    }

    private static Object all(RecordStreamDecoder container, BodyType target) {
        if (target.kind() == BodyType.Kind.RECORD) {
            Object record = container.poll();
            if (record == null || container.poll() != null) {
                throw Fault.malformed("exactly one record in the container", record == null ? "none" : "more");
            }
            return record;
        }
        List<Object> records = new ArrayList<>();
        for (Object record = container.poll(); record != null; record = container.poll()) {
            records.add(record);
        }
        return records;
    }

    /** Looks up the schema that a body's first bytes name, as {@link #read} would. */
    public void checkStart(Bytes start, BodyType target, @Nullable Framing framing) {
        if (framing == Framing.CONFLUENT) {
            confluentSchema(start);
        } else if (framing == Framing.SINGLE_OBJECT
                || (target instanceof BodyType.Generic && looksLikeSingleObject(start))) {
            singleObjectSchema(start);
        } else if (target instanceof BodyType.Generic && start.length() > 1 && !looksLikeContainer(start)) {
            throw schemaless();
        }
    }

    private static long fingerprint(Bytes body) {
        return ByteBuffer.wrap(body.array()).order(ByteOrder.LITTLE_ENDIAN).getLong(SINGLE_OBJECT.length);
    }

    public WriterSchema singleObjectSchema(Bytes body) {
        if (!body.startsWith(SINGLE_OBJECT) || body.length() < SINGLE_OBJECT_SIZE) {
            throw Fault.malformed("single-object encoding, which starts with C3 01 and a fingerprint,", "other bytes");
        }
        WriterSchema schema = types.catalog().find(fingerprint(body));
        if (schema == null) {
            throw Fault.stating(
                    Reason.UNKNOWN_SCHEMA,
                    "The schema with the fingerprint " + HexFormat.of().formatHex(body.array(), 2, SINGLE_OBJECT_SIZE)
                            + " is not known here.");
        }
        return schema;
    }

    public WriterSchema confluentSchema(Bytes body) {
        SchemaRegistry ids = registry();
        if (!body.startsWith(0) || body.length() < CONFLUENT_SIZE) {
            throw Fault.malformed("Confluent's framing, which starts with a zero byte and a schema id,", "other bytes");
        }
        return ids.schema(ByteBuffer.wrap(body.array()).getInt(1));
    }

    private SchemaRegistry registry() {
        if (registry == null) {
            throw Fault.stating(
                            Reason.UNSUPPORTED,
                            "The framing confluent needs a schema registry, and this service has none.")
                    .hint("Set the property avro.http.registry.url.");
        }
        return registry;
    }

    /** Returns a bare datum. */
    public Bytes datum(ResolvedBody body) {
        BinaryOutput out = new BinaryOutput(sizeHint(body), limits);
        write(body, Framing.BARE, out, MemoryAccount.NONE);
        return out.bytes();
    }

    public static int sizeHint(ResolvedBody body) {
        RecordType type = body.type();
        if (body.projected() != null) {
            return PROJECTED_SIZE_HINT;
        }
        return type == null ? 1 : type.sizeHint(false, body.list());
    }

    /** A container's block, which has to be whole before it leaves, is charged to the account. */
    public void write(ResolvedBody body, Framing framing, BinaryOutput out, MemoryAccount account) {
        if (framing == Framing.CONTAINER) {
            if (body.list() || codec != Compression.NULL) {
                writeBlocks(body, out, account);
            } else {
                writeOneBlock(body, out);
            }
            return;
        }
        if (framing != Framing.BARE) {
            out.write(prefix(body, framing));
        }
        if (body.list()) {
            writeList(body, out);
        } else {
            body.output().writer().write(body.value(), out, limits.maxDepth());
        }
        RecordType type = body.type();
        if (type != null && body.projected() == null) {
            type.noteSize(false, body.list(), Math.max(out.size(), out.demand()));
        }
    }

    private void writeList(ResolvedBody body, BinaryOutput out) {
        int index = 0;
        out.beginItems(body.records().size());
        try {
            for (Object record : body.records()) {
                body.output().writer().write(record, out, limits.maxDepth() - 1);
                index++;
            }
        } catch (Fault fault) {
            throw fault.inItem(index);
        }
        out.endItems(index, index);
    }

    private byte[] prefix(ResolvedBody body, Framing framing) {
        WriterSchema schema = body.schema();
        if (schema == null || (framing == Framing.CONFLUENT && body.list())) {
            throw Fault.stating(Reason.UNWRITABLE, "The framing " + framing.parameter() + " cannot hold this list.")
                    .hint("Use application/avro;framing=container.");
        }
        return framing == Framing.CONFLUENT
                ? ByteBuffer.allocate(CONFLUENT_SIZE)
                        .putInt(1, registry().id(schema.item(), null))
                        .array()
                : ByteBuffer.allocate(SINGLE_OBJECT_SIZE)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .put((byte) SINGLE_OBJECT[0])
                        .put((byte) SINGLE_OBJECT[1])
                        .putLong(schema.fingerprint())
                        .array();
    }

    /** A block starts with its size. A large record is therefore written twice: once to be measured, and once to be sent. */
    private void writeOneBlock(ResolvedBody body, BinaryOutput out) {
        PieceOutput trial = new PieceOutput(sizeHint(body), limits, OutputStream::nullOutputStream);
        write(body, Framing.BARE, trial, MemoryAccount.NONE);
        long size = trial.hasBegun() ? trial.finish() : trial.size();
        ContainerWriter.around(body.output().schema(), size, out, () -> {
            if (trial.hasBegun()) {
                write(body, Framing.BARE, out, MemoryAccount.NONE);
            } else {
                out.write(trial.bytes());
            }
        });
    }

    private void writeBlocks(ResolvedBody body, BinaryOutput out, MemoryAccount account) {
        RecordStreamEncoder encoder =
                new ContainerWriter(types, BodyType.of(null), codec, false, type -> body.output(), account);
        encoder.type = body.type();
        try {
            for (Object record : body.records()) {
                if (encoder.add(record)) {
                    out.write(encoder.take(false));
                }
            }
        } catch (RuntimeException ex) {
            if (out instanceof PieceOutput pieces && pieces.hasBegun()) {
                // A container that ends after any block looks whole.
                out.write(encoder.abort());
                pieces.passOn();
            } else if (!body.list() && !account.hasRefused()) {
                // Reports the same fault with a path that has no index.
                datum(body);
            }
            throw ex;
        }
        out.write(encoder.take(true));
    }
}
